import { DivisionByZero, defineException, inspect, inspectAt, UntaggedNaN } from "snan";
import {
  checked,
  collecting,
  createArena,
  deferring,
  exceptions,
  firstException,
  replace,
  summarize,
} from "snan/array";
import { bitsAt, bitsOf, raised } from "../../support/values.js";
import { assertEqual, assertExact } from "./assert.js";

const Gap = defineException("Gap", "a gap", { stack: false });
const LENGTH = 5003;

function eachStorage(check) {
  const arena = createArena(2 ** 20);
  const allocators = [arena.float64, arena.float32, (n) => new Float64Array(n), (n) => new Float32Array(n)];
  if (globalThis.SharedArrayBuffer) allocators.push((n) => new Float64Array(new SharedArrayBuffer(8 * n)));
  for (const allocate of allocators) check((value) => allocate(LENGTH).fill(value));
}

export default {
  "collecting keeps every failure, also when hot"() {
    eachStorage((filled) => {
      const [a, b, out] = [filled(2), filled(3), filled(0)];
      Gap.deferAt(a, 4100, "a");
      Gap.deferAt(b, 4100, "b");
      Gap.deferAt(b, 4101, "c");
      for (let round = 0; round < 300; round++) {
        const total = inspect(collecting.sum(collecting.mul(a, b, out), { carrier: "boxed" }));
        assertEqual(
          [total, ...total.others].map(({ details }) => details),
          ["a", "b", "c"],
        );
      }
    });
  },

  "kernels give the first operand's exception, also when hot"() {
    eachStorage((filled) => {
      const [a, b, out] = [filled(2), filled(3), filled(0)];
      Gap.deferAt(a, 4100, { from: "a" });
      Gap.deferAt(b, 4100, { from: "b" });
      for (let round = 0; round < 300; round++) {
        assertExact(inspectAt(deferring.mul(b, a, out), 4100), Gap, { from: "b" });
      }
      for (const name of ["all", "sum", "mean", "min", "max", "sqrt"]) {
        assertExact(
          raised(() => checked[name](a)),
          Gap,
          { from: "a" },
        );
      }
      for (const name of ["add", "sub", "mul", "div", "dot"]) {
        assertExact(
          raised(() => checked[name](b, a)),
          Gap,
          { from: "b" },
        );
      }
      assertEqual([firstException(a), [...exceptions(out)].map(({ index }) => index)], [4100, [4100]]);
    });
  },

  "each failed element is exact"() {
    eachStorage((filled) => {
      const divisors = filled(2).fill(0, 7, 10);
      const out = deferring.sqrt(deferring.div(filled(8), divisors));
      assertEqual([out[6], out[10], summarize(out).map(({ count }) => count)], [2, 2, [3]]);
      assertExact(inspectAt(out, 9), DivisionByZero, { operation: "div", operands: [8, 0] });
      assertExact(inspectAt(deferring.add(divisors, Gap.deferObject({ id: 1 })), 3), Gap, { id: 1 });
    });
  },

  "long arrays keep every bit of a NaN, also in place"() {
    // Long enough for the unrolled loops of each width.
    for (const original of [new Float64Array(2 ** 20 + 5), new Float32Array(2 ** 22 + 5)]) {
      const index = original.length - 1000;
      const ones = original.slice().fill(1);
      Gap.deferAt(original.fill(3), index, { from: "a" });
      const calls = [
        [4, (space, a) => space.add(a, ones, a)],
        [-2, (space, a) => space.sub(ones, a, a)],
        [1.5, (space, a) => space.div(a, 2, a)],
        [7, (space, a) => space.axpy(2, a, ones, a)],
      ];
      for (const [value, call] of calls) {
        const [stopped, finished] = [original.slice(), call(deferring, original.slice())];
        assertExact(
          raised(() => call(checked, stopped)),
          Gap,
          { from: "a" },
        );
        const around = (array) => [array[index - 1], bitsAt(array, index), array[index + 1]];
        assertEqual(around(stopped), [value, bitsAt(original, index), 3]);
        assertEqual(around(finished), [value, bitsAt(original, index), value]);
      }
      for (const name of ["all", "sum", "min", "max", "dot"]) {
        assertEqual(raised(() => checked[name](original, ones)).index, index);
      }
    }
  },

  "a long sum has the same bits in an arena and outside one"() {
    const inArena = createArena(2 ** 24).float64(2 ** 20 + 5);
    for (let i = 0; i < inArena.length; i++) inArena[i] = 1 / (i + 1);
    const sums = (array) => [checked.sum(array), checked.dot(array, array)].map((sum) => bitsOf(sum));
    assertEqual(sums(inArena.slice()), sums(inArena));
  },

  "a Float16Array is searched, and none of its NaNs is given a kind"() {
    if (!globalThis.Float16Array) return;
    Gap.deferAt(new Float32Array(1), 0, {});
    const everyPattern = new Float16Array(Uint16Array.from({ length: 2 ** 16 }, (_, i) => i).buffer);
    const found = [...exceptions(everyPattern)];
    assertEqual(
      found.map(({ index }) => index),
      [...everyPattern.keys()].filter((index) => Number.isNaN(everyPattern[index])),
    );
    const verdicts = found.map(({ exception }) => `${exception.name} ${exception.resolution}`);
    assertEqual([...new Set(verdicts)], ["UntaggedNaN none"]);
    const rows = summarize(everyPattern.subarray(1));
    assertEqual(
      rows.map(({ name, count, firstIndex, exception }) => [name, count, firstIndex, exception.index]),
      [["UntaggedNaN", 2046, 0x7c00, 0x7c00]],
    );
    const clean = everyPattern.subarray(0, 0x7c01);
    assertEqual([firstException(everyPattern), firstException(clean), summarize(clean)], [0x7c01, -1, []]);
    for (const refuse of [checked.all, checked.sum, checked.sqrt, deferring.sqrt]) {
      assertEqual(/or Float32Array, not a Float16Array/.test(raised(() => refuse(clean)).message), true);
    }
    clean.buffer.transfer();
    assertEqual(/detached/.test(raised(() => firstException(clean)).message), true);
  },

  "only the listed kinds are skipped or replaced, also when hot"() {
    eachStorage((filled) => {
      const a = filled(2).fill(8, 0, 1);
      for (const index of [1, 2047, 4096, LENGTH - 1]) Gap.deferAt(a, index, { index });
      const reduced = (skip) => ["sum", "mean", "min", "max"].map((name) => checked[name](a, { skip }));
      for (let round = 0; round < 100; round++) assertEqual(reduced([Gap]), [10_004, 10_004 / 4999, 2, 8]);
      assertExact(
        raised(() => reduced([UntaggedNaN])),
        Gap,
        { index: 1 },
      );
      a[3000] = NaN;
      assertEqual(raised(() => reduced([Gap])).index, 3000);
      assertEqual(reduced([Gap, UntaggedNaN])[0], 10_002);
      assertExact(inspectAt(replace(a, UntaggedNaN, 1), 4096), Gap, { index: 4096 });
      assertEqual(checked.sum(replace(a, Gap, 10)), 10_043);
    });
  },

  "a number may be the first operand"() {
    eachStorage((filled) => {
      const out = deferring.div(1, checked.sub(6, filled(2).fill(6, 70, 71)));
      assertEqual([out[0], out[LENGTH - 1]], [0.25, 0.25]);
      assertExact(inspectAt(out, 70), DivisionByZero, { operation: "div", operands: [1, 0] });
    });
  },

  "a sum has the same bits on every engine"() {
    const values = Float64Array.from({ length: LENGTH }, (_, i) => 1 / (i + 1));
    assertEqual(bitsOf(checked.sum(values)), 0x402230b2137da23an);
    assertEqual(bitsOf(checked.sum(values, { skip: [Gap] })), 0x402230b2137da23an);
  },
};
