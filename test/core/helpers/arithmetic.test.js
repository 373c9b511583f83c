import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checked,
  DivisionByZero,
  deferring,
  defineException,
  InvalidOperation,
  inspect,
  Overflow,
} from "../../../src/core/index.js";
import { bitsOf, raised } from "../../support/values.js";

const Sample = defineException("Sample", ({ id }) => `sample ${id}`);
const ARITY = {
  add: 2,
  sub: 2,
  mul: 2,
  div: 2,
  rem: 2,
  pow: 2,
  atan2: 2,
  imul: 2,
  copySign: 2,
  clamp: 3,
  min: 3,
  max: 3,
  hypot: 3,
  lt: 2,
  le: 2,
  gt: 2,
  ge: 2,
  compare: 2,
};
const helpers = Object.keys(checked).filter((name) => name !== "sumPrecise");
const PLAIN = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  neg: (a) => -a,
  copySign: (a, b) => Math.abs(a) * (bitsOf(b) >> 63n ? -1 : 1),
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  compare: (a, b) => (a > b) - (a < b),
  toInt32: (a) => a | 0,
};
const operand = fc.oneof(
  fc.double({ noNaN: true }),
  fc.constantFrom(0, -0, 1, -1, 0.5, 2, Infinity, -Infinity, 1e308),
);

test("covers every numeric function of Math", () => {
  const names = Object.getOwnPropertyNames(Math).filter((name) => typeof Math[name] === "function");
  expect(names.filter((name) => !(name in checked && name in deferring))).toEqual(["random"]);
  expect(Object.keys(checked).filter((name) => !(name in deferring))).toEqual([
    "lt",
    "le",
    "gt",
    "ge",
    "compare",
    "toInt32",
  ]);
});

describe.each(helpers)("%s", (name) => {
  const arity = ARITY[name] ?? 1;
  const plain = PLAIN[name] ?? Math[name];
  const withOperand = (position, value, other) =>
    [null, null, null].slice(0, arity).map((_, i) => (i === position ? value : other));

  test.runIf(plain)("gives the plain result, or fails exactly where it should", () => {
    fc.assert(
      fc.property(fc.array(operand, { minLength: arity, maxLength: arity }), (operands) => {
        const result = plain(...operands);
        if (Number.isNaN(result) || (Math.abs(result) === Infinity && operands.every(Number.isFinite))) {
          const error = raised(() => checked[name](...operands));
          expect(error instanceof InvalidOperation).toBe(Number.isNaN(result));
          expect(error.details).toEqual({ operation: name, operands });
          expect(inspect(deferring[name](...operands))).toMatchObject({
            name: error.name,
            details: error.details,
          });
        } else {
          expect(checked[name](...operands)).toBe(result);
          if (name in deferring) expect(deferring[name](...operands)).toBe(result);
        }
      }),
    );
  });

  test("raises or passes on an exception in any position, whatever the other operands", () => {
    for (let position = 0; position < arity; position++) {
      for (const other of [0, 1, Infinity]) {
        for (const carrier of ["defer", "deferObject"]) {
          const call = (namespace) => {
            const value = Sample[carrier]({ id: position });
            const pick = (i) => (i === position ? value : other);
            return arity === 1 ? namespace[name](value) : namespace[name](pick(0), pick(1), pick(2));
          };
          const expected = { name: "Sample", resolution: "exact", details: { id: position } };
          expect(raised(() => call(checked))).toMatchObject({ ...expected, operation: name });
          if (name in deferring) expect(inspect(call(deferring))).toMatchObject(expected);
        }
      }
    }
  });

  test("refuses to coerce", () => {
    const sneaky = { valueOf: () => expect.unreachable("valueOf was called") };
    for (let position = 0; position < arity; position++) {
      for (const value of [undefined, null, "3", 3n, true, sneaky, Symbol()]) {
        for (const helper of [checked[name], deferring[name] ?? checked[name]]) {
          const error = raised(() => helper(...withOperand(position, value, 1)));
          expect(error).toBeInstanceOf(TypeError);
          expect(error.message).toContain(`${name}: operand ${position + 1} is `);
        }
      }
    }
  });
});

test.each([
  ["div", [1, -0], DivisionByZero],
  ["div", [0, 0], InvalidOperation],
  ["div", [1e308, 1e-10], Overflow],
  ["rem", [1, 0], InvalidOperation],
  ["pow", [0, -1], DivisionByZero],
  ["pow", [10, 400], Overflow],
  ["pow", [1, Infinity], InvalidOperation],
  ["log", [0], DivisionByZero],
  ["log2", [-0], DivisionByZero],
  ["log10", [0], DivisionByZero],
  ["log1p", [-1], DivisionByZero],
  ["atanh", [1], DivisionByZero],
  ["exp", [710], Overflow],
  ["fround", [1e39], Overflow],
  ["f16round", [65520], Overflow],
  ["hypot", [1.7e308, 1.7e308], Overflow],
  ["sumPrecise", [[1.7e308, 1.7e308]], Overflow],
  ["sumPrecise", [[Infinity, -Infinity]], InvalidOperation],
])("%s(%j) names its failure", (name, operands, Kind) => {
  expect(raised(() => checked[name](...operands))).toBeInstanceOf(Kind);
  expect(Kind.is(deferring[name](...operands))).toBe(true);
});

test("of two exceptions, the first wins", () => {
  const [first, second] = [{ id: 1 }, { id: 2 }];
  expect(raised(() => checked.add(Sample.defer(first), Sample.defer(second))).details).toBe(first);
  expect(inspect(deferring.max(3, Sample.defer(first), Sample.defer(second))).details).toBe(first);
});

test("clamp, f16round and the empty reductions", () => {
  expect([-5, 0.5, 5].map((x) => checked.clamp(x, 0, 1))).toEqual([0, 0.5, 1]);
  expect(() => checked.clamp(0, 2, 1)).toThrow("the low bound 2 is above the high bound 1");
  expect(checked.f16round(1.337)).toBe(1.3369140625);
  expect([checked.max(), checked.min(), checked.hypot(), checked.sumPrecise([])]).toEqual([
    -Infinity,
    Infinity,
    0,
    -0,
  ]);
});

test("sumPrecise rounds once", () => {
  expect(checked.sumPrecise([1e20, 0.1, -1e20])).toBe(0.1);
  expect(checked.sumPrecise([1, 2 ** -53, 2 ** -900])).toBe(1 + 2 ** -52);
  fc.assert(
    fc.property(operand, operand, (a, b) => {
      fc.pre(Number.isFinite(a + b));
      expect(checked.sumPrecise([a, b])).toBe(a + b);
    }),
  );
  const values = Float64Array.of(1.5, 2.5);
  Sample.deferAt(values, 1, { id: 7 });
  expect(raised(() => checked.sumPrecise(values)).details).toEqual({ id: 7 });
  expect(() => checked.sumPrecise(3)).toThrow("must be an iterable of numbers, not 3");
});
