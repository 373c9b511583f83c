import { describe, expect, test } from "vitest";
import { defineException, inspect, inspectAt } from "../../../src/core/index.js";
import { origins, traceWasm } from "../../../src/hosts/trace.js";
import { Reader } from "../../../src/trace/wasm/binary/bytes.js";
import { readInstruction } from "../../../src/trace/wasm/binary/instructions.js";
import { compileAssembly, instantiate } from "../../support/compile.js";
import { PLANTED, plantedBirth } from "../../support/planted.js";
import { raised } from "../../support/values.js";
import { assemble } from "../../support/wat.js";

let modules = 0;

function traced(source, imports = {}, options = {}) {
  const name = `module-${modules++}.wasm`;
  const result = traceWasm(typeof source === "string" ? assemble(source) : source, { name, ...options });
  expect(result.warning).toBeUndefined();
  const found = () => origins().origins.filter(({ file }) => file === name);
  return { wasm: instantiate(result.bytes, { ...imports, ...result.imports }), name, found };
}

describe("planted in AssemblyScript", async () => {
  const lines = PLANTED.map(({ name, shape, type, operation, operands }) => {
    const isVector = shape !== type;
    const args = ["a", "b"]
      .slice(0, operands.length)
      .map((x) => (isVector ? `${shape}.replace_lane(${shape}.splat(1), 1, ${x})` : x));
    const call = `${shape}.${operation}(${args})`;
    return `export function ${name}(a: ${type}, b: ${type}): void { store<${type}>(CELL, max<${type}>(${isVector ? `${shape}.extract_lane(${call}, 1)` : call} * 3, 1)); }`;
  });
  const source = ["export const CELL = memory.data(8, 8);", ...lines].join("\n");
  const { bytes, sourceMap } = await compileAssembly(source, [
    "-O3",
    "--runtime",
    "stub",
    "--enable",
    "simd",
    "--sourceMap",
  ]);
  const { wasm } = traced(bytes, {}, { sourceMap });

  test.each(PLANTED.map((planted, i) => ({ ...planted, line: i + 2 })))("$name", (planted) => {
    const details = plantedBirth(wasm, wasm.CELL.value, planted);
    expect(details).toMatchObject({ file: expect.stringMatching(/user\.ts$/), line: planted.line });
  });
});

test("a birth has its offset in the original, and a stack that starts in the module", () => {
  const bytes = assemble(
    '(module (func $inner (param f64) (result f64) (f64.add (f64.const 1) (f64.sqrt (local.get 0)))) (func (export "f") (param f64) (result f64) (call $inner (local.get 0))))',
  );
  const { details, origin } = inspect(traced(bytes).wasm.f(-4));
  expect(details).toMatchObject({
    function: "function 0",
    operation: "f64.sqrt",
    operands: [-4],
    line: null,
    offset: bytes.indexOf(0x9f),
  });
  expect(origin).toMatch(/^.*wasm-function\[0\].*\n.*wasm-function\[1\]/);
});

const KITCHEN = `(module
  (import "env" "base" (global $base i32))
  (import "env" "read" (func $read (result f64)))
  (global $scale (export "scale") (mut f64) (f64.const 2))
  (memory (export "memory") 1) (data (global.get $base) "\\2a")
  (table (export "table") 2 funcref) (elem (global.get $base) $scaled)
  (func $scaled (export "scaled") (param i32 f64) (result f64) (f64.min (f64.mul (local.get 1) (global.get $scale)) (f64.const 99)))
  (func (export "narrow") (param f32) (result f32) (f32.add (local.get 0) (f32.const 1)))
  (func (export "imported") (result f64) (call $read))
  (func (export "moved") (param i64) (result i64)
    (f64.store (i32.const 8) (select (f64.neg (f64.neg (f64.reinterpret_i64 (local.get 0)))) (f64.const 1) (i32.const 1)))
    (i64.load (i32.const 8)))
  (func (export "same") (param f64) (result i64) (i64.reinterpret_f64 (local.get 0)))
  (func (export "signOfNaN") (param f64) (result f64) (f64.copysign (f64.const 1) (f64.div (local.get 0) (local.get 0))))
  (func $trap (export "trap") (param f64) (result i32) (i32.trunc_f64_s (f64.sqrt (local.get 0)))))`;
