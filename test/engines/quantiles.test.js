import fc from "fast-check";
import { checked } from "snan/array";
import { expect, test } from "vitest";
import { output } from "../support/process.js";

const NUMPY = `import json, sys, numpy
print(json.dumps([[float(numpy.median(a)), float(numpy.quantile(a, q))] for a, q in json.load(sys.stdin)]))`;

test("median and quantile give NumPy's bits", () => {
  const values = fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), {
    minLength: 1,
    maxLength: 2000,
    size: "max",
  });
  const share = fc.nat(1000).map((n) => n / 1000);
  const cases = fc.sample(fc.tuple(values, share), { numRuns: 200 });
  const theirs = JSON.parse(output("/usr/bin/python3", ["-c", NUMPY], { input: JSON.stringify(cases) }));
  const ours = cases.map(([a, q]) => [
    checked.median(Float64Array.from(a)),
    checked.quantile(Float64Array.from(a), q),
  ]);
  // JSON has one zero.
  expect(JSON.stringify(ours)).toBe(JSON.stringify(theirs));
});

test("they differ from NumPy where the docs say so", () => {
  expect(checked.median(Float64Array.of(1, 2, Infinity))).toBe(2);
  expect(checked.median(Float64Array.of(1, Infinity))).toBe(Infinity);
  expect(checked.quantile(Float64Array.of(0, -0), 0)).toBe(-0);
  const median = checked.median(Float32Array.of(0.1, 0.2));
  expect([median, Math.fround(median) === median]).toEqual([
    (Math.fround(0.1) + Math.fround(0.2)) / 2,
    false,
  ]);
});
