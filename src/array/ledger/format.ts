// The ledger's shape, which docs/ledgers.md describes, and the reader that checks it.

import { describe } from "../../core/engine/describe.js";
import { identityOfId, isId } from "../../core/exceptions/ids.js";
import { type Context, payloadKey } from "../../core/registry/occurrence.js";
import { Decoder, isFields } from "./decode.js";
import { Digest } from "./digest.js";
import type { Json } from "./encode.js";
import { type CollectionEntry, type FailureEntry, isCollectionEntry } from "./failures.js";
import { isIdentity, type KindIdentity } from "./identity.js";

export const FORMAT = "snan-ledger";
export const VERSION = 1;
/** Each kind in a ledger held a tag at home, so no export has more. */
const MAX_KINDS = 2 ** 18;

export interface LedgerKind extends KindIdentity {
  /** The tags that name it, for values that have no entry. */
  tags: number[];
}

export interface LedgerEntry {
  tag: number;
  serial: number;
  kind: number;
  message: string;
  details: Json;
  cause?: Json;
  origin?: number;
  id?: string;
}

/** A value that stands for several failures. Its numbers are indices of `failures`. */
export interface LedgerCollection extends CollectionEntry {
  tag: number;
  serial: number;
}

/** Plain JSON data that carries an array's exceptions to another thread or process. */
export interface Ledger {
  format: typeof FORMAT;
  version: number;
  array: { type: "f64" | "f32"; length: number; fingerprint: string };
  kinds: LedgerKind[];
  origins: string[];
  entries: LedgerEntry[];
  failures?: FailureEntry[];
  collections?: LedgerCollection[];
  checksum: string;
}

export interface Carried {
  readonly kind: LedgerKind;
  readonly details: unknown;
  readonly context: Context;
}

export interface OpenLedger extends Pick<Ledger, "array" | "checksum"> {
  readonly kindsByTag: ReadonlyMap<number, LedgerKind>;
  /** By `payloadKey`. */
  readonly entries: ReadonlyMap<number, Carried>;
  readonly failures: readonly Partial<Carried>[];
  /** By `payloadKey`. */
  readonly collections: ReadonlyMap<number, CollectionEntry>;
}

export { payloadKey };

export function checksumOf({ checksum: _, ...rest }: Partial<Ledger>): string {
  return new Digest().json(rest).hex;
}

export function demand(condition: unknown, part: string): void {
  if (!condition) throw new TypeError(`${part} is malformed`);
}

export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
export const isText = (value: unknown): boolean => typeof value === "string";

function open({
  array,
  kinds,
  origins,
  entries,
  failures = [],
  collections = [],
  checksum,
}: Ledger): OpenLedger {
  demand(
    isFields(array) &&
      ["f64", "f32"].includes(array.type) &&
      isCount(array.length) &&
      isText(array.fingerprint),
    "its array's description",
  );
  demand(Array.isArray(origins) && origins.every(isText), "its list of origins");
  demand(Array.isArray(kinds) && Array.isArray(entries), "its list of kinds or entries");
  if (kinds.length > MAX_KINDS) throw new RangeError(`it has more than ${MAX_KINDS} kinds`);
  const kindsByTag = new Map<number, LedgerKind>();
  for (const [i, kind] of kinds.entries()) {
    demand(isIdentity(kind) && Array.isArray(kind.tags) && kind.tags.every(isCount), `kind ${i}`);
    for (const tag of kind.tags) kindsByTag.set(tag, kind);
  }
  const decoder = new Decoder();
  function carried(entry: FailureEntry, name: string): Carried {
    const { kind = -1, origin, message, id } = entry ?? {};
    demand(isCount(kind) && kind in kinds && isText(message) && (id === undefined || isId(id)), name);
    demand(origin === undefined || (isCount(origin) && origin in origins), `the origin of ${name}`);
    const details = decoder.decode(entry.details as Json);
    // The header is there for `framesOf` to take off.
    const context: Context = {
      wording: message,
      stack: origin === undefined ? undefined : `Error\n${origins[origin]}`,
    };
    if (entry.cause !== undefined) context.cause = decoder.decode(entry.cause);
    if (id !== undefined) context.identity = identityOfId(id);
    return { kind: kinds[kind], details, context };
  }
  function byPayload<Row extends { tag: number; serial: number }, Read>(
    rows: Row[],
    what: string,
    read: (row: Row, name: string) => Read,
  ): Map<number, Read> {
    return new Map(
      rows.map((row, i) => {
        demand(isCount(row?.tag) && isCount(row.serial), `${what} ${i}`);
        return [payloadKey(row.tag, row.serial), read(row, `${what} ${i}`)];
      }),
    );
  }
  demand(Array.isArray(failures) && Array.isArray(collections), "its list of failures or collections");
  return {
    array,
    checksum,
    kindsByTag,
    entries: byPayload(entries, "entry", carried),
    failures: failures.map((entry, i) => {
      if (entry?.message !== undefined) return carried(entry, `failure ${i}`);
      demand(
        isFields(entry) &&
          (entry.kind === undefined || (isCount(entry.kind) && (entry.kind as number) in kinds)),
        `failure ${i}`,
      );
      return { kind: kinds[entry.kind as number] };
    }),
    collections: byPayload(collections, "collection", (row, name) => {
      demand(isCollectionEntry(row, failures.length), name);
      return row;
    }),
  };
}

/** Checks and decodes a ledger, and changes nothing. */
export function openLedger(data: unknown): OpenLedger {
  if (!isFields(data) || data.format !== FORMAT) {
    const hint = typeof data === "string" ? "; pass it through JSON.parse first" : "";
    throw new TypeError(
      `${isFields(data) ? `this object has no "format": "${FORMAT}", so it` : describe(data)} is not a ledger${hint}`,
    );
  }
  if (typeof data.version === "number" && data.version > VERSION) {
    throw new RangeError(
      `the ledger has version ${data.version}, which is newer than this snan's ${VERSION}; upgrade snan`,
    );
  }
  try {
    const ledger = data as unknown as Ledger;
    demand(ledger.version === VERSION, "its version");
    if (checksumOf(ledger) !== ledger.checksum) throw new Error("its checksum does not match its contents");
    return open(ledger);
  } catch (cause) {
    throw new Error(`the ledger is damaged: ${(cause as Error).message}`, { cause });
  }
}

export function assertSameShape({ array }: OpenLedger, type: string, length: number): void {
  if (array.type === type && array.length === length) return;
  throw new RangeError(
    `the ledger is for other data: ${array.length} ${array.type} values, not ${length} ${type} values`,
  );
}

export function otherNaNsError(): Error {
  return new RangeError(
    "the ledger is for other data: the NaNs differ from those it was made for, in place or payload",
  );
}
