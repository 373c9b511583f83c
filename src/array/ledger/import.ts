import {
  assertFloatArray,
  type FloatArray,
  isNarrow,
  wordsOf,
  writeRecorded,
} from "../../core/carriers/slots.js";
import { recordForSlot } from "../../core/exceptions/define.js";
import { capacityTaken } from "../../core/registry/collected.js";
import type { Kind } from "../../core/registry/occurrence.js";
import { oldestOf } from "../../core/registry/oldest.js";
import { registry } from "../../core/registry/registry.js";
import { RESERVED_SLOT_TAGS } from "../../core/registry/tags.js";
import { threadWide } from "../../core/thread-wide.js";
import { forEachPayload } from "../scan.js";
import { fingerprintOf } from "./export.js";
import { type Known, readCollection } from "./failures.js";
import {
  assertSameShape,
  type Carried,
  type Ledger,
  type LedgerKind,
  type OpenLedger,
  openLedger,
  otherNaNsError,
  payloadKey,
} from "./format.js";
import { createStandIn, definedKind, type KindIdentity, standInIdentity } from "./identity.js";

const REMEMBERED_IMPORTS = 65_536;
/** Left for kinds that are yet to be defined here. */
const SPARE_KIND_TAGS = 4096;
/** How many of the reserved f32 tags one ledger may take, however many kinds it has. */
const RESERVED_PER_IMPORT = 256;

/** Each ledger's checksum with the fingerprint that its import left, by which a second import is known. */
const imported = threadWide("importedLedgers", () => new Set<string>());
/** Stand-ins for kinds that are not defined here. */
const standIns = threadWide("standInKinds", () => new Map<string, Kind>());
/** The f32 that gives a kind and no more. It names no occurrence, so one serves every import. */
const unknownWords = new WeakMap<Kind, number>();

const oldestImport = oldestOf(imported);

function localKind(written: KindIdentity): Kind {
  const defined = definedKind(written);
  if (defined) return defined;
  let identity = standInIdentity(written);
  if (!standIns.has(JSON.stringify(identity)) && registry().tags.kindTagsLeft <= SPARE_KIND_TAGS)
    identity = { name: "ImportedException" };
  const key = JSON.stringify(identity);
  if (!standIns.has(key)) standIns.set(key, createStandIn(identity));
  return standIns.get(key) as Kind;
}

function localiser(): (carried: Partial<Carried>) => Known {
  const kinds = new Map<LedgerKind, Kind>();
  return ({ kind: written, details, context }) => {
    if (!written) return {};
    if (!kinds.has(written)) kinds.set(written, localKind(written));
    const kind = kinds.get(written) as Kind;
    return { kind, occurrence: context && { kind, details, context } };
  };
}

/** An import must not evict a part of itself. */
function makeRoom({ entries }: OpenLedger, collected: Iterable<Known>): void {
  let taken = 0;
  for (const { occurrence } of collected) if (occurrence) taken += capacityTaken(occurrence.context);
  const needed = Math.max(entries.size, Math.ceil(taken));
  if (needed > registry().capacity) registry().resize(needed);
}

function retag(array: FloatArray, ledger: OpenLedger): void {
  const local = registry();
  const cell = local.core.words;
  const narrow = isNarrow(array);
  const words = wordsOf(array);
  /** The cell's words for each exact occurrence or kind, so that equal payloads stay equal. */
  const issued = new Map<object, Int32Array>();
  const knownOf = localiser();
  const failures = ledger.failures.map(knownOf);
  const collected = new Map<number, Known>();
  for (const [key, entry] of ledger.collections)
    collected.set(
      key,
      readCollection(entry, (index) => failures[index], "own"),
    );
  makeRoom(ledger, collected.values());
  let reservedLeft = RESERVED_PER_IMPORT;
  const takesOwnTag = (): boolean =>
    narrow && (local.tags.slotTagsLeft > RESERVED_SLOT_TAGS || reservedLeft-- > 0);

  function record(known: Known): void {
    const [kind, { occurrence }] = [known.kind as Kind, known];
    if (occurrence) return void recordForSlot(kind, occurrence.details, occurrence.context, takesOwnTag());
    const word = narrow ? unknownWords.get(kind) : undefined;
    if (word !== undefined) cell[2] = word;
    else local.recordUnknown(kind, takesOwnTag());
    if (narrow && local.tags.leases.get(local.core.wasm.tagOf32(cell[2]))?.isForSlot)
      unknownWords.set(kind, cell[2]);
  }

  forEachPayload(array, (index, tag, serial) => {
    const key = payloadKey(tag, serial);
    const [several, entry] = [collected.get(key), ledger.entries.get(key)];
    const subject = several ? several.kind && several : (entry ?? ledger.kindsByTag.get(tag));
    if (!subject) {
      // It named nothing at home, so it must not pass for something here.
      if (local.tags.leases.has(tag)) array[index] = NaN;
      return;
    }
    const earlier = issued.get(subject);
    if (earlier) cell.set(earlier);
    else record(several ?? knownOf(entry ?? { kind: subject as LedgerKind }));
    if (!earlier) issued.set(subject, cell.slice());
    writeRecorded(words, index, narrow);
  });
}

/**
 * Gives the exceptions in an array from elsewhere new payloads, in place, so that they are exact here.
 * A ledger that does not fit is refused, and the array is left untouched.
 */
export function importLedger<Values extends FloatArray>(array: Values, ledger: Ledger): Values {
  assertFloatArray(array, "importLedger");
  const opened = openLedger(ledger);
  assertSameShape(opened, isNarrow(array) ? "f32" : "f64", array.length);
  const fingerprint = fingerprintOf(array);
  if (imported.has(opened.checksum + fingerprint)) return array;
  if (fingerprint !== opened.array.fingerprint) throw otherNaNsError();

  retag(array, opened);
  imported.add(opened.checksum + fingerprintOf(array));
  if (imported.size > REMEMBERED_IMPORTS) imported.delete(oldestImport());
  return array;
}
