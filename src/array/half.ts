// NaNs in a Float16Array, read as bits. An f16 has no room for a tag, so none of them has a kind.
import type { DeferredException } from "../core/exceptions/exception.js";
import { payloadException, type Use } from "../core/exceptions/resolve.js";
import { registry } from "../core/registry/registry.js";

/** A `Float16Array`, described so that it compiles with a `lib` that has none. */
export interface HalfArray extends ArrayBufferView {
  readonly [Symbol.toStringTag]: "Float16Array";
  readonly length: number;
}

const F16_FORMAT = 2;
const MAGNITUDE = 0x7fff;
const INFINITY = 0x7c00;

export function patternsOf(array: HalfArray): Uint16Array {
  return new Uint16Array(array.buffer, array.byteOffset, array.length);
}

/** The index of the first NaN at or after `from`, or -1. */
export function nextHalfNaN(array: HalfArray, from: number): number {
  if (from >= array.length) return -1;
  const patterns = patternsOf(array);
  for (let index = from; index < patterns.length; index++) {
    if ((patterns[index] & MAGNITUDE) > INFINITY) return index;
  }
  return -1;
}

export function countHalfNaNs(array: HalfArray): number {
  const patterns = patternsOf(array);
  let count = 0;
  for (let index = 0; index < patterns.length; index++) if ((patterns[index] & MAGNITUDE) > INFINITY) count++;
  return count;
}

export function halfExceptionAt(array: HalfArray, index: number, use: Use): DeferredException {
  const bits = registry().core.wasm.widen(BigInt(patternsOf(array)[index]), F16_FORMAT);
  return payloadException({ tag: 0, serial: 0, bits }, { ...use, index });
}