const env = { base: 1, read: () => "n/a" };
const kitchen = assemble(KITCHEN, { names: true });

test("exports, memory, names, traps and NaNs that are only moved stay the same", () => {
  const observe = (wasm) => [
    Object.entries(wasm).map(([name, value]) => [name, value.name, value.length]),
    [Object.isFrozen(wasm), new Uint8Array(wasm.memory.buffer)[1], wasm.scale.value, wasm.table.get(1)(0, 4)],
    [wasm.moved(0x7ff0000000000123n), wasm.moved(0x7ff8000000000000n), wasm.same(NaN), wasm.signOfNaN(0)],
    raised(() => wasm.trap(-1)).stack.match(/^RuntimeError: .*\n +at trap /)[0],
  ];
  expect(observe(traced(kitchen, { env }).wasm)).toEqual(observe(instantiate(kitchen, { env })));
});

test("a value that becomes NaN on the way in is a birth", () => {
  const { wasm, name } = traced(kitchen, { env });
  const object = {};
  for (const value of [undefined, object, "text"]) {
    expect(inspect(wasm.scaled(0, value)).details).toMatchObject({
      file: name,
      function: "scaled",
      operation: "argument 2",
      operands: [value],
    });
  }
  expect(inspect(wasm.narrow()).message).toBe(`undefined as argument 1 at ${name} in narrow`);
  expect(inspect(wasm.imported()).details).toMatchObject({ function: "env.read", operands: ["n/a"] });
  expect(wasm.scaled(0, "4")).toBe(8);
});

test("a watched export still goes into a table, and links with its type checked", () => {
  const { wasm } = traced(kitchen, { env });
  wasm.table.set(0, wasm.narrow);
  expect(wasm.table.get(0)(1)).toBe(2);
  expect(() => instantiate(kitchen, { env: { ...env, read: wasm.narrow } })).toThrow(WebAssembly.LinkError);
});

test("a tag from JavaScript comes out as itself, cold and hot", () => {
  const { wasm, found } = traced(kitchen, { env });
  const Own = defineException("Own", "own", { stack: false });
  for (let id = 0; id < 200_000; id++) {
    const result = wasm.scaled(0, id % 1000 ? id : Own.defer(id));
    if (id % 1000 === 0) expect(inspectAt(Float64Array.of(result), 0).details).toBe(id);
  }
  expect(found()).toEqual([]);
});

test("a Buffer at an offset works, and a malformed module is left for the engine", () => {
  const view = Buffer.concat([Buffer.from("pad"), kitchen, Buffer.from("pad")]).subarray(3, -3);
  expect(traced(view, { env }).wasm.scaled(0, 3)).toBe(6);
  const broken = traceWasm(kitchen.subarray(0, 100));
  expect(raised(() => instantiate(broken.bytes, {})).message).toBe(
    raised(() => instantiate(kitchen.subarray(0, 100), {})).message,
  );
  expect(() => traceWasm("module.wasm")).toThrow('needs a module\'s bytes, not "module.wasm"');
});

test("what is too large or unknown is declined with a reason", () => {
  expect(traceWasm(new Uint8Array(2 ** 27 + 1))).toMatchObject({
    imports: {},
    warning: "module.wasm runs untraced: it is over 128 MiB",
  });
  const crowded = assemble(
    `(module (func (local ${"f64 ".repeat(50_000)}) (drop (f64.sqrt (local.get 0)))))`,
  );
  expect(traceWasm(crowded)).toMatchObject({
    bytes: crowded,
    warning: expect.stringContaining("once rewritten"),
  });
  expect(() => readInstruction(new Reader(Uint8Array.of(0xfd, 0xb0, 0x02)))).toThrow(
    "unknown instruction, 0xfd 0x130",
  );
});
