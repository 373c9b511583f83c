import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedFiles } from "../../scripts/generate.js";
import { OPERATIONS } from "../../src/wasm/operations.js";
import { root } from "../support/bundle.js";

const read = (file) => readFileSync(join(root, file), "utf8");

// Compiled modules hold these numbers. Add to the end at each release, and change nothing else.
const RELEASED =
  `unwrap add sub mul div rem pow atan2 hypot min max copySign imul lt le gt ge compare clamp neg
  toInt32 clz32 fround f16round abs acos acosh asin asinh atan atanh cbrt ceil cos cosh exp expm1 floor log log10
  log1p log2 round sign sin sinh sqrt tan tanh trunc`.split(/\s+/);

test("each released operation keeps its number", () => {
  expect(OPERATIONS.slice(0, RELEASED.length)).toEqual(RELEASED);
});

test("every list is as `npm run generate` writes it", () => {
  for (const [path, text] of generatedFiles()) expect(readFileSync(path, "utf8"), path).toBe(text);
});

test("the crate has the package's version", () => {
  expect(read("rust/Cargo.toml")).toContain(`\nversion = "${JSON.parse(read("package.json")).version}"`);
});
