// Each elementwise helper against the scalar one of its name, with numbers and arrays in every position.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, createArena, deferring } from "../../src/array/index.js";
import { defineException, inspectAt, checked as scalar, deferring as scalars } from "../../src/core/index.js";

const Planted = defineException("Planted", "planted", { stack: false });
const RENAMED = { min: "minimum", max: "maximum" };
const NAMES = Object.keys(scalars).filter((name) => name !== "sumPrecise");
const arityOf = (name) => (/^(min|max|hypot)$/.test(name) ? 2 : scalar[name].length);
const EDGES = [
  0,
  -0,
  0.5,
  -0.5,
  1,
  -1,
  2.5,
  -2.5,
  0.49999999999999994,
  2 ** 52 + 1,
  2 ** 23 + 1,
  1e-320,
  65520,
];
const number = fc.oneof(
  fc.double({ min: -4, max: 4, noNaN: true }),
  fc.constantFrom(...EDGES, 3.4e38, 1e300, -1e300, Infinity, -Infinity),
);
const operand = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.array(fc.tuple(fc.nat(), fc.oneof(number, fc.constant("planted"))), { maxLength: 4 }),
  },
  number,
);

function failureOf({ name, details, message }) {
  return details ? [name, details] : [name, message];
}

describe.each([Float64Array, Float32Array])("$name", (Type) => {
  function build(changes, role, length, arena) {
    if (typeof changes === "number") return changes;
    const array = arena ? arena[Type === Float64Array ? "float64" : "float32"](length) : new Type(length);
    for (let i = 0; i < length; i++) array[i] = Math.sin(i) * 0.4 + role;
    for (const [at, value] of changes) {
      if (value === "planted") Planted.deferAt(array, at % length, { role, at });
      else array[at % length] = value;
    }
    return array;
  }

  function reference(name, given, index) {
    const planted = given.map((one) => one.length && inspectAt(one, index)).find(Boolean);
    if (planted) return failureOf(planted);
    const operands = given.map((one) => (one.length ? one[index] : one));
    try {
      const exact = scalar[name](...operands);
      const [rounded] = Type.of(exact);
      return rounded === exact || Number.isFinite(rounded)
        ? rounded
        : ["Overflow", { operation: name, operands }];
    } catch (error) {
      return failureOf(error);
    }
  }

  test.each(NAMES)("%s", (name) => {
    const helper = RENAMED[name] ?? name;
    const arity = arityOf(name);
    const operands = fc
      .array(operand, { minLength: arity, maxLength: arity })
      .filter((all) => all.some(Array.isArray));
    const property = fc.property(
      operands,
      fc.constantFrom(3, 70, 101),
      fc.boolean(),
      (plans, length, inArena) => {
        const arena = inArena && createArena(4096);
        const given = plans.map((plan, role) => build(plan, role, length, arena));
        const expected = Array.from({ length }, (_, index) => reference(name, given, index));
        const failed = expected.findIndex(Array.isArray);
        const out = new Type(length).fill(7);
        let raised;
        try {
          checked[helper](...given, out);
        } catch (error) {
          raised = failureOf(error);
        }
        expect(raised).toEqual(expected[failed]);
        expect([...out]).toEqual(expected.map((value, i) => (failed < 0 || i < failed ? value : 7)));
        if (expected.some((one) => one[0] === "RangeError")) {
          expect(() => deferring[helper](...given)).toThrow(/low bound/);
          return;
        }
        const results = deferring[helper](...given);
        expect(
          Array.from(results, (x, i) => (Number.isNaN(x) ? failureOf(inspectAt(results, i)) : x)),
        ).toEqual(expected);
      },
    );
    fc.assert(property, { numRuns: 25 * arity });
  });
});

test("a helper names the operand that it refuses", () => {
  const a = new Float64Array(2);
  expect(() => checked.log(2)).toThrow("checked.log: a must be a Float64Array");
  expect(() => deferring.maximum(1, 2)).toThrow("deferring.maximum: b must be a Float64Array");
  expect(() => checked.clamp(a, 0)).toThrow("checked.clamp: high must be");
  expect(() => checked.clamp(a, new Float32Array(2), 1)).toThrow("mixed widths: low");
});
