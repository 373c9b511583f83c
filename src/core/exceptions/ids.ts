// Gives each occurrence its `id`. An id goes to clients and logs, and a serial would let them forge the NaN of another
// failure, so the occurrence's key is enciphered, with the rounds of Speck64 and keys that never leave the thread.
import { type Identity, type Occurrence, payloadKey } from "../registry/occurrence.js";
import { identityIn } from "../registry/reader.js";
import { randomBelow } from "../registry/tags.js";
import { threadWide } from "../thread-wide.js";

const ROUNDS = 27;
const WORD = 2 ** 32;
const WORD_DIGITS = 8;

const roundKeys = (): number[] =>
  threadWide("idKeys", () => Array.from({ length: ROUNDS }, () => randomBelow(WORD)));
const turnLeft = (word: number, bits: number): number => (word << bits) | (word >>> -bits);
const hex = (word: number): string => (word >>> 0).toString(16).padStart(WORD_DIGITS, "0");

export function idOf(occurrence: Occurrence): string {
  const identity = identityIn(occurrence);
  if (typeof identity === "string") return identity;
  let [high, low] = [Math.floor(identity / WORD), identity | 0];
  for (const key of roundKeys()) {
    high = (turnLeft(high, -8) + low) ^ key;
    low = turnLeft(low, 3) ^ high;
  }
  return hex(high) + hex(low);
}

export function isId(value: unknown): value is string {
  return typeof value === "string" && /^[\da-f]{16}$/.test(value);
}

/** An id that comes home gives the identity that it had here. It is only ever compared, and looks nothing up. */
export function identityOfId(id: string): Identity {
  let [high, low] = [id.slice(0, WORD_DIGITS), id.slice(WORD_DIGITS)].map((half) =>
    Number.parseInt(half, 16),
  );
  for (const key of roundKeys().toReversed()) {
    low = turnLeft(low ^ high, -3);
    high = turnLeft((high ^ key) - low, 8);
  }
  const key = payloadKey(high >>> 0, low >>> 0);
  return Number.isSafeInteger(key) ? key : id;
}
