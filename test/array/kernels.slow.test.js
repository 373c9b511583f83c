// Every kernel against the scalar helpers, in every kind of storage.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, createArena, deferring, firstException } from "../../src/array/index.js";
import { defineException, inspectAt, checked as scalar } from "../../src/core/index.js";
import { bitsAt } from "../support/values.js";

const Planted = defineException("Planted", "planted", { stack: false });
const STORAGE = {
  ordinary: (Type, length) => new Type(length),
  shared: (Type, length) => new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT)),
  "another module's memory": (Type, length) =>
    new Type(new WebAssembly.Memory({ initial: 1 }).buffer, 0, length),
  arena: (Type, length, arena) => (Type === Float64Array ? arena.float64(length) : arena.float32(length)),
};

function outcome(run) {
  try {
    return { value: run() };
  } catch (error) {
    if (!error.resolution) throw error;
    return { failure: [error.name, error.details], index: error.index };
  }
}

function inputs(Type) {
  const huge = Type === Float64Array ? 1.7e308 : 3.4e38;
  // Around the vector, block and chunk boundaries of both widths; -1 is the last element.
  const position = fc.constantFrom(0, 1, 7, 8, 15, 16, 31, 32, 63, 64, 2047, 2048, 4095, 4096, -2, -1);
  const special = fc.constantFrom("planted", "planted", 0, -0, -1, Infinity, -Infinity, huge, -huge, 1e-320);
  const operand = fc.record({
    storage: fc.constantFrom(...Object.keys(STORAGE), "arena"),
    offset: fc.nat(3),
    specials: fc.array(fc.tuple(position, special), { maxLength: 3 }),
  });
  const length = fc.oneof({ weight: 9, arbitrary: fc.nat(130) }, fc.integer({ min: 4090, max: 4140 }));
  return fc.tuple(length, operand, operand, operand);
}

function build(Type, [length, ...operands]) {
  const arena = createArena(2 ** 17);
  return operands.map(({ storage, offset, specials }, role) => {
    const array = STORAGE[storage](Type, length + offset, arena).subarray(offset);
    for (let i = 0; i < length; i++) array[i] = 2 + Math.sin(i + role);
    for (const [position, value] of length > 0 ? specials : []) {
      const index = (position + 2 * length) % length;
      if (value === "planted") Planted.deferAt(array, index, { role, index });
      else array[index] = value;
    }
    return array;
  });
}

/** Every tail length at every offset, clean and with a failure in the last element. */
function sweep() {
  return Array.from({ length: 32 * 4 * 2 }, (_, i) => {
    const operand = { storage: i % 3 ? "arena" : "ordinary", offset: (i >> 5) % 4, specials: [] };
    return [64 + (i % 32), { ...operand, specials: i >> 7 ? [[-1, "planted"]] : [] }, operand, operand];
  });
}

const plantedAt = (array, index) => {
  const exception = inspectAt(array, index);
  return exception && { failure: [exception.name, exception.details], index };
};

