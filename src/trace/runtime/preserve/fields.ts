// Keeps a NaN's tag when it is stored in an object. Newer V8 drops the payload in a field that has held only
// numbers. A field that has held anything else keeps it, in all objects of that shape. All of this runs only
// for a NaN.
import { isObject } from "../../../core/engine/values.js";
import { isProxy } from "../host.js";
import { noteKeeper } from "./arrays.js";

/** A platform's objects, which have a tag, may act on any write. */
function isOrdinary(holder: unknown): holder is Record<PropertyKey, unknown> {
  if (typeof holder !== "object" || holder === null || isProxy(holder) || Array.isArray(holder)) return false;
  for (let object = holder; object; object = Object.getPrototypeOf(object))
    if (isProxy(object) || Object.hasOwn(object, Symbol.toStringTag)) return false;
  return true;
}

let dropsPayloads: boolean | undefined;

function fieldsDropPayloads(): boolean {
  const float = new Float64Array(1);
  const bits = new BigUint64Array(float.buffer);
  const pattern = 0x7ffc_0000_0000_0001n;
  const survives = (holder: { probed: unknown }): boolean => {
    bits[0] = pattern;
    holder.probed = float[0];
    float[0] = holder.probed as number;
    return bits[0] === pattern;
  };
  // Where no number keeps a payload, there is nothing to mend.
  return !survives({ probed: 0.5 }) && survives({ other: null, probed: null } as { probed: unknown });
}

function needsCare(holder: unknown, key: unknown): holder is Record<PropertyKey, unknown> {
  dropsPayloads ??= fieldsDropPayloads();
  return dropsPayloads && !isObject(key) && isOrdinary(holder);
}

/** For a field that is about to get a NaN. Changes how it is laid out, and nothing that a program can see. */
export function prepareField(holder: unknown, given: unknown): void {
  if (!needsCare(holder, given)) {
    if (!dropsPayloads && isOrdinary(holder)) noteKeeper(holder);
    return;
  }
  const key = given as PropertyKey;
  const field = Object.getOwnPropertyDescriptor(holder, key);
  if (field?.writable) {
    holder[key] = null;
    holder[key] = field.value;
  } else if (!(key in holder) && Reflect.set(holder, key, null)) {
    delete holder[key];
  }
}

/** Puts a NaN back where an object literal has just stored it without its payload. */
export function restoreField(holder: unknown, key: string, value: unknown): void {
  if (value === value || !needsCare(holder, key) || holder[key] === holder[key]) return;
  holder[key] = null;
  holder[key] = value;
}
