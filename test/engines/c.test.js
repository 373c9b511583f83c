import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { traceWasm } from "../../src/hosts/trace.js";
import { instantiate } from "../support/compile.js";
import { KEEP_NAMES } from "../support/native.js";
import { PLANTED, plantedBirth } from "../support/planted.js";
import { output, scratchFolder } from "../support/process.js";

function inC({ name, shape, type, operation, operands }) {
  const scalar = type === "f32" ? "float" : "double";
  const lanes = (x) => `(held_${x} = wasm_${shape}_replace_lane(wasm_${shape}_splat(1), 1, ${x}), held_${x})`;
  const vector = `held = wasm_${shape}_${operation}(${["a", "b"].slice(0, operands.length).map(lanes)}), wasm_${shape}_extract_lane(held, 1)`;
  const plain = { sqrt: `__builtin_sqrt${type === "f32" ? "f" : ""}(a)`, div: "a / b", sub: "a - b" }[
    operation
  ];
  return `__attribute__((export_name("${name}"))) void ${name}(${scalar} a, ${scalar} b) { cell.${type} = (${shape === type ? plain : vector}) * 3; }`;
}

test("faults planted in C are named by function and operands", () => {
  const source = `#include <wasm_simd128.h>
    static volatile v128_t held, held_a, held_b;
    static volatile union { float f32; double f64; } cell;
    __attribute__((export_name("cell"))) volatile void *address(void) { return &cell; }
    ${PLANTED.map(inC).join("\n")}`;
  const cwd = scratchFolder({ "planted.c": source });
  output(
    "clang",
    [
      KEEP_NAMES,
      ..."--target=wasm32 -O2 -msimd128 -nostdlib -Wl,--no-entry -o planted.wasm planted.c".split(" "),
    ],
    { cwd },
  );
  const { bytes, imports } = traceWasm(readFileSync(join(cwd, "planted.wasm")));
  const wasm = instantiate(bytes, imports);
  for (const planted of PLANTED) expect(plantedBirth(wasm, wasm.cell(), planted).offset).toBeGreaterThan(8);
});
