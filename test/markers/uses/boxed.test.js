// Marked code under `carrier: "boxed"` and `strict: "all"`, and the uses that raise for a deferred exception only.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import fc from "fast-check";
import { expect, test } from "vitest";
import { configure, defineException, inspect, inspectAt, UntaggedNaN } from "../../../src/core/index.js";
import { raised } from "../../support/values.js";
import { compile, compileBySetting, evaluate, heat, MARKERS } from "../marked.js";

const Boxed = defineException("Own", "own", { carrier: "boxed", stack: false });
const Plain = defineException("Own", "own", { stack: false });
const under = (marker, body) => evaluate(compile(`${marker} return (x, y) => { ${body} };`));
const BOXING = [
  MARKERS.boxed,
  MARKERS.boxedAll,
  'deferring.operators({ carrier: "boxed" });',
  `deferring.operators(); ${MARKERS.boxed}`,
];

function outcomeOf(run) {
  try {
    const result = run();
    return inspect(result) ? ["gave", inspect(result).name, inspect(result).details] : result;
  } catch (error) {
    return ["raised", error.name, error.details];
  }
}

const FORMS =
  "# + #; # - #; # * #; # / #; # % #; # ** #; -#; +#; Number(#); Math.max(#, #); Math.min(...[1].map(() => 2), #); Math.sqrt(#); Math.acos(#); Math.hypot(#, #); (v = #, v += #); (v = #, v++, v); (o.p = #, o.p *= #); (f[0] = #, f[0] + 1); # < #; # | #; `${#}`; # + 'px'; # ? 1 : 2; id(#); isNaN(#)".split(
    "; ",
  );
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("x", "x", "y", "1", "0.5", "f[1]"),
    fc
      .tuple(fc.constantFrom(...FORMS), tie("formula"), tie("formula"))
      .map(([form, ...parts]) => `(${form.replace(/#/g, () => parts.shift())})`),
  ),
}));

test("a formula gives the same exception for a box as for a number", () => {
  const setUp = "let v; const o = { p: null }, f = Float64Array.of(0, 0.25), id = (value) => value;";
  fc.assert(
    fc.property(formula, (text) => {
      const [forNumber, forBox] = [MARKERS.strict, 'checked.uses({ strict: true, carrier: "boxed" });'].map(
        (marker) => under(marker, `${setUp} return ${text};`),
      );
      const expected = outcomeOf(() => forNumber(Plain.defer(7), 0.75));
      // Where a new NaN meets the exception, hardware may keep either.
      fc.pre(!/NaN/.test(String(outcomeOf(() => forNumber(0.5, 0.75)))) && expected?.[1] !== "UntaggedNaN");
      expect(outcomeOf(() => forBox(Boxed.defer(7), 0.75))).toEqual(expected);
    }),
    { numRuns: 400 },
  );
});

test.each(BOXING)("under %s a box goes through arithmetic and float arrays, cold and hot", (marker) => {
  const run = under(
    marker,
    "const f = new Float32Array(2); f[0] = x * 2; let sum = 1; sum += f[0] / 3; sum++; [f[1]] = [1]; return [Math.sin(-sum), f];",
  );
  for (const state of ["cold", "hot"]) {
    const [sum, floats] = run(Boxed.defer(state));
    expect([typeof sum, inspect(sum).details, inspectAt(floats, 0).details]).toEqual([
      "object",
      state,
      state,
    ]);
    heat(run, 1.5);
  }
});

test.each(BOXING)("under %s a box is a NaN to the tests, and raises as a condition", (marker) => {
  const box = Boxed.defer();
  expect(
    under(marker, "return [isNaN(x), Number.isNaN(x), isFinite(x), Number.isFinite(x), isNaN(y)];")(box, {}),
  ).toEqual([true, true, false, false, true]);
  for (const use of ["if (x);", "x || 0;", "y ||= 1; x &&= 1;", "!x;", "switch (x) {}", "x * 2 ? 1 : 0;"])
    expect(
      raised(() => under(marker, use)(box)),
      use,
    ).toBeInstanceOf(Boxed);
});

