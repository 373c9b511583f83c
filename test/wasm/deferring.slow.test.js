// `deferring` in AssemblyScript is compared with TypeScript's, and each lane of a vector with a scalar.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deferring as onArrays } from "../../src/array/index.js";
import { defineException, inspectAt } from "../../src/core/index.js";
import Markers from "../../src/hosts/asc/index.js";
import { link } from "../../src/wasm/index.js";
import { isBinary, OPERATIONS } from "../../src/wasm/operations.js";
import { compileAssembly, instantiate } from "../support/compile.js";

const Missing = defineException("Missing", "missing", { stack: false });
const helpers = OPERATIONS.filter((name) => !/^(unwrap|[lg][te]|compare|toInt32)$/.test(name));
const arityOf = (name) => (name === "clamp" ? 3 : 1 + isBinary(OPERATIONS.indexOf(name)));
/** For any other, the two maths libraries may differ in the last place. */
const EXACT =
  /^(add|sub|mul|div|rem|min|max|copySign|imul|clamp|neg|clz32|f(16)?round|abs|ceil|floor|round|sign|sqrt|trunc)$/;

const SLOT = 16;
const [A, B, C, OUT] = [0, 1, 2, 3];

/** Each body reads `a`, `b` and `c` of the type `T` at an offset, and its value is stored at that offset. */
async function load(Type, bodies) {
  const functions = bodies.map(([T, marker, code, stored = T], i) => {
    const operands = ["a", "b", "c"].map((name, slot) => `${name} = load<${T}>(DATA + at, ${SLOT * slot})`);
    return `export function run${i}(at: usize): void { ${marker} const ${operands}; store<${stored}>(DATA + at, ${code}, ${SLOT * OUT}); }`;
  });
  const source = `import { checked, deferring } from "snan/assembly"; export const DATA = memory.data(64, 16); ${functions.join("\n")}`;
  const wasm = instantiate((await compileAssembly(source, ["-O2", "--enable", "simd"], [Markers])).bytes, {
    snan: link(),
  });
  const lanes = SLOT / Type.BYTES_PER_ELEMENT;
  const slots = [A, B, C, OUT].map(
    (slot) => new Type(wasm.memory.buffer, wasm.DATA.value + SLOT * slot, lanes),
  );
  function fill(operands) {
    for (const [i, operand] of operands.entries()) {
      const [array, lane] = [slots[i % OUT], Math.floor(i / OUT)];
      if (operand === "missing") Missing.deferAt(array, lane, i);
      else array[lane] = operand;
    }
  }
  return { slots, fill, run: (i, lane = 0) => wasm[`run${i}`](lane * Type.BYTES_PER_ELEMENT) };
}

const bitsAt = (array, i) => Buffer.from(array.slice(i, i + 1).buffer).toString("hex");

/** A new failure has a payload of its own each time, so it is told by its kind and details. */
function storyAt(array, i) {
  const exception = inspectAt(array, i);
  const isNew = exception?.details?.operation !== undefined;
  return isNew ? { name: exception.name, ...exception.details } : bitsAt(array, i);
}

function outcome(run) {
  try {
    return run();
  } catch ({ name, details, operation }) {
    return { thrown: name, details, operation };
  }
}

