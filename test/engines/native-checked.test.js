import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, defineException } from "../../src/core/index.js";
import { link } from "../../src/wasm/index.js";
import { isBinary, OPERATIONS } from "../../src/wasm/operations.js";
import { BARE, compileC, compileRust, NO_WASI, snakeCase, WASI } from "../support/native.js";

const Tag = defineException("Tag", "tag");
const helpers = OPERATIONS.slice(1);
const arityOf = (name) => (name === "clamp" ? 3 : 1 + isBinary(OPERATIONS.indexOf(name)));
const operandsOf = (name) => ["a", "b", "c"].slice(0, arityOf(name));
const TYPES = [
  { type: "f64", c: "double", suffix: "", defer: "defer", round: (x) => x, error: 2 ** -49 },
  { type: "f32", c: "float", suffix: "f", defer: "defer32", round: Math.fround, error: 2 ** -23 },
];
const APPROXIMATE = /^(a?(sin|cos|tan)h?|atan2|pow|hypot|cbrt|exp.*|log.*)$/;
const forEach = (write) => TYPES.flatMap((type) => helpers.map((name) => write(name, type))).join("\n");

// Each bit of `tags` replaces one operand by an exception.
const C = `#include <snan.h>
  ${forEach(
    (name, { type, c, suffix, defer }) => `__attribute__((export_name("${name}_${type}")))
    double ${name}_${type}(int tags, ${operandsOf(name).map((x) => `${c} ${x}`)}) {
      return snan_${snakeCase(name)}${suffix}(${operandsOf(name).map((x, i) => `tags & ${1 << i} ? snan_${defer}(1, ${i}, 0) : ${x}`)}); }`,
  )}\n`;
const RUST = forEach(
  (name, { type, defer }) => `#[no_mangle]
    pub extern "C" fn ${name}_${type}(tags: i32, ${operandsOf(name).map((x) => `${x}: ${type}`)}) -> f64 {
      snan::checked::${snakeCase(name)}(${operandsOf(name).map((x, i) => `if tags & ${1 << i} != 0 { snan::${defer}(1, ${i}.0, 0.0) } else { ${x} }`)})
      ${/^[lg][te]$/.test(name) ? "as i32" : ""} as f64 }`,
);
const NO_STD = "#![no_std] #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";
const EDGES = [
  0,
  0.5,
  0.49999999999999994,
  1,
  1.5,
  2,
  2.5,
  2049,
  65519,
  65520,
  2 ** -25,
  2 ** 31,
  2 ** 32 + 5,
]
  .concat(2 ** 52 + 1, 1e30, 5e-324, Number.MAX_VALUE, Infinity)
  .flatMap((x) => [x, -x]);

function outcome(run) {
  try {
    return { value: Number(run()) };
  } catch ({ name, details, operation }) {
    return { name, details, operation };
  }
}

describe.each([
  ["C with wasi-libc", () => compileC({ "user.c": C }, [...WASI, "-O2", "-std=c99", "-pedantic"])],
  ["C++ at -O0", () => compileC({ "user.cc": C }, [...WASI, "-O0", "-pedantic"])],
  ["Rust", () => compileRust(RUST, ["-O"])],
  ["Rust on WASI", () => compileRust(RUST, ["-O", "--target", "wasm32-wasi"])],
  ["Rust without std, unoptimised", () => compileRust(NO_STD + RUST, [])],
])("%s", (_, build) => {
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(build()), {
    snan: link({ 1: { kind: Tag, fields: ["position"] } }),
    wasi_snapshot_preview1: NO_WASI,
  }).exports;

  describe.each(TYPES)("$type", ({ type, round, error }) => {
    function expectSame(name, wide) {
      const operands = wide.slice(0, arityOf(name)).map(round);
      let expected = outcome(() => checked[name](...operands));
      if (Number.isFinite(expected.value) && name !== "toInt32") {
        expected = Number.isFinite(round(expected.value))
          ? { value: round(expected.value) }
          : { name: "Overflow", details: { operation: name, operands }, operation: name };
      }
      const actual = outcome(() => wasm[`${name}_${type}`](0, ...operands));
      // Two maths libraries may differ in the last places.
      const gap = Math.abs(actual.value - expected.value);
      if (APPROXIMATE.test(name) && gap > 0 && gap / Math.abs(expected.value) <= error) return;
      expect(actual, `${name}(${operands})`).toEqual(expected);
    }

    test.each(helpers)("%s is as in TypeScript", (name) => {
      for (const a of EDGES) for (const b of arityOf(name) > 1 ? EDGES : [0]) expectSame(name, [a, b, 2]);
      const operand = fc.oneof(
        fc.double({ noNaN: true }),
        fc.float({ noNaN: true }),
        fc.integer().map((x) => x / 2 ** 29),
      );
      fc.assert(
        fc.property(fc.tuple(operand, operand, operand), (operands) => expectSame(name, operands)),
        { numRuns: 200 },
      );
      for (let tags = 1; tags < 2 ** arityOf(name); tags++) {
        for (const other of [0, 1, Infinity]) {
          expect(outcome(() => wasm[`${name}_${type}`](tags, other, other, other))).toEqual({
            name: "Tag",
            details: { position: Math.log2(tags & -tags) },
            operation: name,
          });
        }
      }
    });
  });
});

test("only the operations that call libm need it", () => {
  const withLibm = (name) => name === "rem" || APPROXIMATE.test(name);
  const calls = helpers
    .filter((name) => !withLibm(name))
    .map((name) => `snan_${snakeCase(name)}(${operandsOf(name).map(() => "x")})`);
  const build = (sum) =>
    compileC(
      {
        "user.c": `#include <snan.h>\n__attribute__((export_name("f"))) double f(double x) { return ${sum}; }`,
      },
      BARE,
    );
  const modules = WebAssembly.Module.imports(new WebAssembly.Module(build(calls.join("+"))));
  expect(new Set(modules.map(({ module }) => module))).toEqual(new Set(["snan"]));
  expect(() => build("snan_sin(x)")).toThrow("undefined symbol: sin");
});

test("the header refuses -ffast-math", () => {
  expect(() => compileC({ "user.c": "#include <snan.h>" }, [...BARE, "-ffast-math"])).toThrow(
    "-fno-finite-math-only",
  );
});
