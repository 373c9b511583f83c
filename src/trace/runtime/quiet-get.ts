// Reads a property without running any of the program's code.
import { typedArrayName } from "../../core/engine/describe.js";
import { isObject } from "../../core/engine/values.js";
import { isProxy } from "./host.js";
import { isNative } from "./intercept.js";

/** `undefined` behind a getter or a proxy. */
export function quietGet(holder: unknown, key: unknown): unknown {
  if (holder === undefined || holder === null || isObject(key)) return undefined;
  for (let object = Object(holder); object && !isProxy(object); object = Object.getPrototypeOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key as PropertyKey);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}

/** What the owners in the table of uses are matched against. */
export function classOf(holder: unknown): string {
  if (typeof holder === "function") return String(quietGet(holder, "name"));
  const maker = quietGet(holder, "constructor");
  const typed = typedArrayName(holder);
  if (typed) return quietGet(maker, "name") === "Buffer" ? `${typed} Buffer` : typed;
  if (isObject(holder) && !isProxy(holder) && Array.isArray(holder)) return "Array";
  const tag = quietGet(holder, Symbol.toStringTag) ?? (isNative(maker) && quietGet(maker, "name"));
  return typeof tag === "string" ? tag : "";
}
