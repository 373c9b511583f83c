import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, deferring, replace } from "../../src/array/index.js";
import { defineException, inspect, checked as scalar } from "../../src/core/index.js";

const [Gap, Broken] = ["Gap", "Broken"].map((name) => defineException(name, name));
const skip = [Gap];

function arrayOf(Type, ...items) {
  const array = new Type(items.length);
  for (const [index, item] of items.entries()) {
    if (typeof item === "number") array[index] = item;
    else item.deferAt(array, index, { index });
  }
  return array;
}

const CALLS = {
  ...Object.fromEntries(["sum", "sumPrecise", "mean", "min", "max", "median"].map((name) => [name, []])),
  quantile: [0.25],
  dot: [],
};
const call = (space, name, array, options) =>
  space[name](array, ...(name === "dot" ? [array] : CALLS[name]), options);

describe.each([Float64Array, Float32Array])("$name", (Type) => {
  test.each(Object.keys(CALLS))("deferring.%s returns what checked raises", (name) => {
    const array = arrayOf(Type, 1, Gap, 3, Broken);
    expect(() => call(checked, name, array, { skip })).toThrow(Broken);
    for (const carrier of ["number", "object"]) {
      const result = call(deferring, name, array, { skip, carrier });
      expect(typeof result).toBe(carrier === "number" ? "number" : "function");
      expect(inspect(result)).toMatchObject({ name: "Broken", details: { index: 3 } });
    }
    expect(call(deferring, name, array, { skip: [Gap, Broken] })).toBe(call(checked, name, Type.of(1, 3)));
    expect(() => call(deferring, name, array, { skipp: [] })).toThrow('has no option "skipp"');
    expect(() => call(deferring, name, array, { carrier: "text" })).toThrow("carrier must be");
  });

  test("quantiles are those of the sorted values, whatever their order and however many are equal", () => {
    const shapes = fc.constantFrom(
      Math.sin,
      (i) => i,
      (i) => -i,
      (i) => i % 2,
      (i) => i % 64,
      () => 1,
      Math.tan,
    );
    const property = fc.property(
      shapes,
      fc.integer({ min: 1, max: 30_000 }),
      fc.nat(1000),
      (shape, length, share) => {
        const array = Type.from({ length: length + 1 }, (_, i) => shape(i));
        Gap.deferAt(array, share % length);
        const before = Buffer.from(array.slice().buffer);
        const sorted = array.slice().sort();
        const rank = Math.round((share / 1000) * (length - 1));
        const q = length > 1 ? rank / (length - 1) : 0;
        expect(checked.quantile(array, q, { skip })).toBeCloseTo(sorted[rank], 4);
        expect(checked.median(array, { skip }) + 0).toBe(
          (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2 + 0,
        );
        expect(before.equals(Buffer.from(array.buffer))).toBe(true);
      },
    );
    fc.assert(property, { numRuns: 60 });
  });

  test("sumPrecise is the scalar helper's", () => {
    const outcome = (run) => inspect(run())?.message ?? run();
    const number = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(1.7e308, -1.7e308, -0, 0.1, 1e16));
    const property = fc.property(fc.array(number), (values) => {
      const array = Type.from(values);
      let expected;
      try {
        expected = scalar.sumPrecise(array);
      } catch (error) {
        expected = error.message;
      }
      expect(outcome(() => deferring.sumPrecise(array))).toBe(expected);
    });
    fc.assert(property, { numRuns: 300 });
  });

  test("dot leaves out a pair with a skipped element, but hides no other exception", () => {
    expect(checked.dot(arrayOf(Type, 2, Gap, Infinity), arrayOf(Type, 3, 4, Gap), { skip })).toBe(6);
    expect(() => checked.dot(arrayOf(Type, Gap), arrayOf(Type, Broken), { skip })).toThrow(Broken);
  });

  test("replace takes a list of kinds", () => {
    expect([...replace(arrayOf(Type, Gap, 1, Broken), [Gap, Broken], 0)]).toEqual([0, 1, 0]);
    expect(() => replace(new Type(1), [Gap, Error], 0)).toThrow("kinds[1] must be a class");
  });
});

test("a new failure starts at the caller, and faults in the call are still thrown", () => {
  const exception = inspect(deferring.sum(Float64Array.of(1e308, 1e308)));
  expect([exception.name, exception.origin.split("\n")[0]]).toEqual([
    "Overflow",
    expect.stringContaining("reductions.test"),
  ]);
  expect(() => deferring.median(new Float64Array(0))).toThrow("deferring.median: the array is empty");
  expect(() => deferring.quantile(Float64Array.of(1), 50)).toThrow(RangeError);
  expect(() => checked.median(Float64Array.of(1), 0.9)).toThrow("options must be an object");
  expect(() => checked.quantile(Float64Array.of(1), Gap.defer())).toThrow(Gap);
  expect([Float64Array.of(1), Float64Array.of(2, 4)].map(checked.median)).toEqual([1, 3]);
});

test("quantiles of infinite and huge values", () => {
  expect(checked.median(Float64Array.of(1.7e308, 1.5e308))).toBe(1.6e308);
  expect(checked.quantile(Float64Array.of(-1.7e308, 1.7e308), 0.5)).toBe(0);
  expect(checked.quantile(Float64Array.of(1, Infinity), 0)).toBe(1);
  expect(checked.quantile(Float64Array.of(1, Infinity), 0.1)).toBe(Infinity);
  expect(inspect(deferring.median(Float64Array.of(-Infinity, Infinity))).name).toBe("InvalidOperation");
});
