// The shape and the limits of the text, which docs/json.md describes. Values are in the ledger's encoding.
import { isFields } from "../array/ledger/decode.js";
import type { Json } from "../array/ledger/encode.js";
import type { CollectionEntry, FailureEntry } from "../array/ledger/failures.js";
import type { KindIdentity } from "../array/ledger/identity.js";

export const FORMAT = "snan-json";
export const VERSION = 1;

export const MAX_LENGTH = 2 ** 27;
export const MAX_EXCEPTIONS = 2 ** 18;
export const MAX_DEPTH = 500;
/** Reading a bigint takes more than linear time. */
export const MAX_DIGITS = 10_000;

export interface Tables {
  kinds: KindIdentity[];
  origins: string[];
  exceptions: FailureEntry[];
  /** The values that stand for several failures. Their numbers are indices of `exceptions`. */
  collections?: CollectionEntry[];
}

export interface Envelope extends Tables {
  format: typeof FORMAT;
  version: number;
  value: Json;
}

export function claimsFormat(data: unknown): boolean {
  return isFields(data) && data.format === FORMAT;
}

export function isFloatType(type: unknown): boolean {
  return type === "Float64Array" || type === "Float32Array";
}

export function assertWithin(count: number, limit: number, what: string): void {
  if (count > limit) throw new RangeError(`snan/json takes at most ${limit} ${what}`);
}
