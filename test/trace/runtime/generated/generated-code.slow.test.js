// Text given to Function or eval is traced, and placed at the call that made it.
import { expect, test } from "vitest";
import { origins, traceSource } from "../../../../src/hosts/trace.js";
import { gapLines } from "../../../../src/trace/report/gaps.js";
import { findings } from "../../../../src/trace/runtime/findings.js";

const BODY = "return row.up / row.dwon";
const births = () => origins().origins.reduce((sum, { count }) => sum + count, 0);

test.each([
  ["new", () => new Function("row", BODY)],
  ["apply", () => Function.apply(null, ["row", BODY])],
  ["bind", () => Function.bind(null, "row")(BODY)],
  ["Reflect.construct", () => Reflect.construct(Function, ["row", BODY])],
  ["a constructor property", () => (() => {}).constructor("row", BODY)],
  ["the async constructor", () => (async () => {}).constructor("row", BODY)],
  ["a subclass", () => new (class extends Function {})("row", BODY)],
])("Function is traced through %s", (_, make) => {
  const before = births();
  make()({ up: 8 });
  expect(births()).toBe(before + 1);
});

test.each([
  "eval(text)",
  "(0, eval)(text)",
  "globalThis.eval(text)",
  "eval.call(null, text)",
  "const run = eval; run(text)",
])("%s is traced", (call) => {
  new Function("text", traceSource(`\n${call}`, `${call}.js`).code)("Math.sqrt(-1)");
  expect(origins().origins).toContainEqual(
    expect.objectContaining({ file: `${call}.js`, line: 2, operation: "Math.sqrt" }),
  );
});

test("code that is made without end is traced only so far, and owned up to", () => {
  for (let i = 0; i < 1100; i++) expect(new Function("x", `return x + ${i}`)(1)).toBe(i + 1);
  expect([...findings.gaps.values()].map(({ reason }) => reason)).toContain(
    "more code was generated than is traced",
  );
});

test("every place of the user's that ran untraced is named", () => {
  const gaps = [..."abcd"].map((subject) => ({ type: "gap", subject, reason: "why" }));
  expect(gapLines(gaps, String)).toEqual(["a, b, c, d ran untraced: why."]);
});

test("each expression of one text is a site of its own, and quotes its line", () => {
  new Function("r", "const x = r.one * r.left;\nreturn r.one * r.right")({ one: 1 });
  expect(origins().origins.filter(({ source }) => source.startsWith("r.one"))).toMatchObject([
    { source: "r.one * r.left", within: "column 17 of const x = r.one * r.left;", count: 1 },
    { source: "r.one * r.right", within: "column 14 of return r.one * r.right", count: 1 },
  ]);
});
