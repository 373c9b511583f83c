// Stores a NaN in an element: as bits in a float array, with its tag in a plain array, and not at all in an integer array.
import { payloadOfObject } from "../carriers/convert.js";
import { occurrenceOfObject } from "../carriers/deferred-object.js";
import { generalise } from "../carriers/plain-arrays.js";
import { type FloatArray, holdsNaN, isSlot, payloadOfSlot } from "../carriers/slots.js";
import { storeBits } from "../carriers/store-bits.js";
import type { Boundary } from "../exceptions/stack.js";
import { type Holder, holdsIntegers } from "./built-ins.js";
import { type Element, isDeferred, raise } from "./raise.js";

/** Keeps an element's bits, where it may be overwritten before they are wanted. */
export function $copy(array: unknown, index: number): FloatArray | false {
  return isSlot(array, index) && array.slice(index, index + 1);
}

/** Whether a store in the array needs no test. A proxy would see `instanceof`. */
export function $takesNaN(array: unknown): boolean {
  return ArrayBuffer.isView(array) && (array instanceof Float64Array || array instanceof Float32Array);
}

/** Writes a deferred object, or an element's NaN, to a float array as bits. Returns true for anything else. */
export function assign(
  array: unknown,
  index: unknown,
  source: unknown,
  from = index,
  value?: unknown,
): boolean {
  if (!isSlot(array, index)) return true;
  const payload = occurrenceOfObject(value)
    ? payloadOfObject(value)
    : holdsNaN(source, from) && payloadOfSlot(source, from as number);
  if (payload) storeBits(array, index as number, payload);
  return !payload;
}

function admit(site: string, boundary: Boundary, value: unknown, array: unknown, ...source: Element): void {
  if (value === value) return;
  if (holdsIntegers(array)) raise(site, boundary, value, ...source);
  else if (Array.isArray(array) && isDeferred(value) && Object.isExtensible(array)) generalise(array);
}

/** Numeric code is mostly stores, so their site comes last, and is left out where it is this one. */
const STORE = "snan:store";

/** Takes and returns a NaN that is about to be assigned to an element of the array. */
export function $stored(value: unknown, array: unknown, site = STORE): unknown {
  admit(site, $stored, value, array);
  return value;
}

/** The same for a deferred object, or a NaN from another element. Returns whether it is still to be assigned. */
export function $store(
  value: unknown,
  array: unknown,
  index: unknown,
  source?: unknown,
  from = index,
  site = STORE,
): boolean {
  admit(site, $store, value, array, source, from);
  return assign(array, index, source, from, value);
}

/** Gives what stands for an array in a destructuring assignment, where only a setter can see the value. */
export function $storing(site: string, array: unknown, takesBoxes?: boolean): unknown {
  if (!holdsIntegers(array) && !(takesBoxes && $takesNaN(array))) return array;
  function set(_target: object, key: PropertyKey, value: unknown): boolean {
    admit(site, set, value, array);
    return !assign(array, Number(String(key)), 0, 0, value) || Reflect.set(array as Holder, key, value);
  }
  return new Proxy({}, { set });
}
