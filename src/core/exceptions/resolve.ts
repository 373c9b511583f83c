// Turns what the registry knows into an Error, saying no more than is known.

import { numbersKeepPayloads } from "../carriers/capabilities.js";
import type { Payload } from "../carriers/slots.js";
import { reasonOf } from "../engine/describe.js";
import { foreignName } from "../engine/foreign.js";
import type { Kind, Lease, Occurrence, Retained } from "../registry/occurrence.js";
import { registryIfAny, retainedAt, sharedCore } from "../registry/reader.js";
import type { Registry } from "../registry/registry.js";
import { threadWide } from "../thread-wide.js";
import {
  type DeferredException,
  defineHidden,
  type ExceptionClass,
  type Resolution,
  setStack,
  UntaggedNaN,
} from "./exception.js";
import { type Boundary, captureTrace, framesOf } from "./stack.js";

const MAX_SUSPECTS = 5;

/** Where a value is being consumed or inspected. */
export interface Use {
  readonly boundary?: Boundary;
  readonly operation?: string;
  readonly index?: number;
}

interface Observers {
  /** The tracer listens here for NaNs that reach a checked helper. */
  raised?: (payload: Payload, boundary?: Boundary) => void;
  /** What `configure` was given as `onUntagged`. */
  untagged?: (exception: DeferredException) => void;
}

export const observers: Observers = /* @__PURE__ */ threadWide("observers", () => ({}));

/** What each error was made from, so that it can be deferred again. */
export const sources: WeakMap<object, Occurrence | Payload> = /* @__PURE__ */ threadWide(
  "sources",
  () => new WeakMap(),
);

export function detailsOf(occurrence: Occurrence): unknown {
  const { kind, context, details } = occurrence;
  // What was worded elsewhere was expanded there too.
  return kind.expand && context?.wording === undefined ? kind.expand(occurrence) : details;
}

/** What can be said of a kind without any details. */
export function leadOf(kind: Kind): string | undefined {
  return typeof kind.message === "string" ? kind.message : kind.lead;
}

export function messageOf(occurrence: Occurrence): string {
  const { kind, context } = occurrence;
  if (context?.wording !== undefined) return context.wording;
  if (typeof kind.message === "string") return kind.message;
  try {
    return String(kind.message(detailsOf(occurrence) as never));
  } catch (error) {
    return `(the message function of ${kind.name} threw: ${reasonOf(error)})`;
  }
}

/** Fills in the fields. Only the short ones are enumerable, since consoles print those after the stack. */
export function initialise(
  exception: DeferredException,
  resolution: Resolution,
  occurrence: Occurrence | undefined,
): void {
  const context = occurrence?.context;
  if (occurrence) sources.set(exception, occurrence);
  Object.assign(exception, { resolution, details: occurrence && detailsOf(occurrence) });
  defineHidden(exception, "origin", framesOf(context));
  defineHidden(exception, "suspects", []);
  defineHidden(exception, "operation", undefined);
  if (context && "cause" in context) defineHidden(exception, "cause", context.cause);
}

function create(exceptionClass: ExceptionClass, message: string): DeferredException {
  return Reflect.construct(Error, [message], exceptionClass) as DeferredException;
}

function locate(exception: DeferredException, { boundary, operation, index }: Use): DeferredException {
  defineHidden(exception, "operation", operation);
  if (index !== undefined) Object.assign(exception, { index });
  const { name, message, origin } = exception;
  const consumed = boundary && framesOf(captureTrace(boundary));
  const wasDeferred = origin && !consumed?.startsWith(origin);
  const lines = [`${name}: ${message}`, consumed, wasDeferred && `  Deferred:\n${origin}`];
  setStack(exception, lines.filter(Boolean).join("\n"));
  return exception;
}

export function exactException(occurrence: Occurrence, use: Use): DeferredException {
  if (occurrence.kind.toException) return occurrence.kind.toException(occurrence, use);
  const exception = create(occurrence.kind.exceptionClass, messageOf(occurrence));
  initialise(exception, "exact", occurrence);
  return locate(exception, use);
}

/**
 * Looks the suspects up when they are read. An error that held them would keep their details alive, and through
 * any error in those, all the failures before.
 */
