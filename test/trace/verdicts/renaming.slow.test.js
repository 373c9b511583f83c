// A verdict depends on what a program does, and not on what it calls things.
import fc from "fast-check";
import { expect, test } from "vitest";
import { projectFolder, traceRun } from "../../support/trace.js";

/** Names that built-ins, the markers' output or the tracer itself give a meaning to. */
const LOADED =
  `redo run cell step operators uses raise copy assign is length size count format fill set get slice at
  push join sort map log max abs sqrt parse value data text style textContent exports test spec depth then call apply
  toFixed charCodeAt repeat timeout alloc Error error date myDate Worker index width
  isNaN isFinite isInteger isSafeInteger unwrapOr expect assert should equal ok strictEqual toBeNaN $o0 $n0 $n`.split(
    /\s+/,
  );
const RESERVED_AS_VARIABLES = ["exports", "Error", "Worker"];
const FOLDERS = `src lib snan dist/esm/trace/runtime snan/dist/esm/hosts vendor console node jest-like`
  .split(" ")
  .concat("Program Files (x86)", "a at b", "me@home", "eval at (x");

/** Capitals are variables, and a capital after an underscore is a property. Each line has the verdict before it. */
const LINES = [
  ["fact", "const A = {}, B = { _P: 1, _Q: 2 }; A._R * 2 > 0 ? B._P : B._Q;"],
  ["fact", "const A = { _P: Math.hypot(3, undefined) }; A._P > 5;"],
  ["fact", "const A = { _P: (B) => B * 2 }; String(A._P());"],
  ["fact", "const A = (B) => B._P / 2; [1, 2].fill(0, A({}));"],
  ["fact", "const A = {}; A._P = A._Q + 1; JSON.stringify(A);"],
  ["fact", "const A = new Float64Array(2), B = {}; A[1] = B._P; A.join();"],
  ["fact", "const A = Date, B = new A('soon'.trim()); B.toUTCString();"],
  ["fact", "const A = Math.sqrt, B = A(-1); B | 0;"],
  ["fact", "class A { _P(B) { return B - 1; } } new A()._P() < 1;"],
  ["fact", "const A = { _P: { _Q: 0 } }; A._P._Q /= 0; [A._P._Q].join();"],
  ["fact", "const A = { _P: () => false }, B = Number('a'); B > 5 || A._P(B);"],
  ["fact", "const A = () => false, B = Number('a'); B > 5 || A(B);"],
  ["fact", "const A = { _P() {} }, B = Number('a'); A._P(B, B); B < 1;"],
  ["fact", "const A = () => ({ _P() {} }), B = Number('a'); A(B)._P(); B < 1;"],
  ["harmless", "const A = { _P(B, C) { return [B, C]; } }, C = Number('a'); A._P(C, C);"],
  ["harmless", "const A = (B, C) => [B, C], C = Number('a'); A(C, C);"],
  ["harmless", "class A { constructor(B) { this._P = B; } } new A(Number('a'));"],
  ["harmless", "const A = { _P: Number('a') }; if (!(A._P > 0)) A._P = 0;"],
  ["harmless", "const A = Number('a'), B = A || 0; B > 1;"],
  [
    "harmless",
    "const A = Number('a'); try { if (globalThis.isNaN(A)) throw new Error('bad ' + A); } catch {}",
  ],
];

const distinct = (names) => fc.uniqueArray(fc.constantFrom(...names), { minLength: 3, maxLength: 3 });
const naming = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  variables: distinct(LOADED.filter((name) => !RESERVED_AS_VARIABLES.includes(name))),
  properties: distinct(LOADED),
});

function programWith({ variables, properties }) {
  const renamed = (line) =>
    line.replace(/\b(?:_([PQR])|([ABC]))\b/g, (_, key, name) =>
      key ? properties["PQR".indexOf(key)] : variables["ABC".indexOf(name)],
    );
  return LINES.map(([, line]) => `{ ${renamed(line)} }`).join("\n");
}

test("renaming variables, properties and folders changes no verdict", () => {
  const programs = fc.sample(naming, 150).map((one, i) => [`${one.folder}/p${i}.cjs`, programWith(one)]);
  const main = programs.map(([file]) => `require(${JSON.stringify(`./${file}`)});`).join("\n");
  const cwd = projectFolder({ ...Object.fromEntries(programs), "main.cjs": main });
  const { status, origins } = traceRun(["main.cjs"], { cwd });
  expect(status).toBe(0);
  const wrong = programs.flatMap(([file, program]) =>
    program.split("\n").flatMap((text, i) => {
      const here = origins.filter((origin) => origin.file === `${cwd}/${file}` && origin.line === i + 1);
      const isPlaced = here.every(({ uses }) => uses.every((use) => use.file === `${cwd}/${file}`));
      const verdicts = here.map(({ verdict }) => verdict).join();
      return verdicts === LINES[i][0] && isPlaced ? [] : `${file}: ${text} is "${verdicts}"`;
    }),
  );
  expect(wrong).toEqual([]);
});
