// Code that the setting marks with `"untagged": "warn"`.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { configure, defineException, UntaggedNaN } from "../../../src/core/index.js";
import { raised } from "../../support/values.js";
import { compileBySetting, evaluate, FILE, heat } from "../marked.js";
import { INDIRECT_USES, PRELUDE, USES } from "../ways-out.js";

const Gap = defineException("Gap", "gap", { stack: false });
const source = (expression) => `${PRELUDE} return (x) => (\n${expression});`;
const warning = (expression) =>
  evaluate(compileBySetting(source(expression), { warns: true, isStrict: true }));

let warnings;
beforeEach(() => {
  warnings = [];
  configure({ onUntagged: (exception) => warnings.push(exception) });
});
afterEach(() => configure({ onUntagged: undefined }));

function outcome(use, value) {
  try {
    return use(value);
  } catch (error) {
    return error.name;
  }
}

test.each([...Object.values(USES).flat(), ...INDIRECT_USES])("%s warns once and goes on", (expression) => {
  const [use, bare] = [warning(expression), evaluate(source(expression))];
  expect(outcome(use, NaN)).toEqual(outcome(bare, NaN));
  const first = [...warnings];
  expect(first[0]).toBeInstanceOf(UntaggedNaN);
  expect(first[0].stack).toContain(`${FILE}:2:`);
  expect(outcome(use, NaN)).toEqual(outcome(bare, NaN));
  expect(warnings).toEqual(first);
  if (!INDIRECT_USES.includes(expression))
    expect(raised(() => warning(expression)(Gap.defer()))).toBeInstanceOf(Gap);
});

test.each([
  "x < 1",
  "x | 0",
  "(floats[0] = x, floats[0] > 1)",
  "JSON.stringify(list(NaN, x))",
  "text.concat(...list(NaN, x))",
])("%s still raises a deferred exception once it has warned, and is hot", (expression) => {
  const use = warning(expression);
  heat(use, NaN);
  expect(warnings).toHaveLength(1);
  expect(raised(() => use(Gap.defer()))).toBeInstanceOf(Gap);
});

test.each(["x ** 0", "Math.hypot(Infinity, x)", "Math.hypot(...list(Infinity, x))"])(
  "%s passes on only a deferred exception",
  (expression) => {
    expect(warning(expression)(NaN)).toBe(evaluate(source(expression))(NaN));
    expect(Gap.is(warning(expression)(Gap.defer()))).toBe(true);
  },
);

test("each place warns for itself, and names its operation", () => {
  warning("[x < x, x | 0]")(NaN);
  expect(warnings.map(({ operation }) => operation)).toEqual(["lt", "toInt32"]);
});

test.each(["checked.uses();", "checked.operators();"])("any NaN raises under a written %s", (marker) => {
  expect(raised(() => warning(`(() => { ${marker} return x < 1; })()`)(NaN))).toBeInstanceOf(UntaggedNaN);
});

test("unchecked.operators() does not warn", () => {
  warning("(() => { unchecked.operators(); return x < 1; })()")(NaN);
  expect(warnings).toEqual([]);
});

test("a warning goes to console.warn by default", () => {
  configure({ onUntagged: undefined });
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  warning("x < 1")(NaN);
  expect(warn.mock.calls).toEqual([[expect.any(UntaggedNaN)]]);
  warn.mockRestore();
});

test("configure refuses an onUntagged that is no function", () => {
  expect(() => configure({ onUntagged: "log" })).toThrow('onUntagged must be a function, not "log"');
});
