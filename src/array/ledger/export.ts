import { assertFloatArray, type FloatArray, isNarrow } from "../../core/carriers/slots.js";
import { detailsOf, leadOf, messageOf } from "../../core/exceptions/resolve.js";
import { framesOf } from "../../core/exceptions/stack.js";
import type { Kind, Occurrence } from "../../core/registry/occurrence.js";
import { registry } from "../../core/registry/registry.js";
import { forEachPayload } from "../scan.js";
import { Digest } from "./digest.js";
import { Encoder } from "./encode.js";
import {
  checksumOf,
  FORMAT,
  type Ledger,
  type LedgerEntry,
  type LedgerKind,
  payloadKey,
  VERSION,
} from "./format.js";

export function fingerprintOf(array: FloatArray): string {
  const digest = new Digest();
  forEachPayload(array, (index, tag, serial) => digest.payload(index, tag, serial));
  return digest.hex;
}

function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

/** What the registry knows of the array. A tag maps to `undefined` if any value under it is of no certain kind. */
function lookUp(array: FloatArray): {
  exact: [number, number, Occurrence][];
  kindsByTag: Map<number, Kind | undefined>;
} {
  const known = registry();
  const exact = new Map<number, [number, number, Occurrence]>();
  const kindsByTag = new Map<number, Kind | undefined>();
  forEachPayload(array, (_index, tag, serial) => {
    const occurrence = known.find(tag, serial);
    if (occurrence) exact.set(payloadKey(tag, serial), [tag, serial, occurrence]);
    else if (!kindsByTag.has(tag) || kindsByTag.get(tag)) kindsByTag.set(tag, known.kindOf(tag, serial));
  });
  return { exact: [...exact.values()], kindsByTag };
}

/** Writes down the exceptions in an array, for `importLedger` in another thread or process. */
export function exportLedger(array: FloatArray): Ledger {
  assertFloatArray(array, "exportLedger");
  const fingerprint = fingerprintOf(array);
  const { exact, kindsByTag } = lookUp(array);
  const kindNumbers = new Map<Kind, number>();
  const originNumbers = new Map<string, number>();
  const encoder = new Encoder();

  const entries = exact.map(([tag, serial, occurrence]) => {
    const { kind, context } = occurrence;
    const details = encoder.encode(() => detailsOf(occurrence));
    const entry: LedgerEntry = {
      tag,
      serial,
      kind: numberIn(kindNumbers, kind),
      message: messageOf(occurrence),
      details,
    };
    if (context && "cause" in context) entry.cause = encoder.encode(() => context.cause);
    const origin = framesOf(context);
    if (origin !== undefined) entry.origin = numberIn(originNumbers, origin);
    return entry;
  });

  for (const kind of kindsByTag.values()) if (kind) numberIn(kindNumbers, kind);
  const kinds = [...kindNumbers.keys()].map((kind): LedgerKind => {
    const message = leadOf(kind);
    return { name: kind.exceptionClass.name, ...(message !== undefined && { message }), tags: [] };
  });
  for (const [tag, kind] of kindsByTag) if (kind) kinds[numberIn(kindNumbers, kind)].tags.push(tag);

  const contents: Omit<Ledger, "checksum"> = {
    format: FORMAT,
    version: VERSION,
    array: { type: isNarrow(array) ? "f32" : "f64", length: array.length, fingerprint },
    kinds,
    origins: [...originNumbers.keys()],
    entries,
  };
  return { ...contents, checksum: checksumOf(contents) };
}
