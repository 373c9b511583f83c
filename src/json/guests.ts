// What parsed text may take of a thread. Tags are never given back, so it has an allowance of them for life;
// occurrences are kept apart from the thread's own, and the oldest make way.
import { type Payload, payloadInCell } from "../core/carriers/slots.js";
import { createKind } from "../core/exceptions/define.js";
import { type Kind, type Occurrence, payloadKey } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import { RESERVED_SLOT_TAGS } from "../core/registry/tags.js";
import { threadWide } from "../core/thread-wide.js";
import type { KindEntry } from "./format.js";

const MAX_STAND_INS = 1024;
/** Of a stand-in's name and message together, which are kept for good. */
const MAX_STAND_IN_LENGTH = 2048;
const MAX_SLOT_TAGS = 8192;
/** Characters of tables. The latest text is kept whatever it weighs. */
const MAX_WEIGHT = 2 ** 24;

/** The occurrences of one text. They may share objects, so they leave together. */
export interface Visit {
  readonly weight: number;
  readonly keys: number[];
}

const guests = threadWide("jsonGuests", () => ({
  standIns: new Map<string, Kind>(),
  slotTags: 0,
  visits: new Set<Visit>(),
  weight: 0,
}));

function standIn(key: string, name: string, message?: string): Kind {
  if (!guests.standIns.has(key)) {
    // Each exact occurrence brings its wording.
    const kind = createKind(name, message ?? (() => ""), false);
    guests.standIns.set(key, Object.assign(kind, { guestName: key }));
  }
  return guests.standIns.get(key) as Kind;
}

/** The kind of that name here, or else a stand-in. */
export function localKind({ name, message }: KindEntry): Kind {
  const defined = registry().kindsByName.get(name);
  if (defined) return defined;
  const key = JSON.stringify([name, message]);
  const hasRoom = guests.standIns.size < MAX_STAND_INS && key.length <= MAX_STAND_IN_LENGTH;
  return hasRoom || guests.standIns.has(key)
    ? standIn(key, name, message)
    : standIn("[]", "ImportedException");
}

/** A new NaN that gives its kind and no more, until it is admitted. */
export function issue(kind: Kind, wantsSlotTag: boolean): Payload {
  const local = registry();
  const before = local.tags.slotTagsLeft;
  local.recordUnknown(kind, wantsSlotTag && guests.slotTags < MAX_SLOT_TAGS && before > RESERVED_SLOT_TAGS);
  guests.slotTags += before - local.tags.slotTagsLeft;
  return payloadInCell();
}

function makeRoomFor(visit: Visit): void {
  guests.weight += visit.weight;
  for (const oldest of guests.visits) {
    if (guests.weight <= MAX_WEIGHT) break;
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
  if (!guests.visits.has(visit)) makeRoomFor(visit);
  const key = payloadKey(tag, serial);
  visit.keys.push(key);
  local.guests.set(key, occurrence);
}