function offerSuspects(exception: DeferredException, keys: (Occurrence | number[])[]): void {
  Object.defineProperty(exception, "suspects", {
    get: () =>
      keys.flatMap((key) => {
        const occurrence = Array.isArray(key) ? retainedAt(key[0], key[1]) : key;
        return occurrence ? exactException(occurrence, {}) : [];
      }),
    set: (value) => defineHidden(exception, "suspects", value),
  });
}

/** The message goes to clients and logs, so it only says where the suspects are. */
function inexactException(
  kind: Kind | undefined,
  text: string,
  suspects: Retained[],
  use: Use,
): DeferredException {
  const hint = suspects.length > 0 ? ". The error's `suspects` field has guesses" : "";
  const exception = create(kind?.exceptionClass ?? UntaggedNaN, text + hint);
  initialise(exception, kind ? "kind" : "none", undefined);
  // The registry of an earlier release gives no keys.
  const keys = suspects.map((one) => (one.tag ? [one.tag, one.serial] : one));
  if (hint) offerSuspects(exception, keys);
  return locate(exception, use);
}

export const EVICTION_ADVICE = "configure({ capacity }) keeps more";

/** Takes a payload that gives its kind and no more, and tells whether this thread made it. */
export function wasEvicted(tag: number, serial: number): boolean {
  const { tags } = registryIfAny() as Registry;
  const lease = tags.leases.get(tag) as Lease;
  return lease.isForSlot || tags.hasIssued(lease, serial);
}

export function kindOnlyException(kind: Kind, { tag, serial }: Payload, use: Use): DeferredException {
  const registry = registryIfAny() as Registry;
  const lease = registry.tags.leases.get(tag) as Lease;
  const narrowed = serial === 0 && lease.issued > 0;
  let reason = "this thread did not make it, and has not imported its ledger";
  if (narrowed) reason = "the value has no serial, as after narrowing to 32 bits or in an f32 flood";
  else if (wasEvicted(tag, serial)) reason = `the registry has evicted or cleared it; ${EVICTION_ADVICE}`;
  const lead = leadOf(kind);
  const candidates = narrowed ? registry.recentWithTag(tag, MAX_SUSPECTS) : [];
  return inexactException(kind, `${lead ? `${lead}; ` : ""}details unknown: ${reason}`, candidates, use);
}

function untaggedException({ tag, bits }: Payload, use: Use): DeferredException {
  const hex = `0x${bits.toString(16)}`;
  if (tag) {
    const text = `a NaN (${hex}) whose tag names no one kind here; if another thread or process made it, import its ledger`;
    return inexactException(undefined, text, [], use);
  }
  const name = foreignName(bits);
  let text = `a NaN of unknown origin (${hex}${name ? `, the pattern of ${name}` : ""}); \`snan run\` finds its birth`;
  // Only the canonical NaN can be one of ours that lost its payload.
  const mayBeOurs = sharedCore().wasm.getPayload(bits, 0) === 0n;
  if (mayBeOurs && !numbersKeepPayloads()) {
    text += ". This engine drops the payload of a NaN held in a number; deferAt and deferObject stay exact";
  }
  return inexactException(undefined, text, (mayBeOurs && registryIfAny()?.recent(MAX_SUSPECTS)) || [], use);
}

/** The exception that a NaN stands for. */
export function payloadException(payload: Payload, use: Use): DeferredException {
  if (use.operation !== undefined) observers.raised?.(payload, use.boundary);
  const occurrence = retainedAt(payload.tag, payload.serial);
  if (occurrence) return exactException(occurrence, use);
  const kind = registryIfAny()?.kindOf(payload.tag, payload.serial);
  if (kind?.toException) return kind.toException(payload, use);
  const exception = kind ? kindOnlyException(kind, payload, use) : untaggedException(payload, use);
  sources.set(exception, payload);
  return exception;
}

/** The exception that a deferred object stands for. */
export function heldException(occurrence: Occurrence, use: Use): DeferredException {
  const { payload } = occurrence.kind;
  return payload ? payloadException(payload, use) : exactException(occurrence, use);
}