test("all else is as without the carrier", () => {
  const run = under(
    MARKERS.boxed,
    "return [1 / x, x / x ? 1 : 2, y ? 1 : 2, [y].filter(Boolean).length, typeof (Float64Array.of(NaN)[x] + 1)];",
  );
  expect(run(0, Plain.defer())).toEqual([Infinity, 2, 2, 0, "number"]);
});

test.each([
  "[x].filter(Boolean)",
  "[1].some(() => x)",
  "new Array(x)",
  "new Int8Array(1)[0] = x",
  "y + x",
  "require('node:querystring').encode({ x })",
])("%s raises for a box", (use) =>
  expect(raised(() => under(MARKERS.boxed, use)(Boxed.defer(), "$"))).toBeInstanceOf(Boxed),
);

test.each(["`bad ${x}`", "'bad ' + x", "'bad ' + x.toFixed(1)", "'bad ' + String(x)", "y + x"])(
  "a guard may quote a box in %s",
  (text) => {
    for (const marker of [MARKERS.boxed, MARKERS.boxedAll])
      expect(under(marker, `if (Number.isNaN(x)) return ${text};`)(Boxed.defer(), "bad ")).toBe("bad NaN");
  },
);

test("without the carrier, arithmetic raises at once, and deferring hands the box on", () => {
  const box = Boxed.defer(3);
  expect(raised(() => under(MARKERS.uses, "return x * 2;")(box))).toBeInstanceOf(Boxed);
  expect(raised(() => under(MARKERS.strict, "return x ? 1 : 0;")(box))).toBeInstanceOf(Boxed);
  const run = under(
    "deferring.operators();",
    "y[0] = x * 2 + Date.now() * 0; return x * 2 + Date.now() * 0;",
  );
  const floats = new Float64Array(1);
  expect([run(box, floats) === box, inspectAt(floats, 0).details]).toEqual([true, 3]);
});

const TOLERANT = [
  "x ? 1 : 0",
  "x || 0",
  "[x].filter(Boolean)",
  "parseInt(x)",
  "parseFloat(x) || 0",
  "Number(x) || 0",
  "+x || 0",
  "/a/.test(x)",
  "x in {}",
  "[x].map(parseFloat)",
  "(() => { switch (x) {} })()",
];

test.each(TOLERANT)("%s raises for a plain NaN only under strict: all", (use) => {
  const [strict, all] = [MARKERS.strict, MARKERS.all].map((marker) => under(marker, `return ${use};`));
  expect(raised(() => strict(Plain.defer()))).toBeInstanceOf(Plain);
  expect(strict(NaN)).toEqual(evaluate(`return (x) => ${use};`)(NaN));
  expect(raised(() => all(NaN))).toBeInstanceOf(UntaggedNaN);
});

test.each([
  "parseFloat(x) || 0",
  "Number.parseInt(x, 10) || 0",
  "Number(x) || 0",
  "+x || 0",
  "+[x][0] ? 1 : 0",
])("%s may parse text under strict: all", (use) => {
  for (const marker of [MARKERS.all, MARKERS.boxedAll])
    expect(under(marker, `return ${use};`)("wide")).toBe(0);
});

test("with warnings, a plain NaN only warns as a condition", () => {
  const warnings = [];
  configure({ onUntagged: ({ operation }) => warnings.push(operation) });
  const run = evaluate(compileBySetting("return (x) => (x ? 1 : 0);", { isStrict: "all", warns: true }));
  expect([run(NaN), run(NaN), warnings]).toEqual([0, 0, ["condition"]]);
});

test.each([
  "Math.acos(x) || 0",
  "Math.asin(x) || 0",
  "Math.atanh(x) || 0",
  "Math.fround(x) || 0",
  "Math.sign(x) || 0",
  "[x].map(new Intl.NumberFormat().format)",
  "const { format } = new Intl.NumberFormat(); format(x)",
  "const totals = [1.5]; totals[0] = x; totals[0] || 0",
  "const totals = []; totals[0] = Float64Array.of(x)[0]; totals[0] || 0",
  "const totals = [0.5]; totals[0] += x; totals[0] || 0",
])("the tag is kept in %s", (body) => {
  const run = under(MARKERS.strict, body);
  for (const state of ["cold", "hot"]) {
    expect(raised(() => run(Plain.defer(state)))).toMatchObject({ details: state });
    heat(run, 0.5);
  }
});
