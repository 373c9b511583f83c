// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import * as snan from "../../src/core/index.js";
import { compileOperators } from "../../src/markers/compile.js";
import { raised } from "../support/values.js";

const Own = snan.defineException("Own", "own");
const compiled = (code, file = "a.js") => compileOperators(code, file)?.code;
const run = (code) =>
  new Function("checked", "deferring", "Own", "require", "module", code)(
    snan.checked,
    snan.deferring,
    Own,
    () => snan,
    {},
  );
const MODES = ["checked", "deferring"];

test.each([
  "'a' + 1 + 2",
  "1 + 2 + 'a' + undefined + null",
  "((s, t) => [s + t, s < t, s * t, s + 1 * t])('3', '4')",
  "((n) => [n * n - 1n, -n, n ** 2n, n < 6, n << 1n, n++, ++n])(5n)",
  "[new Date(5) - new Date(2), new Date(0) + 1, new Date(1) < new Date(2)]",
  "[null + 1, true * 3, [] + [], [2] * [3], ['a'] < ['b'], 1 / null]",
  "((s) => [s++, s, Math.max('7', null), '5' | 0])('5')",
  "((i) => [i + 1, -i, i * 2, 1 / i, i > 1, Math.min(i, i), Math.max(), i | 0])(Infinity)",
  "[Math.sqrt(4, 'extra'), Math.atan2(...[1, 2]), Math.hypot(...new Set([3, 4]))]",
  "((Math) => Math.sqrt(-1))({ sqrt: String })",
  "((x) => [x === x, x != 1, x || 0, isNaN(x), typeof x, !x, +x === 1])(Own.defer())",
  "(() => { let a = 1; const o = { valueOf: () => (a = 10) }; return [o * 2 + a, a + (a = 2) + a]; })()",
  "((checked) => [checked * 2, checked + 'a', checked * '2'])(4)",
  "((deferring) => deferring * '2')(4)",
  "(() => { const seen = []; for (let i = 0; i < 2; i++) for (let j = i + 1; j < 3; j += 1) seen.push(j - 1); return seen; })()",
  "((parts, x) => [parts.raw, x !== x])`a${Own.defer()}`",
  "new (class extends Array { #p = 2 * 3; m() { super.length += 1; return this.#p++ * this.#p; } })().m()",
  `((x) => ${Array(1500).fill("x").join(" + ")})(1)`,
])("JavaScript's own result stands: %#", (expression) => {
  for (const mode of MODES)
    expect(run(compiled(`${mode}.operators(); return ${expression}`))).toEqual(run(`return ${expression}`));
});

test.each([
  ["const cfg = {}; cfg.widht * 2", "cfg.widht is undefined"],
  ["let u; u ** 0", "u is undefined"],
  ["let u; 1 < u", "u is undefined"],
  ["let u; u | 0", "u is undefined"],
  ["const o = {}; o.n++", "o.n is undefined"],
  ["const width = '12px'; Math.max(1, width)", 'width is "12px"'],
  ["const a = [1]; a[0] + a[1]", "a[1] is undefined"],
  ["const when = new Date('x'); when - 1", "when is an object"],
  ["const list = [1, 'x']; Math.min(...list)", 'an element of list is "x"'],
  ["for (let i = 0; i < 2; i++) i = undefined", "i is undefined"],
  ["Math.pow(2)", "operand 2 of Math.pow is undefined"],
])("%s is a TypeError", (code, message) => {
  for (const mode of MODES) {
    const error = raised(() => run(compiled(`${mode}.operators(); ${code}`)));
    expect([error.name, error.message]).toEqual(["TypeError", `${message}, not a number`]);
  }
});

test.each([
  "x > 1",
  "x | 0",
  "~x",
  "1 << x",
  "x + 'px'",
  "((s) => s + x)('')",
  "`${x}`",
  "object * 2",
  "object + ''",
])("%s raises under either marker", (use) => {
  for (const mode of MODES) {
    const code = `${mode}.operators(); const x = Own.defer(1), object = Own.deferObject(1); ${use}`;
    expect(raised(() => run(compiled(code)))).toMatchObject({ name: "Own", details: 1 });
  }
});

