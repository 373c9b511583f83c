// The unrolled loops against the WebAssembly kernels, by bits, with the loops let in at every length.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, createArena, deferring, exceptions } from "../../src/array/index.js";
import { defineException, inspectAt } from "../../src/core/index.js";
import { loops32, loops64 } from "../../src/generated/array-loops.js";
import { bitsAt, bitsOf } from "../support/values.js";

const Planted = defineException("Planted", "planted", { stack: false });

/** Runs with one loop on at every length, or off, and counts its calls. */
function withLoop(loop, isOn, action) {
  const kept = { ...loop };
  let calls = 0;
  loop.shortest = isOn ? 0 : Infinity;
  loop.run = (...parameters) => {
    calls++;
    return kept.run(...parameters);
  };
  try {
    return { result: action(), calls };
  } finally {
    Object.assign(loop, kept);
  }
}

/** A fresh failure has a new serial on each run, so it is compared by what it says. */
function elementsOf(array) {
  return Array.from(array, (_, index) => {
    const exception = inspectAt(array, index);
    return exception?.details?.operands ? exception.message : bitsAt(array, index);
  });
}

function outcomeOf(run) {
  try {
    const value = run();
    return typeof value === "number" ? bitsOf(value) : value;
  } catch (error) {
    if (!error.resolution) throw error;
    return [error.name, error.details, error.index];
  }
}

function callOf(name, space, [a, b, out], k) {
  if (name === "scan") return [...exceptions(a)].map(({ index }) => index);
  if (name === "axpy") return space.axpy(k, a, b, out) === out;
  if (["sum", "dot", "min", "max"].includes(name)) return checked[name](a, b);
  return space[name.replace("Scalar", "")](a, name.endsWith("Scalar") ? k : b, out) === out;
}

describe.each(
  [
    [Float64Array, loops64],
    [Float32Array, loops32],
  ].map(([Type, loops]) => ({ name: Type.name, Type, loops })),
)("$name", ({ Type, loops }) => {
  const huge = Type === Float64Array ? 1.7e308 : 3.4e38;
  const special = fc.constantFrom("planted", NaN, 0, -0, 0, -0, Infinity, -Infinity, huge, -huge, 1e-320);
  const operand = fc.record({
    shift: fc.constantFrom(-2, 0, 2),
    specials: fc.array(fc.tuple(fc.nat(), special, fc.integer({ min: 1, max: 2 })), { maxLength: 4 }),
  });

  function build(length, { shift, specials }, array = new Type(length)) {
    for (let i = 0; i < length; i++) array[i] = shift + Math.sin(i * length);
    for (const [position, value, run] of specials) {
      const index = position % length;
      if (value === "planted") Planted.deferAt(array, index, { index });
      else array.fill(value, index, index + run);
    }
    return array;
  }

  test.each(Object.keys(loops))("the loop for %s gives the kernel's bits", (name) => {
    const property = fc.property(
      fc.integer({ min: 64, max: 200 }),
      fc.tuple(operand, operand, operand),
      fc.nat(2),
      fc.constantFrom(1.1, -3, 0, huge, Infinity),
      fc.constantFrom(checked, deferring),
      (length, operands, target, k, space) => {
        const originals = operands.map((each) => build(length, each));
        const [inLoop, inKernel] = [true, false].map((isOn) =>
          withLoop(loops[name], isOn, () => {
            const arrays = originals.map((array) => array.slice());
            const outcome = outcomeOf(() => callOf(name, space, [arrays[0], arrays[1], arrays[target]], k));
            return [outcome, elementsOf(arrays[target])];
          }),
        );
        expect([inLoop.calls > 0, inKernel.calls]).toEqual([true, 0]);
        expect(inLoop.result).toEqual(inKernel.result);
      },
    );
    fc.assert(property, { numRuns: 150 });
  });

  test.each(["min", "max"])("%s keeps the sign of a zero, wherever it stands", (name) => {
    const [other, weak, strong] = name === "min" ? [1, 0, -0] : [-1, -0, 0];
    const inArena = createArena(1024)[Type === Float64Array ? "float64" : "float32"](100);
    for (const array of [inArena, new Type(100)]) {
      for (let index = 0; index < 100; index++) {
        for (const zero of [weak, strong]) {
          array.fill(other);
          array[40] = weak;
          array[index] = zero;
          expect(checked[name](array)).toBe(zero);
          if (loops[name]) expect(withLoop(loops[name], true, () => checked[name](array)).result).toBe(zero);
        }
      }
    }
  });
});
