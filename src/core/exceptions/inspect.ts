// Tells whether a value carries an exception, and reads or raises that exception.

import { freshPayload, occurrenceOfException } from "../carriers/convert.js";
import { createDeferredObject, occurrenceOfObject } from "../carriers/deferred-object.js";
import {
  assertSlot,
  type FloatArray,
  numberOfPayload,
  payloadOfNumber,
  payloadOfSlot,
} from "../carriers/slots.js";
import { assertBoolean } from "../engine/values.js";
import type { Kind } from "../registry/occurrence.js";
import { registryIfAny } from "../registry/reader.js";
import {
  DeferredException,
  defineHidden,
  type Failed,
  type FailedWith,
  kindsByClass,
  type Markable,
  type OnlyAny,
} from "./exception.js";
import { exceptionToJson } from "./json.js";
import { heldException, payloadException, type Use } from "./resolve.js";

/** Whether consuming the value would raise: any NaN, any box, or any deferred object. */
export function isException<T>(value: OnlyAny<T> & T): boolean;
export function isException<T>(value: T): value is Markable<T> & Failed;
export function isException(value: unknown): boolean;
export function isException(value: unknown): boolean {
  return value !== value || occurrenceOfObject(value) !== undefined;
}

/** Takes a value that passed `isException`. */
export function exceptionOf(value: unknown, use: Use): DeferredException {
  const occurrence = occurrenceOfObject(value);
  return occurrence
    ? heldException(occurrence, use)
    : payloadException(payloadOfNumber(value as number), use);
}

/** Takes an element that is NaN. */
export function exceptionAt(array: FloatArray, index: number, use: Use): DeferredException {
  return payloadException(payloadOfSlot(array, index), { ...use, index });
}

export function kindOfValue(value: unknown): Kind | undefined {
  const kind = occurrenceOfObject(value)?.kind;
  const payload = value === value ? kind?.payload : payloadOfNumber(value as number);
  return payload ? registryIfAny()?.kindOf(payload.tag, payload.serial) : kind;
}

/** The exception of a value that passed `Kind.is`. */
export function inspect<Details>(value: FailedWith<Details>): DeferredException<Details>;
/** The exception of a value that passed `isException`. */
export function inspect(value: Failed): DeferredException;
/** The exception that consuming the value would raise, or `undefined`. */
export function inspect(value: unknown): DeferredException | undefined;
export function inspect(value: unknown): DeferredException | undefined {
  return isException(value) ? exceptionOf(value, { boundary: inspect }) : undefined;
}

/** The same for an element, read as bits, and so exact on every engine. */
export function inspectAt(array: FloatArray, index: number): DeferredException | undefined {
  assertSlot(array, index, "inspectAt");
  return Number.isNaN(array[index]) ? exceptionAt(array, index, { boundary: inspectAt }) : undefined;
}

/** Returns the value, or raises its exception. */
export function unwrap<T>(value: T): T {
  if (isException(value)) throw exceptionOf(value, { boundary: unwrap, operation: "unwrap" });
  return value;
}

/** Returns the value, or the fallback in place of an exception. */
export function unwrapOr<T, Fallback = T>(value: T, fallback: Fallback): T | Fallback {
  return isException(value) ? fallback : value;
}

/** An exception as data for a log. `meet` is shown each object before what is inside it. */
export function jsonOf(exception: object, meet?: (value: unknown) => void): unknown {
  return exceptionToJson(exception, (given) => {
    const value = occurrenceOfObject(given) || kindOfValue(given) ? inspect(given) : given;
    meet?.(value);
    return value;
  });
}

// Added here, since they need `inspect`, and since an earlier release may have made the class.
defineHidden(DeferredException.prototype, "id", undefined);
defineHidden(DeferredException.prototype, "others", Object.freeze([]));
defineHidden(DeferredException.prototype, "hasMore", false);
defineHidden(DeferredException.prototype, "toJSON", function toJSON(this: object): unknown {
  return jsonOf(this);
});
defineHidden(DeferredException.prototype, "defer", function defer(this: DeferredException): number {
  const occurrence = occurrenceOfException(this);
  const { box } = kindsByClass.get(this.constructor) ?? occurrence.kind;
  return box ? box(occurrence) : numberOfPayload(freshPayload(occurrence));
});
defineHidden(
  DeferredException.prototype,
  "deferObject",
  function deferObject(this: DeferredException, options?: { awaitable?: boolean }): unknown {
    const awaitable = options?.awaitable ?? false;
    assertBoolean(awaitable, "deferObject: awaitable");
    return createDeferredObject(occurrenceOfException(this), awaitable);
  },
);
