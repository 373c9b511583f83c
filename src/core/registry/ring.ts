import type { Context } from "./occurrence.js";

export interface RingEntry {
  readonly tag: number;
  readonly serial: number;
  readonly details: unknown;
  readonly context: Context | undefined;
}

const NONE = -1;

/**
 * The most recent entries, found by tag and serial. Each hash chain runs from new to old, so an
 * overwritten entry needs no unlinking: a walk stops at the first link that does not lead further back.
 */
export class Ring {
  readonly #tags: Int32Array;
  readonly #serials: Int32Array;
  readonly #older: Int32Array;
  readonly #newest: Int32Array;
  readonly #details: unknown[];
  readonly #contexts: (Context | undefined)[];
  #next = 0;

  constructor(readonly capacity: number) {
    this.#tags = new Int32Array(capacity);
    this.#serials = new Int32Array(capacity);
    this.#older = new Int32Array(capacity);
    this.#newest = new Int32Array(2 ** (32 - Math.clz32(capacity))).fill(NONE);
    this.#details = new Array(capacity).fill(undefined);
    this.#contexts = new Array(capacity).fill(undefined);
  }

  #bucket(tag: number, serial: number): number {
    return (Math.imul(tag, 0x9e3779b1) + serial) & (this.#newest.length - 1);
  }

  #age(slot: number): number {
    return (this.#next - 1 - slot + this.capacity) % this.capacity;
  }

  #entry(slot: number): RingEntry {
    return {
      tag: this.#tags[slot],
      serial: this.#serials[slot],
      details: this.#details[slot],
      context: this.#contexts[slot],
    };
  }

  /** The tag of the entry that the next one will overwrite, or 0 while there is room. */
  get leavingTag(): number {
    return this.#tags[this.#next];
  }

  get leaving(): RingEntry {
    return this.#entry(this.#next);
  }

  add(tag: number, serial: number, details: unknown, context: Context | undefined): void {
    const slot = this.#next;
    const bucket = this.#bucket(tag, serial);
    this.#tags[slot] = tag;
    this.#serials[slot] = serial;
    this.#details[slot] = details;
    this.#contexts[slot] = context;
    this.#older[slot] = this.#newest[bucket];
    this.#newest[bucket] = slot;
    this.#next = slot + 1 === this.capacity ? 0 : slot + 1;
  }

  find(tag: number, serial: number): RingEntry | undefined {
    const bucket = this.#bucket(tag, serial);
    let age = -1;
    for (let slot = this.#newest[bucket]; slot !== NONE && this.#age(slot) > age; slot = this.#older[slot]) {
      if (this.#tags[slot] === tag && this.#serials[slot] === serial) return this.#entry(slot);
      if (this.#bucket(this.#tags[slot], this.#serials[slot]) !== bucket) break;
      age = this.#age(slot);
    }
    return undefined;
  }

  /** Up to `limit` entries, newest first. */
  recent(limit: number): RingEntry[] {
    const entries: RingEntry[] = [];
    for (let age = 0; age < Math.min(limit, this.capacity); age++) {
      const slot = (this.#next - 1 - age + this.capacity) % this.capacity;
      if (this.#tags[slot] === 0) break;
      entries.push(this.#entry(slot));
    }
    return entries;
  }
}
