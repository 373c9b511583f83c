import { expect, test } from "vitest";
import { checked, defineException, inspect } from "../../../src/core/index.js";
import { origins, traceSource } from "../../../src/hosts/trace.js";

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
  ["return NaN", 8, "NaN", []],
  ["return Number.NaN", 8, "Number.NaN", []],
  ["return new Date('soon').getFullYear()", 8, "new Date", ["soon"]],
  ["return Date.parse('soon')", 8, "Date.parse", ["soon"]],
  ["return ((f) => f('x'))(Math.round)", 16, "Math.round", ["x"]],
  ["return Math.max.apply(null, [1, 'a'])", 8, "Math.max", [1, "a"]],
  ["const f = Math.log; return f.call(null, -1)", 28, "Math.log", [-1]],
  ["const M = Math; return M['sq' + 'rt'](4) * M.acos(2)", 44, "Math.acos", [2]],
  ["const o = { fit: Math.asin }; return o.fit(2)", 38, "Math.asin", [2]],
  ["return ['1', 'x'].map(Number)[1]", 23, "Number", ["x"]],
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
    trace(
      "const Math = { sqrt: () => given }, log = () => given; return [Math.sqrt(1), log(1)]",
      NaN,
    ).found(),
  ).toEqual([]);
});

test.each([
  "'' + x",
  "let s = ''; s += x",
  "`$" + "{x}`",
  "String(x)",
  "x.toFixed(2)",
  "'a'.concat(x)",
  "'a'.replace('a', x)",
  "encodeURIComponent(x)",
  "new Error(x)",
  "new URLSearchParams().set('a', x)",
  "new Intl.NumberFormat().format(x)",
  "new Intl.PluralRules().select(x)",
  "new Date(2024, x)",
  "const date = new Date(); date.setHours(x)",
  "clearTimeout(setTimeout(given, x))",
  "class AssertionError {} const assert = (ok) => { throw new AssertionError() }; try { assert(x === 1) } catch {}",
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

test.each([
  ["x > 1", "decided a comparison"],
  ["0 <= x * 2", "decided a comparison"],
  ["[1, 2].sort(() => x)", "decided a sort"],
  ["x | 0", "became an integer"],
  ["~~(x / 2)", "became an integer"],
  ["let n = 1; n <<= x", "became an integer"],
  ["const bytes = new Uint8Array(1); bytes[0] = x", "became an integer"],
  ["const bytes = new Uint8Array(1); bytes[0] += x", "became an integer"],
  ["'abc'.slice(x)", "became an integer"],
  ["new Int32Array(2).fill(x)", "became an integer"],
  ["new Uint8Array([1, x])", "became an integer"],
  ["' a '.trim().slice(0, x)", "passed as a position or a count"],
  ["Math.imul(x, 3)", "became an integer"],
  ["[1][x + 1]", "became an index"],
  ["new Float32Array(x)", "became a length"],
])("%s is a use", (use, how) => {
  const { found } = trace(`const unseen = 0 / 0, x = Math.sqrt(-1), later = 1 % 0;\n${use}`);
  expect(found()).toMatchObject([
    { source: "Math.sqrt(-1)", escaped: false, uses: [{ how }] },
    { uses: [] },
    { uses: [] },
  ]);
});

test.each([
  "const o = { slice: (x) => x }; o.slice(x)",
  "[x !== x, x >= x, isNaN(x), Number.isFinite(x), x || 1, x === 1]",
  "[String(x) === 'a', x.toString() !== 'a', '' + x === 'a', new Date(NaN).toString() === 'a']",
  "const expect = (x) => ({ toBeNaN() {} }); expect(x).toBeNaN()",
])("%s is neither a use nor an escape", (use) => {
  expect(
    trace(`const x = Math.sqrt(-1); ${use}`)
      .found()
      .flatMap(({ uses }) => uses),
  ).toEqual([]);
});

test.each([
  "const a = [0, 0]; a[1] = x; return a[1]",
  "const o = { a: [[0]] }, i = 0; o.a[i][0] += x; return o.a[0][0]",
  "const a = []; a.push(x); return a[0]",
  "return [1, x][1]",
  "return new Array(3).fill(x, -2)[2]",
  "const a = [1]; a.unshift(2, x); return a[1]",
  "return [1].concat([2, 3], x)[3]",
  "return Array.of(1, x)[1]",
  "return Array.from(Float64Array.of(1, x))[1]",
  "const least = Math.min; return least(x, 1)",
  "return Math.max.apply(null, Float64Array.of(1, x))",
  "return new Date(new Date(x)) - 1",
])("a tag is kept, cold and hot: %s", (body) => {
  const { value } = trace(`return (x) => { ${body} }`);
  const Own = defineException("Carried", "carried", { stack: false });
  const lost = Array.from({ length: 5000 }, (_, i) => i).filter(
    (i) => inspect(value(Own.defer(i))).details !== i,
  );
  expect(lost).toEqual([]);
});

test("an invalid Date that is compared is used, and one that is tested for is no suspect", () => {
  const { found } = trace(
    `const due = new Date("soon"), other = new Date("never");
    isNaN(other); String(given); return due < new Date()`,
    NaN,
  );
  expect(found()).toMatchObject([
    { operands: ['"soon"'], uses: [{ how: "decided a comparison" }] },
    { uses: [] },
  ]);
  expect(found()[1].suspected).toBeUndefined();
});

test("a literal in a hot loop pushes nothing out of the registry", () => {
  const { value, found } = trace(`let real; for (let i = 1; i <= 20; i++) real = Math.sqrt(-i);
    let last; for (let i = 0; i < 200000; i++) last = NaN; return real`);
  expect([inspect(value).details.operands, found().map(({ count }) => count)]).toEqual([[-20], [20, 200000]]);
});

test("a NaN that was tested for is not blamed for one that lost its tag", () => {
  const { found } = trace("const x = (Math.log(-1), given), y = Number('a') || 1; String(x)", NaN);
  expect(found().map(({ operation, suspected }) => [operation, suspected])).toEqual([
    ["Math.log", true],
    ["Number", undefined],
  ]);
});

test("a narrowed value still names its site", () => {
  const { value } = trace("return Float32Array.of(0 / 0)[0]");
  expect(inspect(value)).toMatchObject({
    resolution: "kind",
    message: expect.stringMatching(/^born of \/ at case-\d+\.js:1:26/),
  });
});

test("once a tag is lost, the link is only a suspicion", () => {
  const lost = "const x = (Math.log(-1), given);";
  expect(trace(`${lost} String(x)`, NaN).found()).toMatchObject([{ escaped: false, suspected: true }]);
  expect(inspect(trace(`${lost} return x * 2`, NaN).value).message).toMatch(
    /already NaN.*a guess: case-\d+\.js:1:12/,
  );
});

test("the suspect is the latest true birth, not a site that passed a NaN on", () => {
  const { value } = trace("const first = Math.log(-1), second = given + 1; return given * 2", NaN);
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
