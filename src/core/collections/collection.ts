// The failures behind one value. A collection refers to those that it was made from, so that a step of a running
// total costs the same however many came before. A `Gathering` lists them, each once.
import { type Failure, payloadFor } from "../carriers/convert.js";
import { leadOf } from "../exceptions/resolve.js";
import type { Kind, Occurrence } from "../registry/occurrence.js";
import { identityIn, keyOf, registryIfAny, retainedAt } from "../registry/reader.js";
import { type Maker, type Member, membersOf, setOf, unknownPayload } from "./kind-sets.js";
import { collectedException } from "./others.js";

/** The first failure, and its others. */
const MAX_LISTED = 1001;

/** A single failure is an occurrence where it is exact, and otherwise a payload. */
type Part = Failure | Collection;

export interface Collection {
  key?: number;
  readonly first: Failure;
  readonly parts: readonly Part[];
  /** Set where `parts` is a finished list: what it holds, and the collections that it took in. */
  readonly keys?: ReadonlySet<unknown>;
  /** The longest finished list on its left edge, which most of a running total's repeats are found in. */
  readonly base?: Collection;
  /** How many failures a walk meets, with repeats. */
  readonly weight: number;
  /** It has at least this many different ones. */
  readonly least: number;
  readonly hasMore: boolean;
}

const isCollection = (part: Part): part is Collection => "parts" in part;
const isFull = (part: Part): boolean => isCollection(part) && part.hasMore && part.least === MAX_LISTED;

/** A failure as an occurrence where it is exact, and otherwise as a payload. */
export function resolved(failure: Failure): Failure {
  const payload = "bits" in failure ? failure : failure.kind.payload;
  const occurrence = payload ? retainedAt(payload.tag, payload.serial) : (failure as Occurrence);
  return occurrence && !occurrence.kind.isTraced ? occurrence : (payload ?? payloadFor(failure));
}

/** Takes a resolved failure. */
export function kindOfFailure(failure: Failure): Kind | undefined {
  return "bits" in failure ? registryIfAny()?.kindOf(failure.tag, failure.serial) : failure.kind;
}

function partsOf(failure: Failure): readonly Part[] {
  if (!("bits" in failure)) return [failure.context?.collection ?? failure];
  return kindOfFailure(failure)?.members?.map(unknownPayload) ?? [failure];
}

/** Failures that are not exact count once for each kind. */
export function keyOfPart(part: Part): unknown {
  if (isCollection(part)) return keyOf(part);
  return "bits" in part ? membersOf(kindOfFailure(part))[0] : identityIn(part);
}

const toException: Kind["toException"] = (failure, use) =>
  collectedException(failure, kindOfFailure(failure) as Kind, new Gathering().add(failure), use);

/** It has the first failure's details, so that what knows nothing of collections sees that one. */
function occurrenceOf(collection: Collection, kinds: Iterable<Member>, maker: Maker): Occurrence {
  const { first } = collection;
  const kind = setOf([...kinds], maker, toException);
  if ("bits" in first)
    return { kind, details: undefined, context: { wording: leadOf(kind) ?? "details unknown", collection } };
  return {
    kind,
    details: first.details,
    context: { ...first.context, identity: identityIn(first), collection },
  };
}

export class Gathering {
  readonly listed: Failure[] = [];
  hasMore = false;
  readonly #kinds = new Set<Member>();
  readonly #keys = new Set<unknown>();

  /** It leaves out the failures whose kind is skipped. */
  constructor(private readonly isSkipped?: (kind: Member) => boolean) {}

  /** From here on, only a failure's kinds make a difference. */
  get isFull(): boolean {
    return this.hasMore && this.listed.length === MAX_LISTED;
  }

  add(failure: Failure): this {
    const known = resolved(failure);
    const kind = kindOfFailure(known);
    if (kind?.members) for (const part of partsOf(known)) this.#addPart(part);
    else this.#addPart(known);
    if (!this.#kinds.has(kind)) this.addKinds(kind);
    return this;
  }

  addKinds(kind: Kind | undefined): void {
    for (const member of membersOf(kind)) {
      if (this.#kinds.has(member)) continue;
      this.#keys.add(member);
      this.#list(unknownPayload(member), member);
    }
  }

  #addPart(part: Part): void {
    const { size } = this.#keys;
    if (this.isFull || this.#keys.add(keyOfPart(part)).size === size) return;
    if (!isCollection(part))
      return void this.#list(part, "bits" in part ? (keyOfPart(part) as Member) : part.kind);
    for (const inner of part.parts) this.#addPart(inner);
    this.hasMore ||= part.hasMore;
  }

  #list(failure: Failure, kind: Member): void {
    if (this.isSkipped?.(kind)) return;
    this.#kinds.add(kind);
    if (this.listed.length < MAX_LISTED) this.listed.push(failure);
    else this.hasMore = true;
  }

  /** Call it last, after at least one failure that is not skipped. */
  result(maker: Maker = "own"): Failure {
    const { listed: parts, hasMore } = this;
    const [first] = parts;
    if (parts.length === 1 && !hasMore) return first;
    const collection = { first, parts, keys: this.#keys, weight: parts.length, least: parts.length, hasMore };
    return occurrenceOf(collection, this.#kinds, maker);
  }
}

/** One failure that stands for them all. It is the first itself, where the rest add nothing to it. */
export function collect(failures: readonly Failure[]): Failure {
  const known = failures.map(resolved);
  const kinds = new Set<Member>();
  const distinct = new Map<unknown, Part>();
  let [head, base]: [Part?, Collection?] = [];
  for (const failure of known) {
    for (const member of membersOf(kindOfFailure(failure))) kinds.add(member);
    if (head && isFull(head)) continue;
    for (const part of partsOf(failure)) {
      const key = keyOfPart(part);
      if (!distinct.has(key) && !base?.keys?.has(key)) distinct.set(key, part);
      if (!head && isCollection(part)) base = part.keys ? part : part.base;
      head ??= part;
    }
  }
  const addsNoKind = kinds.size === membersOf(kindOfFailure(known[0])).length;
  if (addsNoKind && distinct.size === partsOf(known[0]).length) return failures[0];

  const parts = [...distinct.values()];
  let [weight, least, hasMore] = [0, 1, false];
  for (const part of parts) {
    weight += isCollection(part) ? part.weight : 1;
    if (isCollection(part)) [least, hasMore] = [Math.max(least, part.least), hasMore || part.hasMore];
  }
  // Listing only when the weight has doubled costs a constant time for each failure, and bounds what is kept alive.
  if (weight > 2 * least) return known.reduce((all, failure) => all.add(failure), new Gathering()).result();
  const first = isCollection(parts[0]) ? parts[0].first : parts[0];
  return occurrenceOf({ key: undefined, first, parts, base, weight, least, hasMore }, kinds, "own");
}
