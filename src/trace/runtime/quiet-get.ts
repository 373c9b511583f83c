// Reads a property without running any of the program's code.
import { isObject } from "../../core/engine/values.js";
import { isProxy } from "./host.js";

/** `undefined` behind a getter or a proxy. */
export function quietGet(holder: unknown, key: unknown): unknown {
  if (holder === undefined || holder === null || isObject(key)) return undefined;
  for (let object = Object(holder); object && !isProxy(object); object = Object.getPrototypeOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key as PropertyKey);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}
