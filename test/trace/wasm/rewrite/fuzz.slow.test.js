import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineException, inspectAt } from "../../../../src/core/index.js";
import { origins, traceWasm } from "../../../../src/hosts/trace.js";
import { instantiate } from "../../../support/compile.js";
import { output, scratchFolder } from "../../../support/process.js";
import { assemble } from "../../../support/wat.js";

test("generated expressions give the same bits, and every NaN has a birth", () => {
  const { expression } = fc.letrec((tie) => {
    const e = tie("expression");
    const form = (build, ...parts) => fc.tuple(...parts).map((texts) => build(...texts));
    const binary = fc.constantFrom("add", "sub", "mul", "div", "min", "max");
    return {
      expression: fc.oneof(
        { maxDepth: 6, depthSize: "xlarge" },
        fc.constantFrom(
          "(local.get 0)",
          "(local.get 1)",
          "(f64.const 0)",
          "(f64.const -2.5)",
          "(f64.const inf)",
          "(global.get 0)",
        ),
        { weight: 5, arbitrary: form((op, a, b) => `(f64.${op} ${a} ${b})`, binary, e, e) },
        form((op, a) => `(f64.${op} ${a})`, fc.constantFrom("sqrt", "neg", "abs", "floor"), e),
        { weight: 3, arbitrary: form((local, a) => `(local.tee ${local} ${a})`, fc.nat(1), e) },
        form((a, b) => `${a} (local.set 0 ${b})`, e, e),
        form((a, b) => `(call $first ${a} ${b})`, e, e),
        form((a, b) => `${a} (global.set 0 ${b})`, e, e),
        form((a, b) => `(select ${a} ${b} (f64.lt (local.get 0) (local.get 1)))`, e, e),
        form(
          (a, b) => `(block (result f64) ${a} (br_if 0 (f64.gt (local.get 0) (f64.const 0))) ${b} (f64.add))`,
          e,
          e,
        ),
        form(
          (op, a, b) =>
            `(f64x2.extract_lane 1 (f64x2.${op} (f64x2.splat ${a}) (f64x2.sqrt (f64x2.splat ${b}))))`,
          binary,
          e,
          e,
        ),
      ),
    };
  });
  const operand = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, 1, -1, Infinity));
  const seen = new Set();
  let runs = 0;
  fc.assert(
    fc.property(expression, operand, operand, (text, x, y) => {
      const bytes = assemble(`(module (memory (export "memory") 1) (global (mut f64) (f64.const 3))
        (func $first (param f64 f64) (result f64) (local.get 0))
        (func (export "f") (param f64 f64) (f64.store (i32.const 0) (block (result f64) ${text}))
          (f64.store (i32.const 8) (local.get 0)) (f64.store (i32.const 16) (local.get 1))))`);
      const [plain, traced] = [
        { bytes, imports: {} },
        traceWasm(bytes, { name: `scalar-${runs++}.wasm` }),
      ].map((version) => {
        const { f, memory } = instantiate(version.bytes, version.imports);
        f(x, y);
        return new Float64Array(memory.buffer, 0, 3);
      });
      seen.add(Number.isNaN(plain[0]));
      for (const i of plain.keys()) {
        if (Number.isNaN(plain[i])) {
          const { name, details } = inspectAt(traced, i);
          expect([name, details.operands.some(Number.isNaN)]).toEqual(["TracedNaN", false]);
        } else {
          expect(traced[i]).toBe(plain[i]);
        }
      }
    }),
    { numRuns: 1000 },
  );
  expect(seen.size).toBe(2);
});

