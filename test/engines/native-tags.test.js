// Compiles and runs each expression in the docs' table of functions that lose a tag.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { defineException, inspectAt } from "../../src/core/index.js";
import { root } from "../support/bundle.js";
import { compileC, compileRust, NO_WASI, WASI } from "../support/native.js";

const Tag = defineException("Tag", "tag");
const rows = readFileSync(join(root, "docs/wasm-modules.md"), "utf8")
  .match(/^\| Result \| C \| Rust \|\n.*?\n(.*?)\n\n/ms)[1]
  .split("\n")
  .map((row) => row.split("|").slice(1));
const BY_RESOLUTION = {
  exact: "The same exception",
  kind: "The kind, without the occurrence",
  none: "A NaN with no tag",
};

function resultOf(run) {
  const cell = new Float64Array(1);
  const bits = new BigInt64Array(cell.buffer);
  Tag.deferAt(cell, 0, {});
  try {
    bits[0] = run(bits[0]);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) return "A panic";
    throw error;
  }
  return Number.isNaN(cell[0])
    ? BY_RESOLUTION[inspectAt(cell, 0).resolution]
    : "A number: the NaN is swallowed";
}

function inC(expressions, level) {
  const functions = expressions.map(
    (expression, i) => `__attribute__((export_name("f${i}"))) uint64_t f${i}(uint64_t bits) {
      double x = (snan_f64){.bits = bits}.value; return (snan_f64){.value = ${expression}}.bits; }`,
  );
  const source = ["#include <math.h>", "#include <snan.h>", ...functions].join("\n");
  return compileC({ "user.c": source }, [...WASI, `-O${level}`]);
}

function inRust(expressions, level) {
  const functions = expressions.map(
    (expression, i) => `#[no_mangle] pub extern "C" fn f${i}(bits: u64) -> u64 {
      let x = f64::from_bits(bits); let result = ${expression}; (result as f64).to_bits() }`,
  );
  return compileRust(functions.join("\n"), [`-Copt-level=${level}`]);
}

test.each([
  ["C", 1, inC],
  ["Rust", 2, inRust],
])("the table is right about %s", (_, column, build) => {
  const claims = rows.flatMap((cells) =>
    [...cells[column].matchAll(/`(.*?)`/g)].map(([, expression]) => [expression, cells[0].trim()]),
  );
  const expressions = claims.map(([expression]) => expression);
  const builds = [0, 2].map(
    (level) =>
      new WebAssembly.Instance(new WebAssembly.Module(build(expressions, level)), {
        wasi_snapshot_preview1: NO_WASI,
      }).exports,
  );
  const measured = expressions.map((expression, i) => {
    const [plain, optimised] = builds.map((wasm) => resultOf(wasm[`f${i}`]));
    if (plain === optimised) return [expression, plain];
    return [expression, plain === BY_RESOLUTION.exact ? `${optimised}, once optimised` : [plain, optimised]];
  });
  expect(claims.length).toBeGreaterThan(20);
  expect(measured).toEqual(claims);
});
