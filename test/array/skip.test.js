// Skipping and replacing by kind, and a number as the first operand, each against a plain loop.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checked,
  createArena,
  deferring,
  exportLedger,
  importLedger,
  replace,
} from "../../src/array/index.js";
import { kindOfClass } from "../../src/core/exceptions/define.js";
import {
  DeferredException,
  DivisionByZero,
  defineException,
  inspectAt,
  checked as scalar,
  UntaggedNaN,
} from "../../src/core/index.js";
import { registry } from "../../src/core/registry/registry.js";
import { root } from "../support/bundle.js";
import { run, scratchFolder } from "../support/process.js";
import { bitsAt, bitsOf, raised } from "../support/values.js";

const [Offline, Broken] = ["Offline", "Broken"].map((name) => defineException(name, name, { stack: false }));
const RUNS = { numRuns: 150 };

function outcomeOf(run) {
  try {
    return bitsOf(run());
  } catch (error) {
    return error.resolution ? [error.name, error.index] : error.name;
  }
}

const allBits = (array) => Array.from(array, (_, index) => bitsAt(array, index));

function plainReduction(name, array, skip) {
  const kept = [...array.keys()].filter((index) => {
    const exception = inspectAt(array, index);
    if (exception && !skip.some((Kind) => exception instanceof Kind)) throw exception;
    return !exception;
  });
  if (kept.length === 0 && name !== "sum") throw new RangeError("nothing is left");
  if (name === "min" || name === "max") return Math[name](...kept.map((index) => array[index]));
  const lanes = new Array(8).fill(0);
  for (const index of kept) {
    const exception = inspectAt(deferring.add(Float64Array.of(lanes[index % 8]), array[index]), 0);
    if (exception) throw Object.assign(exception, { index });
    lanes[index % 8] += array[index];
  }
  for (const half of [4, 2, 1])
    for (let i = 0; i < half; i++) lanes[i] = scalar.add(lanes[i], lanes[i + half]);
  return name === "sum" ? lanes[0] : lanes[0] / kept.length;
}

describe.each([
  ["float64", Float64Array, 1.7e308],
  ["float32", Float32Array, 3.4e38],
])("%s", (width, Type, huge) => {
  const special = fc.constantFrom(Offline, Offline, Offline, Broken, NaN, 0, -0, Infinity, -Infinity, huge);
  const shape = fc.record({
    length: fc.oneof({ weight: 9, arbitrary: fc.nat(140) }, fc.integer({ min: 4090, max: 4140 })),
    inArena: fc.boolean(),
    offset: fc.nat(3),
    shift: fc.constantFrom(-2, 0, 2),
    specials: fc.array(fc.tuple(fc.nat(), special, fc.constantFrom(1, 1, 2, 40)), { maxLength: 6 }),
  });

  function build({ length, inArena, offset, shift, specials }) {
    const whole = inArena ? createArena(2 ** 16)[width](length + offset) : new Type(length + offset);
    const array = whole.subarray(offset);
    for (let i = 0; i < length; i++) array[i] = shift + Math.sin(i);
    for (const [position, value, run] of length > 0 ? specials : []) {
      const part = array.subarray(position % length, (position % length) + run);
      if (typeof value === "number") part.fill(value);
      else value.poison(part);
    }
    return array;
  }

  test.each(["sum", "mean", "min", "max"])("%s with skip gives a plain loop's answer", (name) => {
    const property = fc.property(shape, fc.subarray([Offline, Broken, UntaggedNaN]), (given, skip) => {
      const array = build(given);
      const before = allBits(array);
      expect(outcomeOf(() => checked[name](array, { skip }))).toEqual(
        outcomeOf(() => plainReduction(name, array, skip)),
      );
      expect(allBits(array)).toEqual(before);
    });
    fc.assert(property, RUNS);
  });

  test("replace changes that kind's elements and no other bit", () => {
    const property = fc.property(shape, fc.constantFrom(Offline, UntaggedNaN), (given, Kind) => {
      const array = build(given);
      const expected = array.slice();
      for (const index of array.keys()) if (inspectAt(array, index) instanceof Kind) expected[index] = -0.1;
      expect(replace(array, Kind, -0.1)).toBe(array);
      expect(allBits(array)).toEqual(allBits(expected));
    });
    fc.assert(property, RUNS);
  });

  test.each(["add", "sub", "mul", "div"])("%s takes a number first, as it would an array of it", (name) => {
    const said = (array) =>
      Array.from(array, (value, index) => inspectAt(array, index)?.message.split("\n")[0] ?? bitsOf(value));
    const numbers = fc.constantFrom(1, -3, 0, Infinity, new Type([huge])[0]);
    const property = fc.property(shape, numbers, fc.constantFrom(checked, deferring), (given, k, space) => {
      const [withNumber, withArray] = [k, new Type(given.length % 200).fill(k)].map((first) => {
        const array = build({ ...given, length: given.length % 200 });
        return [outcomeOf(() => space[name](first, array, array).length), said(array)];
      });
      expect(withNumber).toEqual(withArray);
    });
    fc.assert(property, { numRuns: 50 });
  });

  test("a first number is not rounded, and its exception comes before the array's", () => {
    for (const length of [100, 2 ** 18]) {
      const array = new Type(length).fill(3);
      expect(new Set(checked.sub(3.1, array))).toEqual(new Set(Type.of(3.1 - 3)));
    }
    const array = Offline.poison(new Type(3));
    expect(raised(() => checked.div(Broken.defer(), array))).toBeInstanceOf(Broken);
    expect(inspectAt(deferring.div(Broken.deferObject(7), array), 2).details).toBe(7);
    expect(() => checked.div(1, 2)).toThrow("b must be a Float64Array or Float32Array, not 2");
  });

  test("a kind is found under each of its tags, and in an imported array", () => {
    const Moved = defineException(`Moved${width}`, "moved");
    const array = new Type(100).fill(1);
    for (let index = 0; index < 5; index++) {
      Moved.deferAt(array, index);
      array[10 + index] = Moved.defer();
      registry().tags.renew(kindOfClass(Moved));
    }
    expect(checked.sum(array, { skip: [Moved] })).toBe(90);
    expect(checked.sum(importLedger(array.slice(), exportLedger(array)), { skip: [Moved] })).toBe(90);
    expect(raised(() => checked.sum(array, { skip: [UntaggedNaN] }))).toBeInstanceOf(Moved);
  });

  test("replace can put another exception in place", () => {
    const array = replace(Type.of(1, NaN), UntaggedNaN, Offline.deferObject({ id: 4 }));
    expect([array[0], inspectAt(array, 1).details]).toEqual([1, { id: 4 }]);
  });
});

