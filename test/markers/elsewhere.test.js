// Marked code, where its text has been sent to another realm, minified, or run through another compiler first.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { UntaggedNaN } from "../../src/core/index.js";
import { compileOperators } from "../../src/markers/compile.js";
import { raised } from "../support/values.js";
import { compileBySetting, evaluate } from "./marked.js";

const SETTINGS = [{}, { isStrict: true }, { isStrict: true, warns: true }];

test.each([
  "xs.sort((a, b) => a - b).join() + xs.toSorted().toString()",
  "JSON.stringify({ xs }, null, xs[0])",
  "`${xs} ${xs[0]} ${{}}` + xs + xs.length + null",
  "xs.filter((x) => x).map(String).some(Boolean) && (() => 1) ? 'yes' : 'no'",
  "[Math.max(...xs), Math.hypot(1, ...xs), String.fromCharCode(...xs), xs[0] ** xs[1], xs[0] | 1]",
  "[new Uint8Array(xs), Int32Array.from(xs, (x) => x), 'ab'.replace('a', () => xs[0])]",
  "((ints, floats) => { [ints[0]] = xs; for (let i = 0; i < 2; i++) floats[i] = xs[i] * 2; ints[1] = floats[1]; return [ints, floats]; })(new Int8Array(2), new Float64Array(2))",
])("%s runs with healthy values where its text is sent", (expression) => {
  const resultOf = (task) => JSON.stringify(runInNewContext(`(${task})([2, 1])`));
  const source = `return (xs) => ${expression};`;
  for (const setting of SETTINGS) {
    const code = compileBySetting(source, setting);
    const minified = transformSync(`result.task = (() => { ${code} })()`, { minify: true }).code;
    const result = {};
    evaluate(minified, { result });
    for (const task of [evaluate(code), result.task]) expect(resultOf(task)).toBe(resultOf(evaluate(source)));
  }
});

test.each([
  "export const a = () => /* @__PURE__ */ make(x < y);",
  "export const a = [/* @__PURE__ */ make(), /*#__PURE__*/ new Thing().size() > 1];",
  "export const a = `${/* @__PURE__ */ make()}` + /* @__PURE__ */ list.join();",
  "/* @__NO_SIDE_EFFECTS__ */ export function make(x) { return x > y; }",
])("each annotation stays on its expression in %s", (source) => {
  const annotated = (code) => [...code.matchAll(/__ *\*\/ *([\w.]+)/g)].map(([, next]) => next);
  const { code } = compileOperators(source, "a.js", undefined, { isStrict: true, isEsm: true });
  expect(annotated(code)).toEqual(annotated(source));
});

test("a callback keeps its name, and a list is searched after a long text", () => {
  const run = (source) => evaluate(compileBySetting(source, { isStrict: true }));
  const frameOf =
    "let frame; [1].some(() => { frame = new Error().stack.split('\\n')[1]; }); return frame.replace(/:\\d+:\\d+/, '');";
  expect(run(frameOf)).toBe(evaluate(frameOf));
  expect(raised(() => run("const csv = { text: 'x'.repeat(5000) }; csv.text += [1, [NaN]];"))).toBeInstanceOf(
    UntaggedNaN,
  );
});

test("appending a list does not read the text so far", () => {
  const includes = [];
  const { includes: original } = String.prototype;
  String.prototype.includes = function (...args) {
    includes.push(this.length);
    return original.apply(this, args);
  };
  try {
    const code = "const csv = { text: '' }; for (let i = 0; i < 5000; i++) csv.text += [i, 2];";
    const compiled = compileBySetting(code, { isStrict: true });
    includes.length = 0;
    evaluate(compiled);
  } finally {
    String.prototype.includes = original;
  }
  expect(Math.max(...includes)).toBeLessThan(2000);
});
