// What a ledger and `snan/json` write alike: what is known of one failure, and the failures behind a collected value.
import type { Failure } from "../../core/carriers/convert.js";
import { Gathering, kindOfFailure } from "../../core/collections/collection.js";
import { type Maker, membersOf, unknownPayload } from "../../core/collections/kind-sets.js";
import { idOf } from "../../core/exceptions/ids.js";
import { detailsOf, messageOf } from "../../core/exceptions/resolve.js";
import type { Kind, Occurrence } from "../../core/registry/occurrence.js";
import { keyOf } from "../../core/registry/reader.js";
import { type Encoder, type Json, numberIn } from "./encode.js";
import type { Origins } from "./origins.js";

/** It is exact with a message, gives only its kind without one, and nothing without a kind. */
export interface FailureEntry {
  kind?: number;
  message?: string;
  details?: Json;
  cause?: Json;
  origin?: number;
  id?: string;
}

/** Each number is the index of an entry. */
export interface CollectionEntry {
  failures: number[];
  /** Where there were more failures than these, one for each of the value's kinds. */
  more?: number[];
}

/** All that is known of one failure. */
export interface Known {
  readonly kind?: Kind;
  readonly occurrence?: Occurrence;
}

/** The same for two that may share an entry. */
export function keyOfKnown({ kind, occurrence }: Known): unknown {
  return occurrence ? keyOf(occurrence) : kind;
}

export class EntryWriter {
  readonly kinds = new Map<Kind, number>();
  readonly stacks = new Map<string, number>();

  constructor(
    private readonly encoder: Encoder,
    private readonly origins: Origins,
  ) {}

  write({ kind, occurrence }: Known): FailureEntry {
    const entry: FailureEntry = kind ? { kind: numberIn(this.kinds, kind) } : {};
    if (!occurrence) return entry;
    const { context } = occurrence;
    entry.message = messageOf(occurrence);
    entry.details = this.encoder.encode(() => detailsOf(occurrence));
    if (context && "cause" in context) entry.cause = this.encoder.encode(() => context.cause);
    const origin = this.origins.of(occurrence);
    if (origin !== undefined) entry.origin = numberIn(this.stacks, origin);
    entry.id = idOf(occurrence);
    return entry;
  }
}

function knownOf(failure: Failure): Known {
  const [kind] = membersOf(kindOfFailure(failure));
  return "bits" in failure ? { kind } : { kind, occurrence: failure };
}

/** Takes a value that stands for several failures, and also gives the first, which is all that an earlier release reads. */
export function writeCollection(value: Failure, indexOf: (known: Known) => number): [CollectionEntry, Known] {
  const { listed, hasMore } = new Gathering().add(value);
  const entry: CollectionEntry = { failures: listed.map((failure) => indexOf(knownOf(failure))) };
  if (hasMore) entry.more = membersOf(kindOfFailure(value)).map((kind) => indexOf({ kind }));
  return [entry, knownOf(listed[0])];
}

export function isCollectionEntry(value: unknown, entryCount: number): value is CollectionEntry {
  const { failures, more = [] } = (value ?? {}) as CollectionEntry;
  const areIndices = (list: number[]): boolean =>
    Array.isArray(list) && list.every((index) => Number.isInteger(index) && index >= 0 && index < entryCount);
  return areIndices(failures) && failures.length > 0 && areIndices(more);
}

/** Without an exact failure among them, the set's kind says all that is known. */
export function readCollection(
  { failures, more }: CollectionEntry,
  knownAt: (index: number) => Known,
  maker: Maker,
): Known {
  const gathering = new Gathering();
  for (const { kind, occurrence } of failures.map(knownAt)) gathering.add(occurrence ?? unknownPayload(kind));
  for (const index of more ?? []) gathering.addKinds(knownAt(index).kind);
  gathering.hasMore ||= more !== undefined;
  const value = gathering.result(maker);
  const isAnyExact = gathering.listed.some((failure) => !("bits" in failure));
  return { kind: kindOfFailure(value), occurrence: isAnyExact ? (value as Occurrence) : undefined };
}
