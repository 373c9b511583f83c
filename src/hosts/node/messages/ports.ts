// Follows NaNs and infinities from one thread to another. Cloning a message drops a NaN's tag, so the tags travel
// beside it, and are put back before the program sees it.

import { types } from "node:util";
import threads from "node:worker_threads";
import { payloadOfNumber } from "../../../core/carriers/slots.js";
import { isObject } from "../../../core/engine/values.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import { hashName } from "../../../core/registry/tags.js";
import { findings, isWatching, startWatching } from "../../../trace/runtime/findings.js";
import { intercept, interceptLater } from "../../../trace/runtime/intercept.js";
import { restore } from "../../../trace/runtime/preserve/arrays.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import { tagOfNumber, tracedSiteOf } from "../../../trace/runtime/sites/births.js";
import type { Event } from "../../../trace/runtime/sites/events.js";
import { isInfinite } from "../../../trace/runtime/sites/infinities.js";
import { noteInfinity } from "../../../trace/runtime/sites/infinity-uses.js";
import { Postbox } from "./postbox.js";

const POSTED: Event = { kind: "posted" };
/** Every message that reaches a port passes through this method. */
const DISPATCH = Symbol.for("nodejs.internal.kHybridDispatch");
const MAX_VALUES = 100_000;
const MAX_HASHED_TEXT = 64;

interface Contents {
  /** The same for a message and its clone. */
  readonly digest: bigint;
  /** Where each NaN is. */
  readonly places: readonly [holder: object, key: unknown][];
  readonly infinities: ReadonlySet<number>;
}

function valueAt(holder: object, key: unknown): unknown {
  return types.isMap(holder) ? Map.prototype.get.call(holder, key) : quietGet(holder, key);
}

function keysIn(holder: object): Iterable<unknown> {
  if (types.isMap(holder)) return Map.prototype.keys.call(holder);
  if (Array.isArray(holder)) return Array.prototype.keys.call(holder);
  // A clone of these keeps none of their properties, or else keeps the bits.
  const isOpaque =
    types.isNativeError(holder) || types.isDate(holder) || quietGet(holder, Symbol.toStringTag);
  return isOpaque || ArrayBuffer.isView(holder) ? [] : Object.keys(holder);
}

function contentsOf(envelope: object): Contents {
  const [holders, infinities] = [new Set([envelope]), new Set<number>()];
  const places: [object, unknown][] = [];
  let [hash, count] = [0, 0];
  for (const holder of holders) {
    for (const key of types.isProxy(holder) ? [] : keysIn(holder)) {
      if (++count > MAX_VALUES) break;
      const value = valueAt(holder, key);
      if (isObject(value)) holders.add(value);
      else if (value !== value) places.push([holder, key]);
      else if (isInfinite(value)) infinities.add(value as number);
      const text = [key, value].map((part) => (isObject(part) ? "" : String(part).slice(0, MAX_HASHED_TEXT)));
      hash = hashName(`${text[0]}:${text[1]}`, hash);
    }
  }
  return { digest: (BigInt(count) << 32n) | BigInt(hash >>> 0), places, infinities };
}

/** With a null in it, the list keeps a NaN's payload. */
const envelopeOf = (message: unknown): unknown[] => [message, null];

function send(postbox: Postbox, message: unknown, boundary: Boundary): void {
  if (!isWatching()) return;
  const { digest, places, infinities } = contentsOf(envelopeOf(message));
  for (const value of findings.hasInfinities ? infinities : []) {
    noteInfinity(value, POSTED, boundary);
    postbox.noteInfinity();
  }
  // The program's own exceptions lose their tags, as they do untraced.
  const bits = places.map(([holder, key]) => {
    const value = valueAt(holder, key) as number;
    const isTracers =
      tracedSiteOf(value) ?? (tagOfNumber(value) && !registry().tags.leases.has(tagOfNumber(value)));
    // Only the site counts in another thread, so the serial is left out, as in an f32.
    return isTracers ? payloadOfNumber(Math.fround(value)).bits : undefined;
  });
  if (bits.some(Boolean)) postbox.leave(digest, bits);
}

function receive(postbox: Postbox, message: unknown): unknown {
  if (postbox.hasInfinity && !findings.hasPostedInfinities) {
    findings.hasPostedInfinities = findings.hasInfinities = true;
    startWatching();
  }
  if (postbox.isEmpty) return message;
  const envelope = envelopeOf(message);
  const { digest, places } = contentsOf(envelope);
  const bitsAt = places.length > 0 && postbox.take(digest);
  if (!bitsAt) return message;
  findings.hasBirths = true;
  startWatching();
  const { bits, float } = registry().core;
  for (const [position, [holder, key]] of places.entries()) {
    bits[0] = bitsAt(position);
    if (types.isMap(holder)) holder.set(key, float[0]);
    else if (Array.isArray(holder)) restore(holder, key as number, float[0]);
    else Reflect.set(holder, key as string, null) && Reflect.set(holder, key as string, float[0]);
  }
  return envelope[0];
}

export function followMessages(): void {
  if (typeof SharedArrayBuffer === "undefined") return;
  const postbox = new Postbox();
  const { prototype } = threads.MessagePort;
  interceptLater(prototype, ["postMessage"], function posted(method, self, args) {
    send(postbox, args[0], posted);
    return Reflect.apply(method, self, args);
  });
  intercept(prototype, DISPATCH, (method, self, args) => {
    if (args[1] === "message") args[0] = receive(postbox, args[0]);
    return Reflect.apply(method, self, args);
  });
  intercept(threads, "receiveMessageOnPort", (method, self, args) => {
    const result = Reflect.apply(method, self, args) as { message: unknown } | undefined;
    return result && Object.assign(result, { message: null }, { message: receive(postbox, result.message) });
  });
}
