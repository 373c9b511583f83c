// Moves an exception from one carrier to another: between an error, a NaN and a deferred object.
// None of them ever says more than the one that it came from.
import {
  type DeferredException,
  type ExceptionClass,
  kindsByClass,
  UntaggedNaN,
} from "../exceptions/exception.js";
import { payloadException, sources } from "../exceptions/resolve.js";
import type { Context, Occurrence } from "../registry/occurrence.js";
import { lastingContext, registryIfAny, retainedAt } from "../registry/reader.js";
import { occurrenceOfObject } from "./deferred-object.js";
import { type Payload, payloadInCell, payloadOfNumber } from "./slots.js";

/** An exception as a carrier held it: a NaN's payload, or an object's occurrence. */
export type Failure = Payload | Occurrence;

/** The NaN that last stood for each occurrence. */
const payloads = /* @__PURE__ */ new WeakMap<Occurrence, Payload>();

const inexactClasses = /* @__PURE__ */ new WeakMap<ExceptionClass, ExceptionClass>();

/** A release that knows nothing of `payload` calls every object exact. This class does not let it. */
function inexactClassOf(base: ExceptionClass): ExceptionClass {
  if (!inexactClasses.has(base)) {
    class Inexact extends (base as new () => Error) {
      get resolution(): string {
        return base === UntaggedNaN ? "none" : "kind";
      }
      set resolution(_: string) {}
    }
    inexactClasses.set(base, Inexact as unknown as ExceptionClass);
  }
  return inexactClasses.get(base) as ExceptionClass;
}

/** What an object holds for a NaN whose occurrence is not known. */
function unknownOccurrence(payload: Payload): Occurrence {
  const base = registryIfAny()?.kindOf(payload.tag, payload.serial)?.exceptionClass ?? UntaggedNaN;
  const kind = {
    name: base.name,
    exceptionClass: inexactClassOf(base),
    message: () => payloadException(payload, {}).message,
    payload,
  };
  return { kind } as unknown as Occurrence;
}

/** Takes a value that passed `isException`. */
export function failureIn(value: unknown): Failure {
  return occurrenceOfObject(value) ?? payloadOfNumber(value as number);
}

/** What an object holds for a failure of any resolution. */
export function occurrenceFor(failure: Failure): Occurrence {
  if (!("bits" in failure)) return failure;
  const occurrence = retainedAt(failure.tag, failure.serial) ?? unknownOccurrence(failure);
  payloads.set(occurrence, failure);
  return occurrence;
}

/** Records the occurrence anew, so that it is the last to be evicted. */
export function freshPayload(occurrence: Occurrence): Payload {
  const { kind, details } = occurrence;
  if (kind.payload) return kind.payload;
  const registry = registryIfAny();
  registry?.record(kind, details, lastingContext(occurrence));
  return registry ? payloadInCell() : payloadOfNumber(NaN);
}

/** The f64 NaN for a failure. An object's is the same one for as long as the registry retains it. */
export function payloadFor(occurrence: Failure): Payload {
  if ("bits" in occurrence) return occurrence;
  let payload = payloads.get(occurrence);
  if (!payload || !registryIfAny()?.find(payload.tag, payload.serial)) {
    payload = freshPayload(occurrence);
    payloads.set(occurrence, payload);
  }
  return payload;
}

export function payloadOfObject(object: unknown): Payload {
  return payloadFor(failureIn(object));
}

/** Reads the fields of an error that has no recorded source, such as one that an earlier release made. */
function occurrenceOfFields(exception: DeferredException): Occurrence {
  const kind = kindsByClass.get(exception.constructor);
  if (!kind) return unknownOccurrence(payloadOfNumber(NaN));
  if (exception.resolution !== "exact") {
    registryIfAny()?.recordUnknown(kind, false);
    return unknownOccurrence(payloadInCell());
  }
  const context: Context = { stack: exception.origin, wording: exception.message, identity: exception.id };
  if ("cause" in exception) context.cause = exception.cause;
  return { kind, details: exception.details, context };
}

export function occurrenceOfException(exception: DeferredException): Occurrence {
  const source = sources.get(exception);
  if (!source) return occurrenceOfFields(exception);
  return "bits" in source ? unknownOccurrence(source) : source;
}