test.each([
  ["f32x4", Float32Array],
  ["f64x2", Float64Array],
])("generated %s expressions keep each lane's tag, and count each birth", (shape, Lanes) => {
  const width = 16 / Lanes.BYTES_PER_ELEMENT;
  const round = width === 4 ? Math.fround : (x) => x;
  const OPERATIONS = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: (a, b) => a / b,
    min: Math.min,
  };
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 3, depthSize: "xlarge" }, fc.nat(2), {
      weight: 4,
      arbitrary: fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), tie("tree"), tie("tree")),
    }),
  }));
  const textOf = (node) =>
    Array.isArray(node)
      ? `(${shape}.${node[0]} ${textOf(node[1])} ${textOf(node[2])})`
      : `(v128.load (i32.const ${16 * node}))`;
  const Planted = defineException(`Planted${shape}`, ({ index }) => `input ${index}`);
  const inputs = fc.array(fc.constantFrom(0, 1, -2, Infinity, "tagged"), {
    minLength: 3 * width,
    maxLength: 3 * width,
  });
  const expectedCounts = {};
  let runs = 0;
  fc.assert(
    fc.property(tree, inputs, (root, values) => {
      const name = `${shape}-${runs++}.wasm`;
      const source = `(module (memory (export "memory") 1) (func (export "f") (v128.store (i32.const 48) ${textOf(root)})))`;
      const { bytes, imports } = traceWasm(assemble(source), { name });
      const { f, memory } = instantiate(bytes, imports);
      const lanes = new Lanes(memory.buffer, 0, 4 * width);
      for (const [index, value] of values.entries()) {
        if (value === "tagged") Planted.deferAt(lanes, index, { index });
        else lanes[index] = value;
      }
      f();
      let births = 0;
      for (let lane = 0; lane < width; lane++) {
        const causes = [];
        function evaluate(node) {
          if (!Array.isArray(node)) {
            if (values[node * width + lane] === "tagged") causes.push(node * width + lane);
            return Number(values[node * width + lane]);
          }
          const operands = [evaluate(node[1]), evaluate(node[2])];
          const value = round(OPERATIONS[node[0]](...operands));
          if (Number.isNaN(value) && !operands.some(Number.isNaN)) {
            causes.push(`${shape}.${node[0]}`);
            births++;
          }
          return value;
        }
        const expected = evaluate(root);
        if (Number.isNaN(expected)) {
          const { details } = inspectAt(lanes, 3 * width + lane);
          expect(causes).toContain(details.index ?? details.operation);
        } else {
          expect(lanes[3 * width + lane]).toBe(expected);
        }
      }
      if (births > 0) expectedCounts[name] = births;
    }),
    { numRuns: 150 },
  );
  const counts = {};
  for (const { file, count } of origins().origins)
    if (file.startsWith(shape)) counts[file] = (counts[file] ?? 0) + count;
  expect(counts).toEqual(expectedCounts);
});

test("a damaged module never crashes the rewriter, and a valid one stays valid", () => {
  const samples = ["kernels", "core", "survey"].map((name) => readFileSync(`build/${name}.wasm`));
  let rewritten = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 2 }),
      (sample, changes) => {
        const damaged = Uint8Array.from(sample);
        for (const [position, value] of changes) damaged[position % damaged.length] = value;
        const { bytes, warning } = traceWasm(damaged);
        expect([WebAssembly.validate(bytes), warning]).toEqual([WebAssembly.validate(damaged), undefined]);
        if (bytes.length > damaged.length) rewritten++;
      },
    ),
    { numRuns: 5000 },
  );
  expect(rewritten).toBeGreaterThan(100);
});

test.each(
  fc.sample(
    fc.uint8Array({ minLength: 40_000, maxLength: 40_000 }).map((bytes) => [bytes]),
    { numRuns: 4, unbiased: true },
  ),
)("Binaryen's random module %# is rewritten and valid", (entropy) => {
  const folder = scratchFolder({ entropy });
  const features =
    "simd threads bulk-memory sign-ext nontrapping-float-to-int multivalue tail-call mutable-globals".split(
      " ",
    );
  const flags = [
    ...features.map((name) => `--enable-${name}`),
    "-ttf",
    join(folder, "entropy"),
    "-o",
    join(folder, "random.wasm"),
  ];
  output(process.execPath, ["node_modules/binaryen/bin/wasm-opt", ...flags]);
  const original = readFileSync(join(folder, "random.wasm"));
  const { bytes, warning } = traceWasm(original);
  expect([warning, WebAssembly.validate(bytes), bytes.length > original.length]).toEqual([
    undefined,
    true,
    true,
  ]);
});
