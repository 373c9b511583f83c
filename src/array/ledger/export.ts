import { assertFloatArray, type FloatArray, isNarrow } from "../../core/carriers/slots.js";
import { detailsOf, messageOf } from "../../core/exceptions/resolve.js";
import type { Kind, Occurrence } from "../../core/registry/occurrence.js";
import { registry } from "../../core/registry/registry.js";
import { forEachPayload } from "../scan.js";
import { Digest } from "./digest.js";
import { Encoder, numberIn } from "./encode.js";
import {
  checksumOf,
  FORMAT,
  type Ledger,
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

/** What the registry knows of the array. A tag maps to `undefined` if any value under it is of no certain kind. */
function lookUp(
  array: FloatArray,
  origins: Origins,
): {
  exact: [number, number, Occurrence][];
  kindsByTag: Map<number, Kind | undefined>;
} {
  const known = registry();
  const exact = new Map<number, [number, number, Occurrence]>();
  const kindsByTag = new Map<number, Kind | undefined>();
  forEachPayload(array, (_index, tag, serial) => {
    if (origins.hides(known.kindOf(tag, serial))) return;
    const occurrence = known.find(tag, serial);
    if (occurrence) exact.set(payloadKey(tag, serial), [tag, serial, occurrence]);
    else if (!kindsByTag.has(tag) || kindsByTag.get(tag)) kindsByTag.set(tag, known.kindOf(tag, serial));
  });
  return { exact: [...exact.values()], kindsByTag };
}

/** Writes down the exceptions in an array, for `importLedger` in another thread or process. */
export function exportLedger(array: FloatArray, options?: OriginOptions): Ledger;
/** As a callback of `map`, which passes an index. */
export function exportLedger(array: FloatArray, index: number): Ledger;
export function exportLedger(array: FloatArray, options?: unknown): Ledger {
  assertFloatArray(array, "exportLedger");
  const origins = new Origins(options, "exportLedger");
  const fingerprint = fingerprintOf(array);
  const { exact, kindsByTag } = lookUp(array, origins);
  const kindNumbers = new Map<Kind, number>();
  const originNumbers = new Map<string, number>();
  const encoder = new Encoder(origins);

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
    const origin = origins.of(occurrence);
    if (origin !== undefined) entry.origin = numberIn(originNumbers, origin);
    return entry;
  });

  for (const kind of kindsByTag.values()) if (kind) numberIn(kindNumbers, kind);
  const kinds = [...kindNumbers.keys()].map((kind): LedgerKind => ({ ...identityOf(kind), tags: [] }));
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