describe.each([
  ["f64", Float64Array, "f64x2", "Math"],
  ["f32", Float32Array, "f32x4", "Mathf"],
])("on %s", (T, Type, shape, math) => {
  const edge = fc.constantFrom(0, -0, 1, -1, 0.5, -65519, 3e38, 1e300, Infinity, -Infinity, NaN, "missing");
  const operand = fc.oneof(fc.double({ noNaN: true }), fc.float({ noNaN: true }), edge, edge);
  const operands = (count) => fc.array(operand, { minLength: count, maxLength: count });

  describe("a helper", async () => {
    const call = (name) => `deferring.${name}(${["a", "b", "c"].slice(0, arityOf(name))})`;
    const { slots, fill, run } = await load(
      Type,
      helpers.map((name) => [T, "", call(name)]),
    );

    test.each(helpers)("%s gives TypeScript's bits and exceptions", (name) => {
      const helper = onArrays[{ min: "minimum", max: "maximum" }[name] ?? name];
      fc.assert(
        fc.property(operands(3), (given) => {
          fill(given);
          const out = new Type(1);
          const expected = outcome(() =>
            storyAt(helper(...slots.slice(0, arityOf(name)).map((slot) => slot.slice(0, 1)), out), 0),
          );
          const actual = outcome(() => run(helpers.indexOf(name)) ?? storyAt(slots[OUT], 0));
          if (EXACT.test(name) || !Number.isFinite(out[0])) expect(actual).toEqual(expected);
          else expect(Math.abs(slots[OUT][0] - out[0])).toBeLessThanOrEqual(Math.abs(out[0]) * 1e-6 + 1e-44);
        }),
      );
    });
  });

  test("a marked formula is its helpers, step by step", async () => {
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(...["a", "b", "c"].map((name) => [name, name])),
        tie("binary"),
        tie("binary"),
        tie("call"),
      ),
      binary: fc
        .tuple(
          fc.constantFrom(["+", "add"], ["-", "sub"], ["*", "mul"], ["/", "div"], ["%", "rem"]),
          tie("formula"),
          tie("formula"),
        )
        .map(([[sign, name], x, y]) => [`(${x[0]} ${sign} ${y[0]})`, `deferring.${name}(${x[1]}, ${y[1]})`]),
      call: fc.tuple(fc.nat(3), tie("formula"), tie("formula")).map(
        ([i, x, y]) =>
          [
            [`(-${x[0]})`, `deferring.neg(${x[1]})`],
            [`sqrt(${x[0]})`, `deferring.sqrt(${x[1]})`],
            [`${math}.max(${x[0]}, ${y[0]})`, `deferring.max(${x[1]}, ${y[1]})`],
            [`${math}.pow(${x[0]}, 0)`, `deferring.pow<${T}>(${x[1]}, 0)`],
          ][i],
      ),
    }));
    const formulas = fc.sample(formula, 40);
    const { slots, fill, run } = await load(
      Type,
      formulas.flatMap(([plain, helped]) => [
        [T, "deferring.operators();", plain],
        [T, "", helped],
      ]),
    );
    fc.assert(
      fc.property(operands(3), (given) => {
        fill(given);
        for (const [i, [plain]] of formulas.entries()) {
          const [actual, expected] = [2 * i, 2 * i + 1].map((index) => run(index) ?? storyAt(slots[OUT], 0));
          expect(actual, plain).toEqual(expected);
        }
      }),
    );
  });

  describe.each(["checked.uses();", "checked.operators();", "deferring.operators();"])(
    "under %s",
    async (marker) => {
      const isNarrow = T === "f32";
      const mask = (test) => `${test} ? <${isNarrow ? "i32" : "i64"}>-1 : 0`;
      const PAIRS = [
        ...Object.entries({ add: "+", sub: "-", mul: "*", div: "/" }).map(([name, sign]) => [
          `${shape}.${name}(a, b)`,
          `a ${sign} b`,
        ]),
        ...Object.entries({ lt: "<", le: "<=", gt: ">", ge: ">=", eq: "==" }).map(([name, sign]) => [
          `${shape}.${name}(a, b)`,
          mask(`a ${sign} b`),
        ]),
        ...["abs", "sqrt", "ceil", "floor", "trunc", "nearest"].map((name) => [
          `${shape}.${name}(a)`,
          `${name}(a)`,
        ]),
        ...["min", "max"].map((name) => [`${shape}.${name}(a, b)`, `${name}(a, b)`]),
        [`${shape}.neg(a)`, "-a"],
        [`${shape}.pmin(a, b)`, "a == b ? a : min(a, b)"],
        [`v128.pmax<${T}>(a, b)`, "a == b ? a : max(a, b)"],
        [`v128.lt<${T}>(a, b)`, mask("a < b")],
        ...(isNarrow
          ? ["i32x4.trunc_sat_f32x4_s(a)", "v128.trunc_sat<i32>(a)"]
          : ["i64x2.extend_low_i32x4_s(i32x4.trunc_sat_f64x2_s_zero(a))"]
        ).map((code) => [code, isNarrow ? "<i32>a" : "<i64>(<i32>a)"]),
      ];
      const { slots, fill, run } = await load(
        Type,
        PAIRS.flatMap(([vector, scalar]) => [
          ["v128", marker, vector],
          [T, marker, scalar, /<i\d/.test(scalar) ? T.replace("f", "i") : T],
        ]),
      );
      const lanes = [...slots[OUT].keys()];
      // Bare arithmetic may hand on either NaN, and gives a new one any sign.
      const isBare = (code) =>
        marker === "checked.uses();" && /add|sub|mul|div|sqrt|ceil|floor|\.trunc\(|nearest/.test(code);

      test.each(PAIRS.map(([vector], i) => [vector, i]))("each lane of %s acts as a scalar", (code, i) => {
        const stories = () =>
          lanes.map((lane) =>
            isBare(code) && Number.isNaN(slots[OUT][lane]) ? "NaN" : storyAt(slots[OUT], lane),
          );
        fc.assert(
          fc.property(operands(OUT * lanes.length), (given) => {
            fill(given);
            const actual = outcome(() => run(2 * i) ?? stories());
            const expected = outcome(() => {
              for (const lane of lanes) run(2 * i + 1, lane);
              return stories();
            });
            expect(actual).toEqual(expected);
          }),
        );
      });
    },
  );
});
