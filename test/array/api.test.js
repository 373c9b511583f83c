import { expect, test, vi } from "vitest";
import {
  checked,
  createArena,
  deferring,
  exceptions,
  firstException,
  summarize,
} from "../../src/array/index.js";
import { defineException, inspectAt } from "../../src/core/index.js";
import { runModule } from "../support/process.js";
import { raised } from "../support/values.js";

test("summarize and exceptions build only the errors that are asked for", () => {
  const message = vi.fn(() => "text");
  const [Rare, Common] = ["Rare", "Common"].map((name) => defineException(name, message));
  const array = new Float64Array(10_000);
  Rare.deferAt(array, 3, { id: 3 });
  Common.poison(array.subarray(5000), {});
  array.fill(NaN, 100, 102);
  const rows = summarize(array);
  expect(rows.map(({ name, count, firstIndex }) => [name, count, firstIndex])).toEqual([
    ["Common", 5000, 5000],
    ["UntaggedNaN", 2, 100],
    ["Rare", 1, 3],
  ]);
  expect(rows[2].exception.details).toEqual({ id: 3 });
  expect(message.mock.calls.length).toBeLessThan(10);
  message.mockClear();
  const iterator = exceptions(array);
  expect(iterator.next().value).toMatchObject({ index: 3, exception: { name: "Rare", index: 3 } });
  expect(message).toHaveBeenCalledTimes(1);
  expect([...iterator]).toHaveLength(5002);
});

test("stacks start at the caller", () => {
  const divide = (space) => space.div(new Float64Array(100), 0);
  expect(raised(() => divide(checked)).stack).toMatch(/^InvalidOperation: div\(0, 0\).*\n +at divide /);
  expect(inspectAt(divide(deferring), 99).origin).toMatch(/^ +at divide /);
});

test("empty arrays", () => {
  const empty = new Float32Array(0);
  expect([checked.sum(empty), checked.dot(empty, empty), firstException(empty), summarize(empty)]).toEqual([
    0,
    0,
    -1,
    [],
  ]);
  expect(checked.add(empty, 1)).toEqual(empty);
  for (const name of ["mean", "min", "max"])
    expect(() => checked[name](empty)).toThrow(`checked.${name}: the array is empty`);
});

test("an arena holds exactly its bytes, and its arrays never detach", () => {
  const arena = createArena(24);
  const arrays = [arena.float32(1), arena.float64(2), arena.float32(1)];
  expect(() => arena.float32(1)).toThrow("the arena is full: 4 bytes are needed, and 0 of 24 are left");
  for (const [i, array] of arrays.entries()) array.fill(i + 1);
  createArena(2 ** 24).float64(2 ** 21);
  expect(arrays.map((array) => checked.sum(array))).toEqual([1, 4, 3]);
  const many = createArena(8 * 10_000);
  expect(new Set(Array.from({ length: 10_000 }, () => many.float64(1).byteOffset)).size).toBe(10_000);
});

test("kernels reach an arena's arrays above 2 GiB", () => {
  const arena = createArena(2 ** 31 + 4096);
  arena.float64(2 ** 28);
  const high = arena.float64(256).fill(2);
  expect(checked.sum(checked.mul(high, high, high))).toBe(1024);
});

test("bad input is named before anything is written", () => {
  const whole = new Float64Array(200).fill(1);
  const a = whole.subarray(0, 100);
  const detached = new Float64Array(100);
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  for (const space of [checked, deferring]) {
    expect(() => space.add(a, whole, a)).toThrow("unequal lengths: b has 200 elements");
    expect(() => space.add(a, 1, whole)).toThrow("unequal lengths: out");
    expect(() => space.add(a, new Float32Array(100), a)).toThrow("mixed widths: b is a Float32Array");
    expect(() => space.add(a, 1, whole.subarray(99, 199))).toThrow("out partly overlaps");
    expect(() => space.axpy(2, a.slice(), whole.subarray(1, 101), a)).toThrow("out partly overlaps");
    expect(() => space.add([1], 1)).toThrow("not a plain array");
    expect(() => space.add(a, undefined, a)).toThrow("not undefined");
    expect(() => space.axpy("2", a, a, a)).toThrow('k must be a number, not "2"');
    expect(() => space.sqrt(a, detached)).toThrow("out is detached");
  }
  for (const scan of [checked.sum, checked.all, firstException, exceptions, summarize]) {
    expect(() => scan(detached)).toThrow("detached");
    expect(() => scan([1])).toThrow(TypeError);
  }
  for (const bytes of [-1, 0.5, NaN, 2 ** 32, "8"])
    expect(() => createArena(bytes)).toThrow("bytes must be an integer");
  expect(() => createArena(8).float64(-1)).toThrow("length must be an integer");
  expect(new Set(whole)).toEqual(new Set([1]));
});

test("when every element fails, memory stays within the registry's bound", () => {
  const { stdout } = runModule(
    `import { deferring, summarize } from "snan/array";
    const zeros = new Float64Array(3e6);
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const before = used();
    const [{ count }] = summarize(deferring.div(zeros, 0, zeros));
    console.log(count, used() - before < 20e6);`,
    ["--expose-gc"],
  );
  expect(stdout).toBe("3000000 true\n");
});
