// `checked.uses({ strict: true })`, and the text that a guard writes under any marker.
import { describe, expect, test } from "vitest";
import { defineException, isException } from "../../../src/core/index.js";
import { traceSource } from "../../../src/hosts/trace.js";
import { raised } from "../../support/values.js";
import { compile, evaluate, heat, MARKERS } from "../marked.js";

const Unset = defineException("Unset", "read before init()", { stack: false });
const PRELUDE = `const same = (value) => value, list = (...values) => values, floats = new Float64Array(2),
  shop = { currency: "$" }, log = [];`;
const source = (marker, body) => `${marker} ${PRELUDE} return function (x, y) { ${body} };`;
const marked = (marker, body) => evaluate(compile(source(marker, body)), { isException });
const bare = (body) => evaluate(source("", body), { isException });

const CONDITIONS = [
  "if (x) return 1;",
  "if (same(x)) return 1;",
  "if (shop && x) return 1;",
  "if (!shop || x) return 1;",
  "if (null ?? x) return 1;",
  "if (shop ? x : 0) return 1;",
  "if ((same(0), x)) return 1;",
  "while (x) return 1;",
  "do {} while (!x && log.push(1) < 2);",
  "for (; x; ) return 1;",
  "return x ? 1 : 2;",
  "return !x;",
  "return x && 1;",
  "return x || 1;",
  "return Boolean(x);",
  "return ({ x })?.x || 1;",
  "return (x ||= 1);",
  "shop.limit = x; return (shop.limit &&= 2);",
  "floats[0] = x ? 1 : 2;",
  "return list(x).filter(Boolean).length;",
  "return list({ x }).some((row) => row.x);",
  "return ((value = x ? 1 : 2) => value)();",
];

describe.each([
  ["alone", MARKERS.strict],
  ["beside checked.operators()", `checked.operators(); ${MARKERS.strict}`],
])("strict, %s", (_name, marker) => {
  test.each(CONDITIONS)("%s", (body) => {
    const use = marked(marker, body);
    expect(raised(() => use(Unset.defer()))).toBeInstanceOf(Unset);
    expect(heat(use, 1)).toEqual(bare(body)(1));
    expect(raised(() => use(Unset.defer()))).toBeInstanceOf(Unset);
    expect(raised(() => use(Unset.deferObject()))).toBeInstanceOf(Unset);
    for (const sound of [NaN, 0, "", () => 1, undefined]) expect(use(sound)).toEqual(bare(body)(sound));
    expect(marked(MARKERS.uses, body)(Unset.defer())).toEqual(bare(body)(NaN));
  });

  test.each([
    "return shop.currency + x;",
    "return x + shop.currency;",
    "return shop.currency + x * 2;",
    "floats[1] = x; return same(shop).currency + floats[1];",
    "shop.currency += x;",
  ])("%s", (body) => {
    const use = marked(marker, body);
    expect(heat(use, 1)).toEqual(bare(body)(1));
    expect(raised(() => use(Unset.defer()))).toBeInstanceOf(Unset);
    expect(raised(() => use(NaN)).name).toBe("UntaggedNaN");
  });
});

test.each(["return x === 1;", "return (x ?? 1) === x;", "return (shop && x) === x;", "return typeof x;"])(
  "strict leaves %s safe",
  (body) => {
    for (const value of [Unset.defer(), Unset.deferObject()])
      expect(marked(MARKERS.strict, body)(value)).toBe(bare(body)(value));
  },
);

test("a logical assignment still names its function", () => {
  expect(marked(MARKERS.strict, "x ||= () => 1; return x.name;")()).toBe("x");
});

test("an inner marker stays strict unless it says otherwise", () => {
  const inner = (marker) => marked(MARKERS.strict, `${marker} return !x;`);
  expect(raised(() => inner(MARKERS.uses)(Unset.defer()))).toBeInstanceOf(Unset);
  expect(inner("checked.uses({ strict: !1 });")(Unset.defer())).toBe(true);
  expect(inner(MARKERS.off)(Unset.defer())).toBe(true);
  expect(() => inner("checked.uses({ strict: y });")).toThrow("but { strict: true }, written out in place");
});

test("a NaN that the tracer has tagged stays falsy", () => {
  const code = compile(`${MARKERS.strict} return (text) => Number.parseFloat(text) || 0;`);
  expect(evaluate(traceSource(code, "form.js").code)("")).toBe(0);
});

describe.each([
  MARKERS.uses,
  MARKERS.strict,
  "checked.operators();",
  "deferring.operators();",
  MARKERS.object,
])("under %s", (marker) => {
  const outcome = (use) => {
    try {
      return use(Unset.defer(), Unset.defer());
    } catch (error) {
      return error instanceof Unset ? "raised" : error.message;
    }
  };

  test.each([
    'throw new RangeError("bad " + x);',
    `throw new Error(\`bad \${x} and \${list(y).map((one) => \`\${one}\`)}\`);`,
    "throw new Error(shop.currency + x + JSON.stringify({ x }) + x.toFixed(2) + String(y));",
    `if (Number.isNaN(x)) return \`ignored \${x}\`;`,
    'if (!Number.isFinite(x) || x < 0) return "ignored " + x;',
    'if (isFinite(x)) return 1; else return "ignored " + x;',
    'if (Number.isFinite(x)) return 1; return "ignored " + x;',
    "return isException(x) ? shop.currency + x : 1;",
    "return isNaN(x) && String(x) + x.toFixed(1) + JSON.stringify({ x, shop });",
    'shop.total = x; if (isNaN(shop.total)) { log.push("was " + shop.total); shop.total = 0; } return log;',
  ])("a guard keeps its words: %s", (body) => {
    expect(outcome(marked(marker, body))).toEqual(outcome(bare(body)));
  });

  test.each([
    'if (Number.isNaN(x)) return "other " + y;',
    'if (Number.isNaN(x)) log.push(1); return "after " + x;',
    'if (Number.isFinite(x) || shop) return "forced " + x;',
    'if (Number.isNaN(x)) { x = y; return "changed " + x; }',
    'if (Number.isNaN(x)) return ((x) => "shadowed " + x)(y);',
    "if (Number.isNaN(x)) return x < 1;",
    "throw new Error(String(x | 0));",
  ])("a guard does not excuse: %s", (body) => {
    expect(outcome(marked(marker, body))).toBe("raised");
  });
});
