import { assertFloatArray, type FloatArray } from "../core/carriers/slots.js";
import { describe } from "../core/engine/describe.js";
import type { HalfArray } from "./half.js";

/** Any array of the same width as `Values`. */
export type SameWidth<Values> = Values extends Float64Array ? Float64Array : Float32Array;

/** Names a typed array of any realm. V8 inlines a call of this getter, which counts on short arrays. */
const typeOf = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), Symbol.toStringTag)
  ?.get as (this: unknown) => string | undefined;

function isFloatArray(value: unknown): value is FloatArray {
  const type = typeOf.call(value);
  return type === "Float64Array" || type === "Float32Array";
}

export function isHalfArray(value: unknown): value is HalfArray {
  return typeOf.call(value) === "Float16Array";
}

/** `assertFloatArray`, with a quick way through for a good array. */
export function assertOperand(array: unknown, caller: string, role?: string): asserts array is FloatArray {
  if (!isFloatArray(array) || array.length === 0) assertFloatArray(array, caller, role);
}

/** The same for a search, which takes a Float16Array too. */
export function assertSearchable(array: unknown, caller: string): asserts array is FloatArray | HalfArray {
  if (!isFloatArray(array) && !isHalfArray(array)) {
    throw new TypeError(
      `${caller}: array must be a Float64Array or Float32Array (or a Float16Array), not ${describe(array)}`,
    );
  }
  if (array.length > 0) return;
  try {
    // Every method refuses a detached array, which otherwise looks empty.
    Int8Array.prototype.at.call(array, 0);
  } catch (cause) {
    throw new TypeError(`${caller}: the buffer of array is detached, or has shrunk past it`, { cause });
  }
}

/** Checks that `other` has the width and the length of `first`. */
export function assertAlike(
  first: FloatArray,
  other: unknown,
  caller: string,
  role: string,
): asserts other is FloatArray {
  assertOperand(other, caller, role);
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
  const distance = Math.abs(out.byteOffset - input.byteOffset);
  // `buffer` comes last, because V8 is slow to read it.
  if (distance > 0 && distance < out.byteLength && out.buffer === input.buffer) {
    throw new RangeError(`${caller}: out partly overlaps an input; it must be that input, or apart from it`);
  }
}
