import type { Failure } from "../../core/carriers/convert.js";
import { assertFloatArray, type FloatArray, isNarrow, payloadOfSlot } from "../../core/carriers/slots.js";
import type { Kind } from "../../core/registry/occurrence.js";
import { retainedAt } from "../../core/registry/reader.js";
import { registry } from "../../core/registry/registry.js";
import { forEachPayload } from "../scan.js";
import { Digest } from "./digest.js";
import { Encoder, numberIn } from "./encode.js";
import { EntryWriter, type Known, keyOfKnown, writeCollection } from "./failures.js";
import {
  checksumOf,
  FORMAT,
  type Ledger,
  type LedgerCollection,
  type LedgerEntry,
  type LedgerKind,
  payloadKey,
  VERSION,
} from "./format.js";
import { identityOf } from "./identity.js";
import { type OriginOptions, Origins } from "./origins.js";

export function fingerprintOf(array: FloatArray): string {
  const digest = new Digest();
  forEachPayload(array, (index, tag, serial) => digest.payload(index, tag, serial));
  return digest.hex;
}

interface Found {
  /** By `payloadKey`. */
  readonly exact: Map<number, [tag: number, serial: number, Known]>;
  /** A tag maps to `undefined` if any value under it is of no certain kind. */
  readonly kindsByTag: Map<number, Kind | undefined>;
  readonly collections: Map<number, LedgerCollection>;
  /** What the collections refer to. */
  readonly failures: Known[];
}

/** What the registry knows of the array. */
function lookUp(array: FloatArray, origins: Origins): Found {
  const found: Found = { exact: new Map(), kindsByTag: new Map(), collections: new Map(), failures: [] };
  const { exact, kindsByTag, collections, failures } = found;
  const numbers = new Map<unknown, number>();
  function indexOf(known: Known): number {
    const index = numberIn(numbers, keyOfKnown(known));
    failures[index] = known;
    return index;
  }
  function firstOf(tag: number, serial: number, value: Failure): Known {
    const [entry, first] = writeCollection(value, indexOf);
    collections.set(payloadKey(tag, serial), { tag, serial, ...entry });
    return first;
  }
  forEachPayload(array, (index, tag, serial) => {
    const [key, kind] = [payloadKey(tag, serial), registry().kindOf(tag, serial)];
    if (origins.hides(kind) || collections.has(key)) return;
    const occurrence = retainedAt(tag, serial);
    const known = kind?.members
      ? firstOf(tag, serial, payloadOfSlot(array, index))
      : { kind: occurrence?.kind ?? kind, occurrence };
    if (known.occurrence) exact.set(key, [tag, serial, known]);
    else if (!kindsByTag.has(tag) || kindsByTag.get(tag)) kindsByTag.set(tag, known.kind);
  });
  return found;
}

/** Writes down the exceptions in an array, for `importLedger` in another thread or process. */
export function exportLedger(array: FloatArray, options?: OriginOptions): Ledger;
/** As a callback of `map`, which passes an index. */
export function exportLedger(array: FloatArray, index: number): Ledger;
export function exportLedger(array: FloatArray, options?: unknown): Ledger {
  assertFloatArray(array, "exportLedger");
  const origins = new Origins(options, "exportLedger");
  const fingerprint = fingerprintOf(array);
  const found = lookUp(array, origins);
  const { exact, kindsByTag, collections } = found;
  const writer = new EntryWriter(new Encoder(origins), origins);
  const kindNumbers = writer.kinds;
  const entries = Array.from(
    exact.values(),
    ([tag, serial, known]) => ({ tag, serial, ...writer.write(known) }) as LedgerEntry,
  );
  // After the entries, whose objects an earlier release must number as this one does.
  const failures = found.failures.map((known) => writer.write(known));

  for (const kind of kindsByTag.values()) if (kind) numberIn(kindNumbers, kind);
  const kinds = [...kindNumbers.keys()].map((kind): LedgerKind => ({ ...identityOf(kind), tags: [] }));
  for (const [tag, kind] of kindsByTag) if (kind) kinds[numberIn(kindNumbers, kind)].tags.push(tag);

  const contents: Omit<Ledger, "checksum"> = {
    format: FORMAT,
    version: VERSION,
    array: { type: isNarrow(array) ? "f32" : "f64", length: array.length, fingerprint },
    kinds,
    origins: [...writer.stacks.keys()],
    entries,
    ...(collections.size > 0 && { failures, collections: [...collections.values()] }),
  };
  return { ...contents, checksum: checksumOf(contents) };
}