describe.each([Float64Array, Float32Array])("$name", (Type) => {
  const forInputs = (check) => {
    for (const input of sweep()) check(...build(Type, input));
    fc.assert(
      fc.property(inputs(Type), (input) => check(...build(Type, input))),
      { numRuns: 200 },
    );
  };

  /** The scalar helper's answer, rounded to this width. */
  function rounded(name, ...operands) {
    const value = scalar[name](...operands);
    if (Type === Float64Array) return value;
    if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      throw { resolution: "exact", name: "Overflow", details: { operation: name, operands } };
    }
    return Math.fround(value);
  }

  const FORMS = [
    ...["add", "sub", "mul", "div"].flatMap((name) => [
      [name, 2, (space, a, b, out) => space[name](a, b, out), (x, y) => rounded(name, x, y)],
      [
        `${name} by a number`,
        1,
        (space, a, _, out) => space[name](a, 1.1, out),
        (x) => rounded(name, x, 1.1),
      ],
    ]),
    ["sqrt", 1, (space, a, _, out) => space.sqrt(a, out), (x) => rounded("sqrt", x)],
    [
      "axpy",
      2,
      (space, a, b, out) => space.axpy(1.1, a, b, out),
      (x, y) => rounded("add", scalar.mul(1.1, x), y),
    ],
  ];

  describe.each(FORMS)("%s", (_name, arrays, kernel, reference) => {
    const expectedFor = (a, b) =>
      Array.from(
        a,
        (x, index) =>
          plantedAt(a, index) ??
          (arrays === 2 ? plantedAt(b, index) : undefined) ?? {
            ...outcome(() => reference(x, b[index])),
            index,
          },
      );
    const pickOut = (a, b, out) => [out, a, b][a.length % 3];

    test("checked stops at the first failure, and leaves the rest of out alone", () => {
      forInputs((a, b, spare) => {
        const out = pickOut(a, b, spare);
        const expected = expectedFor(a, b);
        const first = expected.find(({ failure }) => failure);
        const image = out.slice();
        for (const { value, index } of expected.slice(0, first?.index)) image[index] = value;
        expect(outcome(() => kernel(checked, a, b, out) === out)).toEqual(first ?? { value: true });
        expect(Buffer.compare(new Uint8Array(image.buffer), new Uint8Array(out.slice().buffer))).toBe(0);
      });
    });

    test("deferring gives each element its own result or exception", () => {
      forInputs((a, b, spare) => {
        const expected = expectedFor(a, b);
        const out = kernel(deferring, a, b, pickOut(a, b, spare));
        const doubtful = expected.filter(
          ({ value, index, failure }) => failure || !Object.is(out[index], value),
        );
        expect(doubtful.map(({ index }) => plantedAt(out, index))).toEqual(doubtful);
      });
    });
  });

  function laneSum(length, term) {
    const lanes = Array(8).fill(0);
    for (let i = 0; i < length; i++) lanes[i % 8] = scalar.add(lanes[i % 8], term(i));
    for (const half of [4, 2, 1])
      for (let i = 0; i < half; i++) lanes[i] = scalar.add(lanes[i], lanes[i + half]);
    return lanes[0];
  }

  test.each([
    ["sum", (a) => laneSum(a.length, (i) => a[i])],
    ["mean", (a) => laneSum(a.length, (i) => a[i]) / a.length],
    ["dot", (a, b) => laneSum(a.length, (i) => scalar.mul(a[i], b[i]))],
    ["min", (a) => a.reduce((x, y) => scalar.min(x, y))],
    ["max", (a) => a.reduce((x, y) => scalar.max(x, y))],
  ])("%s", (name, reference) => {
    forInputs((a, b) => {
      if (a.length === 0) return;
      const planted = Array.from(a, (_, i) => plantedAt(a, i) ?? (name === "dot" && plantedAt(b, i))).find(
        Boolean,
      );
      const { index, ...expected } = planted ?? outcome(() => reference(a, b));
      expect(outcome(() => checked[name](a, b))).toMatchObject(planted ?? expected);
    });
  });

  test("firstException and all", () => {
    forInputs((a) => {
      const index = a.findIndex(Number.isNaN);
      expect(firstException(a)).toBe(index);
      expect(outcome(() => checked.all(a) === a)).toEqual(index < 0 ? { value: true } : plantedAt(a, index));
    });
  });

  test("an exception passes through with its very bits", () => {
    const a = Planted.poison(new Type(100), {});
    const out = deferring.add(a, 1);
    expect([bitsAt(out, 0), bitsAt(out, 99)]).toEqual([bitsAt(a), bitsAt(a)]);
  });

  test.each(["defer", "deferObject"])(
    "a scalar made by %s stays exact, and keeps its place in the order",
    (carrier) => {
      const a = Type.of(1, 2);
      Planted.deferAt(a, 1, "element");
      const details = (out) => [0, 1].map((i) => inspectAt(out, i).details);
      expect(details(deferring.mul(a, Planted[carrier]("scalar")))).toEqual(["scalar", "element"]);
      expect(details(deferring.axpy(Planted[carrier]("scalar"), a, a))).toEqual(["scalar", "scalar"]);
      for (const array of [a, new Type(0)]) {
        expect(outcome(() => checked.mul(array, Planted[carrier]("scalar"))).failure).toEqual([
          "Planted",
          "scalar",
        ]);
      }
    },
  );
});
