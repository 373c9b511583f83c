// The carriers that a `carrier` option may name.
import { assertThat } from "../engine/values.js";
import type { Occurrence } from "../registry/occurrence.js";
import { createBox } from "./box.js";
import { type Failure, freshPayload, occurrenceFor } from "./convert.js";
import { createDeferredObject } from "./deferred-object.js";
import { numberOfPayload } from "./slots.js";

export type Carrier = "number" | "object" | "boxed";

export function assertCarrier(carrier: unknown, what: string): asserts carrier is Carrier | undefined {
  const isKnown =
    carrier === undefined || carrier === "number" || carrier === "object" || carrier === "boxed";
  assertThat(isKnown, what, '"number" or "object" or "boxed"', carrier);
}

/** An object is awaitable, since an async function may return a NaN too. */
export function carrierOf(failure: Failure, carrier: Carrier = "number"): number {
  if (carrier === "number") return numberOfPayload("bits" in failure ? failure : freshPayload(failure));
  const occurrence: Occurrence = occurrenceFor(failure);
  return carrier === "boxed" ? createBox(occurrence) : (createDeferredObject(occurrence, true) as number);
}
