// Each row of the table of uses, and how the markers combine.
import { describe, expect, test } from "vitest";
import {
  checked,
  DeferredException,
  deferring,
  defineException,
  inspect,
  unchecked,
} from "../../../src/core/index.js";
import { projectFolder, snan } from "../../support/trace.js";
import { raised } from "../../support/values.js";
import { compile, evaluate, FILE, heat, MARKERS, OUTPUTS } from "../marked.js";
import { INDIRECT_USES, PRELUDE, SAFE, USES } from "../ways-out.js";

const Gap = defineException("Gap", ({ id }) => `gap ${id}`, { stack: false });
const USE_LINE = 3;
/** A callback's result is raised from within the built-in that called it. */
const CALLS_BACK = /^ +at \w+\.(sort|toSorted|map|from|replace) \(<anonymous>\)\n/m;

const source = (marker, expression) => `${marker}\n${PRELUDE} return (x) => (\n${expression});`;
const bare = (expression) => evaluate(source("", expression));
const marked = (expression, output) => evaluate(compile(source(MARKERS.uses, expression), output));
const run = (body, given) => evaluate(compile(body), { Gap, ...given });

function expectExact(exception, id) {
  expect([exception?.name, exception?.resolution, exception?.details]).toEqual(["Gap", "exact", { id }]);
}

/** Calls `check` on a function that has never run, and on one that V8 has optimized for sound numbers. */
function coldAndHot(expression, check) {
  for (const output of Object.values(OUTPUTS)) {
    check(() => marked(expression, output));
    expect(heat(marked(expression, output), 1)).toEqual(heat(bare(expression), 1));
    check(() => {
      const use = marked(expression, output);
      heat(use, 1);
      return use;
    });
  }
}

describe.each(Object.keys(USES))("an exception that %s raises", (row) => {
  test.each(USES[row])("%s", (expression) => {
    coldAndHot(expression, (create) => {
      const error = raised(() => create()(Gap.defer({ id: 1 })));
      expectExact(error, 1);
      expect(error.stack.replace(CALLS_BACK, "").match(/^ +at .*/m)[0]).toContain(`${FILE}:${USE_LINE}:`);
      expectExact(
        raised(() => create()(Gap.deferObject({ id: 2 }))),
        2,
      );
      const untagged = raised(() => create()(NaN));
      expect([untagged.name, untagged.message]).toEqual(["UntaggedNaN", expect.stringContaining("snan run")]);
    });
  });
});

test.each(INDIRECT_USES)("an exception raises at %s", (expression) => {
  coldAndHot(expression, (create) => {
    expect(raised(() => create()(Gap.defer({ id: 1 })))).toBeInstanceOf(DeferredException);
  });
});

test.each(SAFE)("%s is safe", (expression) => {
  const expected = bare(expression)(NaN);
  coldAndHot(expression, (create) => expect(create()(Gap.defer({ id: 1 }))).toEqual(expected));
});

test.each(["x === 1", "!x", "same(x) && 1", "(row[0] = x, state[text] = x, 1)", "row.includes(x)"])(
  "%s is safe for a deferred object",
  (expression) => {
    const object = Gap.deferObject({ id: 1 });
    coldAndHot(expression, (create) => expect(create()(object)).toBe(bare(expression)(object)));
  },
);

test.each([
  "x ** 0",
  "x ** 2",
  "1 ** x",
  "x **= 0",
  "Math.pow(x, 0)",
  "Math.pow(2, x)",
  "(Math).pow(x, 0)",
  "globalThis.Math.pow(x, 0)",
  "Math.max(x, 1)",
  "Math.max(1, 2, x)",
  "Math.min(1, x)",
  "Math.min(...list(1, x))",
  "Math.hypot(x, 1)",
  "Math.hypot(Infinity, x)",
])("%s passes the exception on", (expression) => {
  coldAndHot(expression, (create) => expectExact(inspect(create()(Gap.defer({ id: 1 }))), 1));
});

test.each(
  "at slice repeat padStart join toFixed toString sort fill set map format stringify setTime setInt32 from of".split(
    " ",
  ),
)("a method of the user's own named %s is left alone", (name) => {
  const [calls, compare] = [[], () => NaN];
  function own(...values) {
    return calls.push([this, ...values]);
  }
  const holders = [{}, [NaN], new Int32Array(1), new Date(0)].map((it) => Object.assign(it, { [name]: own }));
  for (const it of holders) {
    run(`${MARKERS.uses} it.${name}(NaN, NaN); it?.${name}(compare);`, { it, compare });
    expect(calls.splice(0)).toEqual([
      [it, NaN, NaN],
      [it, compare],
    ]);
  }
});

