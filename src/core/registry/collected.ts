// Keeps the values that `collecting` made. They are apart from the ring, so that a running total evicts none of its
// own operands, and they are counted by weight, since one may hold a thousand failures.
import { type Context, payloadKey } from "./occurrence.js";
import { oldestOf } from "./oldest.js";
import type { RingEntry } from "./ring.js";

/** A value weighs this much, and one more for each failure that it refers to. */
const OWN_WEIGHT = 4;
const WEIGHT_PER_CAPACITY = 8;

/** The part of the registry's capacity that a collected value takes. */
export function capacityTaken(context: Context | undefined): number {
  const collection = context?.collection;
  return (OWN_WEIGHT + (collection?.keys?.size ?? collection?.parts.length ?? 0)) / WEIGHT_PER_CAPACITY;
}

export class Collected {
  readonly #entries = new Map<number, RingEntry>();
  readonly #oldest = oldestOf(this.#entries);
  #taken = 0;

  add(entry: RingEntry, capacity: number): void {
    this.#entries.set(payloadKey(entry.tag, entry.serial), entry);
    this.#taken += capacityTaken(entry.context);
    this.trim(capacity);
  }

  /** The latest stays whatever it weighs. */
  trim(capacity: number): void {
    while (this.#taken > capacity && this.#entries.size > 1) {
      const key = this.#oldest();
      this.#taken -= capacityTaken(this.#entries.get(key)?.context);
      this.#entries.delete(key);
    }
  }

  find(tag: number, serial: number): RingEntry | undefined {
    return this.#entries.get(payloadKey(tag, serial));
  }
}
