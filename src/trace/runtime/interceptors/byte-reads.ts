// Watches, from the first birth on, the built-ins by which a float array is read as bytes, so that a test
// which compares bytes does not see the tracer's tags.

import { holderOf } from "../conceal/byte-holders.js";
import { noteNarrowArray, patchesFor } from "../conceal/tagged-bytes.js";
import { whenWatching } from "../findings.js";
import { host } from "../host.js";
import { intercept, isNew, type Method, observe, type Realm } from "../intercept.js";

/** How far the other bytes of an f64 can lie from one of them. */
const REACH = 7;

/** Jest and Vitest compare buffers with this method. */
function getUint8(method: Method, self: unknown, args: unknown[]): unknown {
  const byte = Reflect.apply(method, self, args);
  const [index] = args as number[];
  if (!Number.isInteger(index)) return byte;
  const { buffer, start, length } = holderOf(self as DataView);
  const [from, to] = [Math.max(0, index - REACH), Math.min(length, index + REACH + 1)];
  for (const { offset, plain } of patchesFor({ buffer, start: start + from, length: to - from })) {
    const untraced = plain[index - from - offset];
    if (untraced !== undefined) return untraced;
  }
  return byte;
}

function observeViews(prototype: object | undefined): void {
  if (prototype && host.runsTests && isNew(prototype)) intercept(prototype, "getUint8", getUint8);
}

function observeBufferGetter(floatPrototype: object | undefined): void {
  if (!floatPrototype || !isNew(floatPrototype)) return;
  const prototype = Object.getPrototypeOf(floatPrototype);
  const descriptor = Object.getOwnPropertyDescriptor(prototype, "buffer");
  if (!descriptor) return;
  observe(descriptor, ["get"], noteNarrowArray);
  Reflect.defineProperty(prototype, "buffer", descriptor);
}

/** Holds the prototype weakly, since a test runner makes a realm for each file. */
function fromFirstBirth(prototype: object | undefined, watch: (prototype: object | undefined) => void): void {
  if (!prototype) return;
  const held = new WeakRef(prototype);
  whenWatching(() => watch(held.deref()));
}

export function observeByteReads(realm: Realm): void {
  // A page has no use for either, and workerd has no WeakRef.
  if (typeof process === "undefined" || typeof WeakRef === "undefined") return;
  fromFirstBirth(realm.DataView?.prototype, observeViews);
  fromFirstBirth(realm.Float64Array.prototype, observeBufferGetter);
}
