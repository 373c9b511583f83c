// Describes what the registry keeps: kinds, their tags, and each failure that was deferred.
import type { Failure } from "../carriers/convert.js";
import type { Payload } from "../carriers/slots.js";
import type { Collection } from "../collections/collection.js";
import type { DeferredException, ExceptionClass } from "../exceptions/exception.js";
import type { Use } from "../exceptions/resolve.js";
import type { Trace } from "../exceptions/stack.js";

/** What the registry knows of a kind. */
export interface Kind {
  readonly name: string;
  readonly exceptionClass: ExceptionClass;
  readonly message: string | ((details: never) => string);
  /** What can be said of any occurrence, where `message` needs the details. */
  readonly lead?: string;
  /** Builds the details on demand, for a kind that stores less than it shows. */
  readonly expand?: (occurrence: Occurrence) => unknown;
  /** Set where this is no real kind, but what a deferred object holds for a NaN that is not exact. */
  readonly payload?: Payload;
  /** Set for a kind that is deferred as a box, and makes one. */
  box?(occurrence: Occurrence): number;
  /** Set where this stands for the kinds of several failures, and acts as the first. `undefined` is untagged. */
  readonly members?: readonly (Kind | undefined)[];
  /** Set with `members`. It is reached from here, so that a program which collects nothing does not ship it. */
  toException?(failure: Failure, use: Use): DeferredException;
  /** Hashed in place of the name, for a kind that a stranger named. Such a kind contests no other's tag. */
  readonly guestName?: string;
  /** Its occurrences are the tracer's births, which are kept apart so that they evict none of the program's. */
  readonly isTraced?: boolean;
  /** The kind that had this name when this one was defined. */
  namesake?: Kind;
  readonly capturesStack: boolean;
  /** The tag under which it issues serials now. */
  lease: Lease | undefined;
  /** How many of its occurrences are kept safe from eviction. */
  pinned: number;
  shelf: Shelf | undefined;
  stacksCaptured: number;
}

/** Where a kind's latest occurrences are. */
export interface Shelf {
  inRing: number;
  /** The `payloadKey` of each that was saved as it left the ring, oldest first. */
  readonly saved: number[];
}

/** One tag's assignment to a kind, for the life of the thread. */
export interface Lease {
  readonly kind: Kind;
  readonly tag: number;
  readonly firstOrdinal: number;
  /** The tag stands for one occurrence in an f32, and issues no serials. */
  readonly isForSlot: boolean;
  issued: number;
  /** Another name hashes to this tag too, so only a serial issued here proves the kind. */
  contested: boolean;
}

/** The optional parts of an occurrence. A routine failure has none, and so allocates nothing. */
export interface Context extends Trace {
  cause?: unknown;
  /** The message as another thread worded it. */
  wording?: string;
  /** The identity of the occurrence that this one repeats, in another carrier or thread. */
  identity?: Identity;
  /** The failures behind a value that `collecting` made. */
  collection?: Collection;
}

/** Equal for two occurrences that are one failure. `exceptions/ids.ts` turns it into an `id` and back. */
export type Identity = number | string;

export interface Occurrence {
  readonly kind: Kind;
  readonly details: unknown;
  readonly context: Context | undefined;
  /** Its `payloadKey` where it was found by a NaN. Any other gets a smaller number, when one is first needed. */
  key?: number;
}

export interface Retained extends Occurrence {
  readonly tag: number;
  readonly serial: number;
}

/** A tag and a serial in one number. Each fits in 32 bits, and a tag in 21. */
export function payloadKey(tag: number, serial: number): number {
  return tag * 2 ** 32 + serial;
}
