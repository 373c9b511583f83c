// What an entry says of a NaN's birth must be true of the NaN that did the harm.
import { expect, test } from "vitest";
import { projectFolder, traceRun } from "../../support/trace.js";

const PACKAGE = "node_modules/dep/index.js";
const traced = (source, dependency = "") =>
  traceRun(["a.cjs"], { cwd: projectFolder({ "a.cjs": source, [PACKAGE]: dependency }) });

const DIVIDE = `const divide = (a, b) => (b === 0 ? NaN : a / b);
const harmless = () => Number.isNaN(divide(1, 0));
const guilty = () => divide(0, 0);\n`;

test("a literal's stack is that of the call whose value did the harm", () => {
  const { stderr } = traced(`${DIVIDE}harmless(); console.log(guilty()); harmless();`);
  expect(stderr).toContain("at guilty");
  expect(stderr).not.toMatch(/at harmless|one of several/);
});

test("a literal that has run too often to tell says that its stack is one of several", () => {
  const { stderr } = traced(`${DIVIDE}for (let i = 0; i < 500; i++) harmless(); console.log(guilty());`);
  expect(stderr).toMatch(/501 births.*one of several/s);
});

test("an entry says so where its birth is that of an accepted use", () => {
  const { stderr } = traced(
    "const parse = (text) => Number(text);\nconsole.log(parse('a')); // snan-ignore\nconsole.log(parse('b'));",
  );
  expect(stderr).toContain("the first use below was of another");
});

test("a package's literal is only where it gave up, and the user's call is shown", () => {
  const { stderr } = traced(
    'const { parse } = require("dep");\nconst price = parse(["1,5"][0], {});\n\n\nconsole.log(price);',
    "exports.parse = function (text, options) {\n  return /^[\\d.]+$/.test(text) ? +text : NaN;\n};",
  );
  expect(stderr).toMatch(/only where the package gave up.*\n {2}In that function, text is "1,5"\./);
  expect(stderr).toMatch(/Your call into it at a\.cjs:2\n.*\n {2}> 2 \| const price = parse\(/);
});

test("a package's literal names the birth of a NaN that it was given", () => {
  const { stderr } = traced(
    'const days = process.weeks * 7;\nconsole.log(require("dep").add(days));',
    "exports.add = (amount) => (isNaN(amount) ? NaN : amount);",
  );
  expect(stderr).toContain("amount is the NaN from process.weeks * 7 at a.cjs:1:28");
});

test("the frame of generated code is placed at the call that made it", () => {
  const { stderr } = traced('console.log(Function("a", "return a * 2")());');
  expect(stderr).toMatch(/^ +at eval \(a\.cjs:1\)$/m);
});

const WITH_CONSTANT = "const NAN = 0 / 0; exports.mean = () => NAN;";

test("the line that loads a package is not the call that got its constant", () => {
  const { stderr } = traced('const { mean } = require("dep");\nconsole.log(mean([]));', WITH_CONSTANT);
  expect(stderr).toContain("Escaped: printed at a.cjs:2");
  expect(stderr).not.toContain("Your call into it");
});

test("a test run that prints a package's constant is not said to have had no NaN", () => {
  const { stderr } = traced('require("node:test"); console.log(require("dep").mean([]));', WITH_CONSTANT);
  expect(stderr).toMatch(/^snan: 1 NaN born.*meant: a literal, in a test run/s);
});

test("a package's invalid Date that ends in a crash is a suspect", () => {
  const { origins } = traced(
    'require("dep").format("today");',
    `const toDate = (value) => (value instanceof Date ? value : new Date(NaN));
     const isValid = (date) => !isNaN(date);
     exports.format = (value) => { if (!isValid(toDate(value))) throw new RangeError("not a date"); };`,
  );
  expect(origins).toMatchObject([{ line: 1, operation: "NaN", verdict: "suspect" }]);
});

test("a package's NaN that is used on the line that throws is a fact", () => {
  const { origins } = traced(
    'require("dep").rows({});',
    "exports.rows = (table) => new Array(table.count * 2);",
  );
  expect(origins).toMatchObject([{ source: "table.count * 2", verdict: "fact" }]);
});

test("an argument that the function ignores is not blamed, even a NaN", () => {
  const { origins, stderr } = traced(
    "const call = (f, x, k) => f(x, k);\nconsole.log(call(Math.log10, -1));\nconsole.log(Math.sqrt(-4, +'k'));",
  );
  expect(origins.filter(({ escaped }) => escaped).map(({ operands }) => operands)).toEqual([["-1"], ["-4"]]);
  expect(stderr).not.toContain("k is undefined");
});

test.each([
  ["console.log([[{}]].map((rows) => rows.reduce((sum, row) => sum + row.prize, 0)));", false],
  ["const down = (n) => (n ? down(n - 1) : n / n);\nconsole.log(down(3));", true],
])("%s is called recursion: %s", (source, isRecursion) => {
  expect(traced(source).stderr.includes("by recursion")).toBe(isRecursion);
});

test("a foreign payload is shown as bits, and no earlier birth is suspected of it", () => {
  const { stderr } = traced(`Math.sqrt(-1);
    const floats = new Float32Array(Int32Array.of(-7).buffer);
    console.log(floats[0] * 2);
    console.log(new Float64Array(BigUint64Array.of(0x7ff80000000007a2n).buffer));`);
  expect(stderr).toMatch(/already NaN, with the f32 bits 0xfffffff9, .* as an integer they are -7\./);
  expect(stderr).toMatch(
    /printed at a\.cjs:4:\d+\. It has the bits 0x7ff80000000007a2, the pattern of R's NA\./,
  );
  expect(stderr).not.toMatch(/untraced code|Suspect/);
});