test.each([
  ["String", "(x) => [x]", "String(NaN)"],
  ["JSON", "{ stringify: (x) => [x] }", "JSON.stringify(NaN)"],
  ["Date", "function (x) { return [x]; }", "new Date(NaN)"],
  ["Int32Array", "function (x) { return x; }", "new Int32Array([NaN])"],
  ["Math", "{ max: (x) => [x] }", "Math.max(NaN, 1)"],
])("a %s of the user's own is left alone", (name, value, use) => {
  expect(run(`${MARKERS.uses} const ${name} = ${value}; return ${use};`)).toEqual([NaN]);
});

test.each([
  "ints[0] = x",
  "ints[0] += x",
  "ints[0] |= x",
  "ints[0] &&= x",
  "ints.fill(x)",
  "ints.set([1, x])",
  "new DataView(ints.buffer).setInt32(0, x)",
  "row[x] = 1",
  "row.splice(x, 1)",
  "state.flags |= x",
  `state.label += \`\${x}\``,
  "date.setTime(x)",
])("%s changes nothing when it raises", (statement) => {
  const create = () => ({
    ints: Int32Array.of(7, 8),
    row: [7, 8],
    state: { flags: 7, label: "" },
    date: new Date(7),
  });
  const given = create();
  const error = raised(() => run(`${MARKERS.uses} ${statement};`, { ...given, x: Gap.defer({ id: 1 }) }));
  expect(error).toBeInstanceOf(DeferredException);
  expect(given).toStrictEqual(create());
});

describe("markers together", () => {
  const CHECKED = "checked.operators();";
  const DEFERRING = "deferring.operators();";
  const { uses, off, object } = MARKERS;

  /** What becomes of a division by zero, and of a NaN that is formatted. */
  function outcomes(nest) {
    const attempt = (expression) => {
      try {
        const value = run(nest(`return ${expression};`), { zero: 0, nan: NaN });
        return inspect(value) ? `deferred ${typeof value}` : value;
      } catch (error) {
        if (!(error instanceof DeferredException)) throw error;
        return "raises";
      }
    };
    return [attempt("1 / zero"), attempt("nan.toFixed(1)")];
  }

  test.each([
    [uses, "", Infinity, "raises"],
    [CHECKED, "", "raises", "NaN"],
    [uses + CHECKED, "", "raises", "raises"],
    [CHECKED + uses, "", "raises", "raises"],
    [uses + DEFERRING, "", "deferred number", "raises"],
    [object + uses, "", "deferred function", "raises"],
    [uses, CHECKED, "raises", "raises"],
    [DEFERRING, uses, "deferred number", "raises"],
    [object, DEFERRING, "deferred number", "NaN"],
    [CHECKED + uses, object, "deferred function", "raises"],
    [CHECKED + uses, off, Infinity, "NaN"],
    [object, off, Infinity, "NaN"],
    [CHECKED, off + uses, Infinity, "raises"],
    [CHECKED, uses + off, Infinity, "raises"],
    [off, CHECKED, "raises", "NaN"],
  ])("%s { %s }", (outer, inner, ...expected) => {
    expect(outcomes((body) => `${outer} { ${inner} ${body} }`)).toEqual(expected);
    expect(outcomes((body) => `${outer} return (() => { ${inner} ${body} })();`)).toEqual(expected);
  });

  test("the outer markers hold again after an unchecked block", () => {
    expect(outcomes((body) => `${CHECKED} ${uses} { ${off} } ${body}`)).toEqual(["raises", "raises"]);
  });
});

test("a marker that runs uncompiled throws", () => {
  expect(() => checked.uses()).toThrow(/checked\.uses\(\) has not been compiled/);
  expect(() => unchecked.operators()).toThrow(/unchecked\.operators\(\) has not been compiled/);
  expect(() => deferring.operators({ carrier: "object" })).toThrow(/has not been compiled/);
});

test("snan run finds the birth of a NaN that a use raises, and leaves the object carrier as it is", () => {
  const cwd = projectFolder({
    "main.js": `import { checked, deferring, inspect, unchecked } from "snan";
      checked.uses();
      const share = (a, b) => { ${MARKERS.object} return a / b; };
      const label = (x) => { ${MARKERS.off} return (x / 0).toFixed(1); };
      console.log(typeof share(1, 0), inspect(share(1, 0) ).name, label(1), [3, 1].sort((a, b) => a - b).join());
      const total = {}.price * 2;
      console.log(total.toFixed(2));`,
  });
  const { status, stdout, stderr } = snan(["run", "main.js"], { cwd });
  expect([status, stdout]).toEqual([1, "function DivisionByZero Infinity 1,3\n"]);
  expect(stderr).toMatch(/main\.js:6:/);
  expect(stderr).toMatch(/price is undefined/);
});
