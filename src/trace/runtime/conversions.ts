// Records the births that a built-in makes by converting `undefined` or text to a number.

import { typedArrayName } from "../../core/engine/describe.js";
import { isObject } from "../../core/engine/values.js";
import type { Boundary } from "../../core/exceptions/stack.js";
import { noteNarrowArray } from "./conceal/tagged-bytes.js";
import { isProxy } from "./host.js";
import { bornAtCaller } from "./sites/caller-births.js";

const { includes } = Object.getPrototypeOf(Int8Array.prototype) as Float64Array;
/** Later elements of one list share the last of these births. */
const MAX_PER_LIST = 16;

export function holdsFloats(array: unknown): array is Float64Array {
  return ArrayBuffer.isView(array) && typedArrayName(array)?.[0] === "F";
}

/** An object is left out, since converting it would run the program's code. */
export function becomesNaN(value: unknown): boolean {
  return value === undefined || (typeof value === "string" && Number.isNaN(Number(value)));
}

export function asElementOf(type: string | undefined): string {
  return `an element of a ${type}`;
}

/** For a float array that has just been given a list's values, from `start` on. */
export function tagConverted(floats: unknown, list: unknown, start: number, boundary: Boundary): void {
  if (!holdsFloats(floats) || !isObject(list) || isProxy(list) || !Array.isArray(list)) return;
  const end = Math.min(floats.length, start + list.length);
  if (end - start === floats.length && !includes.call(floats, Number.NaN)) return;
  for (let i = start, births = 0, latest = 0; i < end; i++) {
    if (floats[i] === floats[i]) continue;
    const element = Object.getOwnPropertyDescriptor(list, i - start);
    if (element?.get || !becomesNaN(element?.value)) continue;
    noteNarrowArray(floats);
    if (births++ >= MAX_PER_LIST) floats[i] = floats[latest];
    else {
      floats[i] = bornAtCaller(asElementOf(typedArrayName(floats)), [element?.value], boundary, "conversion");
      latest = i;
    }
  }
}
