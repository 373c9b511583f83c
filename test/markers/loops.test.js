// A simple loop is written twice, once for float arrays. Both copies act as the bare loop does.
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineException, inspectAt, UntaggedNaN } from "../../src/core/index.js";
import { compileOperators } from "../../src/markers/compile.js";
import { raised } from "../support/values.js";
import { compileBySetting, evaluate } from "./marked.js";

const STATEMENTS = [
  "out[i] = a[i] * 2",
  "out[i] += Math.max(a[i], 1) // a comment",
  "if (a[i] > 1) continue\nelse other[i] = -a[i]",
  "const k = i /* the\nindex */ + 0\nout[k] = a[k] / 4",
  "var last = out[i] = i ? a[i] + 1 : 0.5",
  "if (!a[i]) break",
  "other[i] = out[i]",
  "other = out",
];
const LOOPS = [
  "for (let i = 0; i < n; i++) {\n#\n}",
  "let i = n\nif (n) while (i--) {\n#\n} else n = 1",
  "rows: for (var i = 0; i < n; i++) { #\ncontinue rows }",
];
const arrays = fc.constantFrom(Float64Array, Float32Array, Int32Array, Array);

test("a loop gives the bare results, whatever its arrays are", () => {
  const bodies = fc.uniqueArray(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.constantFrom(...LOOPS),
      bodies,
      arrays,
      arrays,
      fc.boolean(),
      (loop, body, Out, Other, isStrict) => {
        const source = `return function (a, out, other, n) {\n${loop.replace("#", body.join("\n"))}\nreturn [out, other] }`;
        const code = compileBySetting(source, { isStrict });
        const resultOf = (text) =>
          evaluate(text)([0.5, 3, 0, 1], Out.of(1, 2, 3, 4), Other.of(5, 6, 7, 8), 4);
        expect(resultOf(code)).toEqual(resultOf(source));
        expect(code.split("\n")).toHaveLength(source.split("\n").length);
      },
    ),
    { numRuns: 300 },
  );
});

const SCALE = "return (out, x, k) => {\nfor (let i = 0; i < 2; i++)\nout[i + k] = x * 2; return out; }";

test("the copy keeps a NaN's tag and its other checks, and an integer array still raises", () => {
  const code = compileBySetting(SCALE, {});
  expect(code).toContain("takesNaN");
  const [scale, Own] = [evaluate(code), defineException("Own", "own")];
  expect(inspectAt(scale(new Float64Array(2), Own.defer(7), 0), 1).details).toBe(7);
  expect(raised(() => scale(new Float64Array(2), 1, NaN))).toBeInstanceOf(UntaggedNaN);
  expect(raised(() => scale(new Int32Array(2), Own.defer(), 0))).toBeInstanceOf(Own);
});

test.each(["isWatched", "hasNoMap"])("there is no copy that a tool would count or misplace: %s", (flag) => {
  const { code } = compileOperators(SCALE, "a.js", { inputMap: () => undefined, [flag]: true }, {});
  expect(code.match(/for \(/g)).toHaveLength(1);
});
