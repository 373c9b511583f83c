// What parsed text may take of a thread. Tags are never given back, so it has an allowance of them for life;
// occurrences are kept apart from the thread's own, and the oldest make way.
import { createStandIn, definedKind, type KindIdentity, standInIdentity } from "../array/ledger/identity.js";
import { type Payload, payloadInCell } from "../core/carriers/slots.js";
import { type Kind, type Occurrence, payloadKey } from "../core/registry/occurrence.js";
import { oldestOf } from "../core/registry/oldest.js";
import { registry } from "../core/registry/registry.js";
import { RESERVED_SLOT_TAGS } from "../core/registry/tags.js";
import { threadWide } from "../core/thread-wide.js";

const MAX_STAND_INS = 1024;
/** Of a stand-in's name and message together, which are kept for good. */
const MAX_STAND_IN_LENGTH = 2048;
const MAX_ID_LENGTH = 32;
const MAX_SLOT_TAGS = 8192;
/** Characters of tables. The latest text is kept whatever it weighs. */
const MAX_WEIGHT = 2 ** 24;
/** An object takes far more memory than its text, which may be two characters. */
export const OBJECT_WEIGHT = 64;

/** The occurrences of one text. They may share objects, so they leave together. */
export interface Visit {
  weight: number;
  readonly keys: number[];
}

const guests = threadWide("jsonGuests", () => ({
  standIns: new Map<string, Kind>(),
  slotTags: 0,
  visits: new Set<Visit>(),
  weight: 0,
}));

const oldestVisit = oldestOf(guests.visits);

/** The kind that is defined here, or else a stand-in. */
export function localKind(written: KindIdentity): Kind {
  const defined = definedKind(written);
  if (defined) return defined;
  let identity = standInIdentity(written);
  const { name, message = "", id = "", twin = "" } = identity;
  const isShort = (name + message).length <= MAX_STAND_IN_LENGTH && (id + twin).length <= MAX_ID_LENGTH;
  const hasRoom = guests.standIns.size < MAX_STAND_INS || guests.standIns.has(JSON.stringify(identity));
  if (!isShort || !hasRoom) identity = { name: "ImportedException" };
  const key = JSON.stringify(identity);
  if (!guests.standIns.has(key))
    guests.standIns.set(key, Object.assign(createStandIn(identity), { guestName: key }));
  return guests.standIns.get(key) as Kind;
}

/** A new NaN that gives its kind and no more, until it is admitted. */
export function issue(kind: Kind, wantsSlotTag: boolean): Payload {
  const local = registry();
  const before = local.tags.slotTagsLeft;
  local.recordUnknown(kind, wantsSlotTag && guests.slotTags < MAX_SLOT_TAGS && before > RESERVED_SLOT_TAGS);
  guests.slotTags += before - local.tags.slotTagsLeft;
  return payloadInCell();
}

/** Call it when the text has been read, or has failed, since only then is its weight known. */
export function settle(visit: Visit): void {
  if (visit.keys.length === 0) return;
  guests.weight += visit.weight;
  while (guests.weight > MAX_WEIGHT && guests.visits.size > 0) {
    const oldest = oldestVisit();
    for (const key of oldest.keys) registry().guests.delete(key);
    guests.visits.delete(oldest);
    guests.weight -= oldest.weight;
  }
  guests.visits.add(visit);
}

/** Makes a NaN from `issue` exact. */
export function admit(visit: Visit, { tag, serial }: Payload, occurrence: Occurrence): void {
  const local = registry();
  const isUnique = serial !== 0 || local.tags.leases.get(tag)?.isForSlot;
  // An earlier release, if it started the registry, has no place for guests.
  if (!isUnique || !local.guests) return;
  const key = payloadKey(tag, serial);
  visit.keys.push(key);
  local.guests.set(key, occurrence);
}
