import { expect, test } from "vitest";
import { checked, defineException, inspect } from "../../src/core/index.js";
import { origins, traceSource } from "../../src/trace/index.js";

let files = 0;

function trace(body, ...args) {
  const file = `case-${files++}.js`;
  const value = new Function("given", traceSource(body, file).code)(...args);
  return { value, file, found: () => origins().origins.filter((origin) => origin.file === file) };
}

test.each([
  ["return 1 + 0 / 0 * 2", 14, "/", [0, 0]],
  ["let u; return 2 * u", 17, "*", [2, undefined]],
  ["let u; u += 1; return u", 10, "+", [undefined, 1]],
  ["const o = {}; o.n++; return o.n", 18, "++", [undefined]],
  ["let s = 'x'; return s--", 22, "--", ["x"]],
  ["let s = '12px'; return +s", 24, "+", ["12px"]],
  ["return -'a'", 8, "-", ["a"]],
  ["return Math.round(Math.acos(2))", 19, "Math.acos", [2]],
  ["return Math.max(...[1, 'a'])", 8, "Math.max", [1, "a"]],
  ["const { sqrt } = Math; return sqrt(-1)", 31, "Math.sqrt", [-1]],
  ["return Number('1,5')", 8, "Number", ["1,5"]],
  ["return parseInt('x', 10)", 8, "parseInt", ["x", 10]],
  ["return Number.parseFloat('')", 8, "parseFloat", [""]],
  ["return ((x = 5 % 0) => x)()", 16, "%", [5, 0]],
  ["return new (class { x = (-8) ** 0.5 })().x", 30, "**", [-8, 0.5]],
])("%s", (body, column, operation, operands) => {
  const { value, file, found } = trace(body);
  expect(inspect(value).details).toEqual({
    file,
    line: 1,
    column,
    operation,
    operands,
    count: 1,
    escaped: false,
  });
  expect(found()).toHaveLength(1);
});

test("a tag survives the operations that would drop it, also in hot loops", () => {
  const { value, found } = trace(`const pass = (x) => Math.hypot(Math.max(1, x, 2), 3) ** 2 + Math.sin(x);
    for (let i = 0; i < 200000; i++) pass(i + 0.5);
    let last; for (let i = 1; i <= 50000; i++) last = pass(Math.sqrt(-i)); return last`);
  expect(inspect(value).details).toMatchObject({ line: 3, operands: [-50000] });
  expect(found()).toMatchObject([{ count: 50000, operands: ["-1"] }]);
});

test("a deferred exception keeps its own tag", () => {
  const { value, found } = trace("return Math.max(given, 1) * 2", defineException("Own", "own").defer());
  expect([inspect(value).name, found()]).toEqual(["Own", []]);
});

test("a namesake of a built-in is not blamed", () => {
  expect(
    trace("const Math = { sqrt: () => NaN }, log = () => NaN; return [Math.sqrt(1), log(1)]").found(),
  ).toEqual([]);
});

test.each([
  "'' + x",
  "let s = ''; s += x",
  "`$" + "{x}`",
  "String(x)",
  "x.toFixed(2)",
  "Float64Array.of(x).join()",
  "JSON.stringify({ a: { toJSON: () => x } })",
  "try { given(x, 1) } catch {}",
])("%s is an escape", (use) => {
  const { found } = trace(`const unseen = 0 / 0, x = Math.sqrt(-1), later = 1 % 0; ${use}`, checked.add);
  expect(found().map(({ operation, escaped }) => `${operation} ${escaped}`)).toEqual([
    "Math.sqrt true",
    "/ false",
    "% false",
  ]);
});

test("a test for NaN is no escape", () => {
  const { found } = trace(
    "const x = 0 / 0; return [x !== x, isNaN(x), x || 1, JSON.stringify({ x }, () => 1)]",
  );
  expect(found()).toMatchObject([{ escaped: false }]);
});

test("a narrowed value still names its site", () => {
  const { value } = trace("return Float32Array.of(0 / 0)[0]");
  expect(inspect(value)).toMatchObject({
    resolution: "kind",
    message: expect.stringMatching(/^born of \/ at case-\d+\.js:1:26/),
  });
});

test("once a tag is lost, the link is only a suspicion", () => {
  const lost = "const x = Array.from(Float64Array.of(Math.log(-1)))[0];";
  expect(trace(`${lost} String(x)`).found()).toMatchObject([{ escaped: false, suspected: true }]);
  expect(inspect(trace(`${lost} return x * 2`).value).message).toMatch(
    /already NaN.*a guess: case-\d+\.js:1:38/,
  );
});

test("the suspect is the latest true birth, not a site that passed a NaN on", () => {
  const { value } = trace("const first = Math.log(-1), second = NaN + 1; return NaN * 2");
  expect(inspect(value).message).toMatch(/a guess: case-\d+\.js:1:15$/);
});

test("an infinity's source is a fact within an expression, and a guess beyond", () => {
  expect(inspect(trace("return 1 / 0 * 0").value).message).toMatch(
    /The Infinity came from a division by zero at .*:1:10/,
  );
  expect(inspect(trace("const big = 1e308 * 10; return big - big").value).message).toMatch(
    /may have come \(a guess\) from an overflow at .*:1:19/,
  );
});
