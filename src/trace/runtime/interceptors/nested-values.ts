// Finds the NaNs inside a value, without running any of the program's code: no getter, iterator or, where it
// can be told, proxy.

import { type FloatArray, payloadOfSlot } from "../../../core/carriers/slots.js";
import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { isProxy } from "../host.js";
import { nanOfDate } from "../preserve/dates.js";
import { type Event, noteBits, noteNumber } from "../sites/fates.js";
import { isInfinite } from "../sites/infinities.js";
import { noteInfinity } from "../sites/infinity-uses.js";

export interface Reach {
  readonly depth: number;
  readonly items: number;
  /** The only keys of an object that count, as in the list given to `JSON.stringify`. */
  readonly keys?: readonly unknown[];
}

/** As far as Node's console goes by default. */
export const CONSOLE_REACH: Reach = { depth: 3, items: 100 };

/** Of a flood in one array, so many are enough to name its sources. */
const MAX_PER_ARRAY = 256;

/** The events that show an infinity to somebody. */
const AS_OUTPUT = new Set<Event["kind"]>(["printed", "text", "json", "formatted"]);
/** An infinite one of these tells the console how much to print. */
const PRINT_OPTION = /^(depth|max(Array|String)Length|breakLength)$/;

function partsOf(value: object, { items: limit, keys: only }: Reach): unknown[] {
  // A null first keeps V8 from making this an array of doubles, which would drop payloads.
  const parts: unknown[] = [null];
  const collect = (part: unknown, key: unknown): unknown =>
    parts.length <= 2 * limit && parts.push(part, key);
  // By its prototype's own tag, since it may be of another realm.
  const tag = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(value) ?? {}, Symbol.toStringTag)?.value;
  if (tag === "Map" || value instanceof Map) Map.prototype.forEach.call(value, collect);
  else if (tag === "Set" || value instanceof Set) Set.prototype.forEach.call(value, collect);
  const keys = Array.isArray(value)
    ? new Array(Math.min(value.length, limit)).keys()
    : Object.keys(value).filter((key) => only?.includes(key) ?? true);
  for (const key of keys) {
    const part = Object.getOwnPropertyDescriptor(value, key)?.value;
    if (part !== Infinity || !PRINT_OPTION.test(`${key}`)) parts.push(part);
  }
  return parts;
}

/** Elements are read as bits, so this is exact on every engine. */
export function noteElements(
  array: FloatArray,
  event: Event,
  boundary: Boundary,
  start = 0,
  end = array.length,
): void {
  const last = Math.min(end, array.length);
  for (let i = start, found = 0; i < last && found < MAX_PER_ARRAY; i++) {
    if (array[i] === array[i]) continue;
    found++;
    noteBits(payloadOfSlot(array, i).bits, event, boundary);
  }
}

/** Notes each NaN in a value, as far into it as the output reaches. */
export function noteWithin(
  value: unknown,
  event: Event,
  reach: Reach,
  boundary: Boundary,
  seen?: Set<object>,
): void {
  if (value !== value) noteNumber(value as number, event, boundary);
  else if (isInfinite(value) && AS_OUTPUT.has(event.kind)) noteInfinity(value as number, event, boundary);
  if (typeof value !== "object" || value === null || isProxy(value)) return;
  const inDate = nanOfDate(value);
  if (inDate !== undefined) noteNumber(inDate, event, boundary);
  if (reach.depth === 0 || seen?.has(value)) return;
  if (ArrayBuffer.isView(value)) {
    if (/^Float(32|64)/.test(typedArrayName(value) ?? ""))
      noteElements(value as FloatArray, event, boundary, 0, reach.items);
    return;
  }
  let parts: unknown[];
  try {
    parts = partsOf(value, reach);
  } catch {
    // A revoked proxy or a look-alike of a Map; the program's own call deals with it.
    return;
  }
  const deeper = { ...reach, depth: reach.depth - 1 };
  const visited = seen ?? new Set<object>();
  visited.add(value);
  for (const part of parts) noteWithin(part, event, deeper, boundary, visited);
}
