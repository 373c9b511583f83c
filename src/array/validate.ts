import { assertFloatArray, type FloatArray } from "../core/carriers/slots.js";
import { describe } from "../engine/describe.js";

/** Any array of the same width as `Values`. */
export type SameWidth<Values> = Values extends Float64Array ? Float64Array : Float32Array;

/** Checks that `other` has the width and the length of `first`. */
export function assertAlike(
  first: FloatArray,
  other: unknown,
  caller: string,
  role: string,
): asserts other is FloatArray {
  assertFloatArray(other, caller, role);
  if (other.BYTES_PER_ELEMENT !== first.BYTES_PER_ELEMENT) {
    throw new TypeError(
      `${caller}: mixed widths: ${role} is ${describe(other)}, but the first array is ${describe(first)}`,
    );
  }
  if (other.length !== first.length) {
    throw new RangeError(
      `${caller}: unequal lengths: ${role} has ${other.length} elements, but the first array has ${first.length}`,
    );
  }
}

export function assertNoPartialOverlap(out: FloatArray, input: FloatArray, caller: string): void {
  if (out.buffer !== input.buffer) return;
  const distance = Math.abs(out.byteOffset - input.byteOffset);
  if (distance > 0 && distance < out.byteLength) {
    throw new RangeError(`${caller}: out partly overlaps an input; it must be that input, or apart from it`);
  }
}
