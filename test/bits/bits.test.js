import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as bits from "../../src/bits/index.js";
import { bitsAt, bitsOf } from "../support/values.js";

const {
  classify,
  explain,
  fromBits,
  getPayload,
  quiet,
  setPayload,
  setPayloadSignaling,
  toBits,
  totalOrder,
} = bits;

// Largest subnormal, infinity, first quiet NaN, sign bit.
const EDGES = {
  f64: [0x000fffffffffffffn, 0x7ff0000000000000n, 0x7ff8000000000000n, 0x8000000000000000n],
  f32: [0x007fffffn, 0x7f800000n, 0x7fc00000n, 0x80000000n],
  f16: [0x03ffn, 0x7c00n, 0x7e00n, 0x8000n],
  bf16: [0x007fn, 0x7f80n, 0x7fc0n, 0x8000n],
};

describe.each(Object.keys(EDGES))("%s", (format) => {
  const [subnormal, infinity, quietNaN, sign] = EDGES[format];
  const payloadLimit = quietNaN - infinity;
  const ladder = [
    [0n, "Zero"],
    [1n, "Subnormal"],
    [subnormal, "Subnormal"],
    [subnormal + 1n, "Normal"],
    [infinity - 1n, "Normal"],
    [infinity, "Infinity"],
    [infinity + 1n, "signalingNaN"],
    [quietNaN - 1n, "signalingNaN"],
    [quietNaN, "quietNaN"],
    [sign - 1n, "quietNaN"],
  ];

  test("classifies one step either side of each boundary", () => {
    for (const [pattern, name] of ladder) {
      expect(classify(pattern, format)).toBe(name.endsWith("NaN") ? name : `positive${name}`);
      expect(classify(pattern | sign, format)).toBe(name.endsWith("NaN") ? name : `negative${name}`);
    }
  });

  test("orders every pattern", () => {
    const positive = ladder.map(([pattern]) => pattern);
    const ordered = [...positive.map((pattern) => pattern | sign).reverse(), ...positive];
    for (const [i, a] of ordered.entries()) {
      expect(ordered.map((b) => totalOrder(a, b, format))).toEqual(ordered.map((_, j) => i <= j));
    }
  });

  test("sets, gets and quiets payloads", () => {
    fc.assert(
      fc.property(fc.bigInt(1n, payloadLimit - 1n), (payload) => {
        expect(setPayloadSignaling(payload, format)).toBe(infinity | payload);
        expect(setPayload(payload, format)).toBe(quietNaN | payload);
        expect(quiet(sign | infinity | payload, format)).toBe(sign | quietNaN | payload);
        expect(getPayload(sign | quietNaN | payload, format)).toBe(payload);
      }),
    );
    expect(setPayload(0n, format)).toBe(quietNaN);
    expect(getPayload(infinity, format)).toBe(-1n);
    expect(quiet(infinity, format)).toBe(infinity);
  });

  test("refuses what does not fit", () => {
    for (const payload of [-1n, payloadLimit, 2n ** 64n + 1n]) {
      expect(() => setPayload(payload, format)).toThrow(RangeError);
      expect(() => setPayloadSignaling(payload, format)).toThrow(RangeError);
    }
    expect(() => setPayloadSignaling(0n, format)).toThrow(/from 1 to/);
    expect(() => classify(sign * 2n, format)).toThrow(RangeError);
    expect(() => classify(-1n, format)).toThrow(RangeError);
  });
});

test("f64 and f32 agree with typed arrays", () => {
  fc.assert(
    fc.property(
      fc.oneof(
        fc.double({ noNaN: true }),
        fc.double({ min: -1e-37, max: 1e-37, noNaN: true }),
        fc.float({ noNaN: true }).map((x) => x * 1.0000001),
      ),
      (x) => {
        expect(toBits(x)).toBe(bitsOf(x));
        expect(toBits(x, "f32")).toBe(bitsAt(Float32Array.of(x)));
        expect(fromBits(toBits(x, "f32"), "f32")).toBe(Math.fround(x));
      },
    ),
  );
});

test.each(["f16", "bf16"])("%s rounds every midpoint to even, and its neighbours to nearest", (format) => {
  const wrong = [];
  for (let pattern = 0n; pattern < EDGES[format][1] - 1n; pattern++) {
    const [low, high] = [fromBits(pattern, format), fromBits(pattern + 1n, format)];
    const middle = bitsOf((low + high) / 2);
    const got = [low, ...[-1n, 0n, 1n].map((step) => fromBits(middle + step))].map((x) => toBits(x, format));
    if (`${got}` !== `${[pattern, pattern, pattern + (pattern & 1n), pattern + 1n]}`) wrong.push(pattern);
  }
  expect(wrong).toEqual([]);
});

test.each([
  [1, "f16", 0x3c00n],
  [65519.99, "f16", 0x7bffn],
  [65520, "f16", 0x7c00n],
  [-1e300, "f16", 0xfc00n],
  [2 ** -24, "f16", 0x0001n],
  [-1e-300, "f16", 0x8000n],
  [Math.PI, "bf16", 0x4049n],
])("toBits(%d, %s)", (x, format, pattern) => {
  expect(toBits(x, format)).toBe(pattern);
});

test.each([
  [0x8000000000000000n, "f64", "f64 0x8000000000000000: negativeZero, -0"],
  [0x7ff00000000007a2n, "f64", "signalingNaN, payload 0x7a2, the pattern of R's NA"],
  [0x7ff80061000007a2n, "f64", "haven's tagged NA(a)"],
  [0x7fa00000n, "f32", "C++'s signaling_NaN()"],
  [0xffffn, "f16", "an all-ones fill"],
  [0x7ff2800020000005n, "f64", "snan exception, tag 1, serial 5"],
  [0x7f940003n, "f32", "tag 3, no serial"],
  [0x7ff8000000001234n, "f64", "no known pattern"],
])("explains %s as %s", (pattern, format, text) => {
  expect(explain(pattern, format)).toContain(text);
});

test("names a bad argument", () => {
  expect(() => classify(1)).toThrow("bits must be a bigint, not 1");
  expect(() => toBits("1")).toThrow('toBits needs a number, not "1"');
  expect(() => toBits(1, "f128")).toThrow(/format must be .* not "f128"/);
});