test("a marker holds to the end of its block, unless an inner one has its own", () => {
  const code = `const seen = [1 / 0];
    { checked.operators();
      const inner = () => { deferring.operators(); return 1 / 0; };
      seen.push(require().inspect(inner()).name);
      try { (() => 1 / 0)(); } catch (error) { seen.push(error.name); }
    }
    return [...seen, 1 / 0];`;
  expect(run(compiled(code))).toEqual([Infinity, "DivisionByZero", "DivisionByZero", Infinity]);
});

test.each(MODES)("an uncompiled %s marker throws, and says what to do", (mode) => {
  expect((mode === "checked" ? snan.checked : snan.deferring).operators).toThrow(
    /not been compiled.*--import snan\/operators.*snan compile/,
  );
});

const MODULE = `import { checked as c } from "snan";
  c.operators();
  export class Box { constructor(public w: number, readonly h = w * 2) { c.operators(); this.w = (w as number)! / h; } }
  enum Flag { A = 1 << 2 }
  new Box(<number>Flag.A - 4);`;

test.each([
  [
    "TypeScript, before its compiler",
    () => transformSync(compiled(MODULE, "a.ts"), { loader: "ts", format: "cjs" }).code,
  ],
  [
    "CommonJS output",
    () => compiled(transformSync(MODULE, { loader: "ts", format: "cjs", keepNames: true }).code),
  ],
  [
    "minified output",
    () => compiled(transformSync(MODULE, { loader: "ts", format: "cjs", minify: true }).code),
  ],
  [
    "require",
    () =>
      compiled(
        '"use strict"\nconst snan = require("snan")\nconst { checked: k } = snan\nk.operators()\n0 / 0',
      ),
  ],
])("a marker is found in %s", (_name, build) => {
  expect(raised(() => run(build()))).toMatchObject({
    name: "InvalidOperation",
    details: { operands: [0, 0] },
  });
});

test.each([
  ["let a = 1;\n  checked.operators();", "2:3"],
  ["function f() { g(); deferring.operators(); }", "1:21"],
  ["if (a) checked.operators();", "1:8"],
  ["const m = checked.operators();", "1:11"],
  ["const f = () => checked.operators();", "1:17"],
  ["checked.operators(); deferring.operators();", "1:22"],
  ["switch (a) { case 1: checked.operators(); }", "1:22"],
  ["checked.operators(true);", "1:1"],
])("%s is a compile error", (code, position) => {
  expect(() => compiled(code)).toThrow(
    new RegExp(`^a\\.js:${position}: \\w+\\.operators\\(\\) (must be the first|takes no)`),
  );
});

test.each([
  "// checked.operators()\n1 / 0",
  "const checked = { operators() {} }; f(); checked.operators();",
  "function f(checked) { checked.operators(); }",
  "not JavaScript at all, and so not parsed",
  compiled("checked.operators(); a / b"),
])("%s has no marker", (code) => {
  expect(compiled(code)).toBeUndefined();
});

test("a request stays as a bundler reads it, and the rest of its call is compiled", () => {
  const code = compiled("checked.operators(); import(`./${a}.js`); require('./' + a, () => a / b);");
  expect(code).toMatch(/import\(`\.\/\$\{a\}\.js`\); require\('\.\/' \+ a, .*redo/);
});

test("each step's call maps to its operator", () => {
  const { code, map } = compileOperators("checked.operators();\nf(a * b +\n  Math.sqrt(c));", "a.js");
  const places = code.split("\n").flatMap((text, row) =>
    [...text.matchAll(/step\("(\W|\w+)"/g)].map(({ index, 1: operation }) => {
      const { line, column } = originalPositionFor(new TraceMap(map), { line: row + 1, column: index });
      return `${operation} ${line}:${column}`;
    }),
  );
  expect(places).toEqual(["* 2:4", "sqrt 3:2", "+ 2:8"]);
});

test.each([
  ["checked", "return Math.min(a / b, 40);"],
  ["checked", "return 1 / (a * a) < b;"],
  ["checked", "a.total += f(b) * 2;"],
  ["checked", "return `${a}px` + b;"],
  ["checked", "return <i style={{ width: a * 2 }} />;"],
  ["deferring", "a[i] = b[i] / 3;"],
  ["deferring", "for (; a < b; a++);"],
])("what %s makes of %s", (mode, body) => {
  expect(compiled(`function f(a, b, i) { ${mode}.operators(); ${body} }`)).toMatchSnapshot();
});