test("under a contested tag, only a serial that was issued here is skipped", () => {
  const Contested = defineException("Contested", "contested");
  const array = new Float64Array(3).fill(5);
  Contested.deferAt(array, 0);
  const bits = new BigUint64Array(array.buffer);
  bits[1] = bits[0] ^ (1n << 20n);
  kindOfClass(Contested).lease.contested = true;
  expect(raised(() => checked.sum(array, { skip: [Contested] }))).toMatchObject({
    name: "UntaggedNaN",
    index: 1,
  });
  expect(checked.sum(array, { skip: [Contested, UntaggedNaN] })).toBe(5);
});

test("built-in kinds can be skipped, and the stack starts at the caller", () => {
  const inverses = deferring.div(1, Float64Array.of(2, 0, 4));
  expect(checked.mean(inverses, { skip: [DivisionByZero] })).toBe(0.375);
  const average = () => checked.mean(inverses, { skip: [Offline] });
  expect(raised(average).stack).toMatch(/^DivisionByZero: div\(1, 0\).*\n +at average /);
});

test("a NaN that the tracer has tagged is still an UntaggedNaN to skip and replace", () => {
  const source = `import { inspectAt, UntaggedNaN } from "snan";
    import { checked, replace } from "snan/array";
    const a = Float64Array.of(2, 0, 4).map((x) => (x * x) / x);
    const mean = checked.mean(a, { skip: [UntaggedNaN] });
    console.log(inspectAt(a, 1).name, mean, replace(a, UntaggedNaN, 7).join());`;
  const folder = scratchFolder({ "main.mjs": source });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/snan"));
  const command = [join(root, "dist/esm/cli/main.js"), "run", "main.mjs"];
  expect(run(process.execPath, command, { cwd: folder }).stdout).toBe("TracedNaN 3 2,7,4\n");
});

test("bad options are named, and an index is no option", () => {
  const array = Offline.poison(new Float32Array(2));
  expect(() => checked.max(array, { skip: [Offline] })).toThrow("checked.max: every element was skipped");
  expect(() => checked.sum(array, { skip: Offline })).toThrow("skip must be an array of kinds");
  for (const bare of [Offline, [Offline]]) expect(() => checked.sum(array, bare)).toThrow("{ skip: [Kind] }");
  for (const other of ["Offline", undefined, Error, DeferredException]) {
    expect(() => checked.sum(array, { skip: [Offline, other] })).toThrow("skip[1] must be a class");
    expect(() => replace(array, other, 0)).toThrow("replace: kind must be a class");
  }
  expect(() => replace(array, Offline)).toThrow("value must be a number, not undefined");
  expect(() => replace(array, Offline, 1e39)).toThrow("too large for a Float32Array");
  expect(inspectAt(array, 0)).toBeInstanceOf(Offline);
  expect([Float64Array.of(1, 2), Float32Array.of(4)].map(checked.sum)).toEqual([3, 4]);
});
