// Reads and writes the payload of a NaN, in a number or in an element of a float array.
import { describe, typedArrayName } from "../engine/describe.js";
import { sharedCore } from "../registry/reader.js";

export type FloatArray = Float64Array | Float32Array;

/** A NaN as read from a carrier: its payload, and for want of one, its f64 bits. */
export interface Payload {
  readonly tag: number;
  readonly serial: number;
  readonly bits: bigint;
}

const F32_FORMAT = 1;
const F32_SIGN = 1 << 31;
const F32_QUIET_NAN = 0x7fc00000;

export function assertFloatArray(
  array: unknown,
  caller: string,
  role = "array",
): asserts array is FloatArray {
  const type = typedArrayName(array);
  if (type !== "Float64Array" && type !== "Float32Array") {
    throw new TypeError(`${caller}: ${role} must be a Float64Array or Float32Array, not ${describe(array)}`);
  }
  if ((array as FloatArray).length > 0) return;
  try {
    // Every method refuses a detached array, which otherwise looks empty.
    (array as FloatArray).at(0);
  } catch (cause) {
    throw new TypeError(`${caller}: the buffer of ${role} is detached, or has shrunk past it`, { cause });
  }
}

export function assertSlot(array: FloatArray, index: number, caller: string): void {
  assertFloatArray(array, caller);
  if (!Number.isInteger(index) || index < 0 || index >= array.length) {
    const Refusal = typeof index === "number" ? RangeError : TypeError;
    throw new Refusal(`${caller}: index ${describe(index)} is not in an array of length ${array.length}`);
  }
}

export function isSlot(array: unknown, index: unknown): array is FloatArray {
  return (
    typeof index === "number" &&
    /^Float(32|64)/.test(typedArrayName(array) ?? "") &&
    index in (array as object)
  );
}

export function holdsNaN(array: unknown, index: unknown): array is FloatArray {
  return isSlot(array, index) && Number.isNaN(array[index as number]);
}

export function isNarrow(array: FloatArray): boolean {
  return array.BYTES_PER_ELEMENT === 4;
}

/** The array's bytes as integers, which no engine alters: one word for an f32, two for an f64. */
export function wordsOf(array: FloatArray): Int32Array {
  return new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
}

/** Writes the NaN that was just recorded. */
export function writeRecorded(words: Int32Array, index: number, narrow: boolean): void {
  const cell = sharedCore().words;
  if (narrow) {
    words[index] = cell[2];
  } else {
    words[2 * index] = cell[0];
    words[2 * index + 1] = cell[1];
  }
}

export function fillWithRecorded(array: FloatArray): void {
  const { words, bits } = sharedCore();
  if (isNarrow(array)) wordsOf(array).fill(words[2]);
  else new BigUint64Array(array.buffer, array.byteOffset, array.length).fill(bits[0]);
}

export function payloadOfBits(pattern: bigint, narrow: boolean): Payload {
  const { wasm, bits } = sharedCore();
  bits[0] = narrow ? wasm.widen(BigInt.asUintN(32, pattern), F32_FORMAT) : pattern;
  return payloadInCell();
}

export function payloadInCell(): Payload {
  const { wasm, words, bits } = sharedCore();
  return { tag: wasm.tagOf64(words[0], words[1]), serial: wasm.serialOf(words[0]), bits: bits[0] };
}

/** Leaves the NaN in the cell, as a recording does, and returns it as a number. */
export function numberOfPayload(payload: Payload): number {
  const { bits, words, float } = sharedCore();
  bits[0] = payload.bits;
  // Narrowed by hand, since an engine may drop the tag.
  words[2] = (words[1] & F32_SIGN) | F32_QUIET_NAN | ((words[1] << 3) & ~F32_SIGN) | (words[0] >>> 29);
  return float[0];
}

export function payloadOfNumber(value: number): Payload {
  sharedCore().float[0] = value;
  return payloadInCell();
}

export function payloadOfSlot(array: FloatArray, index: number): Payload {
  const offset = array.byteOffset + index * array.BYTES_PER_ELEMENT;
  return isNarrow(array)
    ? payloadOfBits(BigInt(new Uint32Array(array.buffer, offset, 1)[0]), true)
    : payloadOfBits(new BigUint64Array(array.buffer, offset, 1)[0], false);
}
