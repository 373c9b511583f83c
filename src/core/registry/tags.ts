// Hands out tags, the numbers in a NaN's payload that tell its kind.
import type { Core } from "../engine/core.js";
import type { Kind, Lease } from "./occurrence.js";

/** FNV-1a over UTF-16 code units, then the attempt, then a final mix. Part of the payload format. */
export function hashName(name: string, attempt: number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ attempt, 0x85ebca6b);
  return (hash ^ (hash >>> 15)) >>> 0;
}

/** Prefers `crypto`, since programs seed and replace `Math.random`. workerd refuses it at start-up. */
export function randomBelow(limit: number): number {
  try {
    return Math.floor((crypto.getRandomValues(new Uint32Array(1))[0] / 2 ** 32) * limit);
  } catch {
    return Math.floor(Math.random() * limit);
  }
}

/** The last f32 tags, which go a few to each kind. */
export const RESERVED_SLOT_TAGS = 8192;

/** Hands out tags, each once in the life of a thread. */
export class Tags {
  readonly leases = new Map<number, Lease>();
  readonly serialsPerTag: number;
  kindTagsLeft: number;
  slotTagsLeft: number;
  readonly #wasm: Core["wasm"];
  readonly #attempts = new Map<string, number>();
  readonly #firstSlotOrdinal: number;
  /** The f32 tags taken, by class, so that the tracer's sites count as one kind. */
  readonly #taken = new Map<object, [share: number, extra: number]>();

  constructor(wasm: Core["wasm"]) {
    this.#wasm = wasm;
    this.serialsPerTag = wasm.SERIALS_PER_TAG.value;
    this.kindTagsLeft = this.slotTagsLeft = wasm.TAGS_PER_RANGE.value;
    this.#firstSlotOrdinal = randomBelow(this.slotTagsLeft);
  }

  #grant(kind: Kind, tag: number, isForSlot: boolean): Lease {
    const firstOrdinal = isForSlot ? 0 : randomBelow(this.serialsPerTag);
    const lease = { kind, tag, firstOrdinal, isForSlot, issued: 0, contested: false };
    this.leases.set(tag, lease);
    return lease;
  }

  /**
   * Moves a kind to the next free tag that its name hashes to. When two names clash, both move on, so
   * threads that define them in either order agree. Returns false when no tag is left.
   */
  renew(kind: Kind): boolean {
    const displaced: Kind[] = [];
    const renewed = this.#leaseFreeTag(kind, displaced);
    for (const other of displaced) this.#leaseFreeTag(other, displaced);
    return renewed;
  }

  #leaseFreeTag(kind: Kind, displaced: Kind[]): boolean {
    const name = kind.guestName ?? kind.name;
    const first = kind.guestName ? 1 : 0;
    for (let attempt = this.#attempts.get(name) ?? first; this.kindTagsLeft > 0; attempt++) {
      const tag = this.#wasm.kindTag(hashName(name, attempt));
      const holder = this.leases.get(tag);
      if (!holder) {
        this.#attempts.set(name, attempt + 1);
        this.kindTagsLeft--;
        kind.lease = this.#grant(kind, tag, false);
        return true;
      }
      // Only first choices are contested: past them, one clash could set off a chain of moves.
      if (attempt === 0 && !holder.contested) {
        holder.contested = true;
        if (holder.kind.lease === holder) displaced.push(holder.kind);
      }
    }
    return false;
  }

  /**
   * A tag for one occurrence in an f32, or 0 when the kind has had its part. That is seven eighths of what the
   * other kinds have left above the reserve, and then 1/256 of all that is left.
   */
  takeSlotTag(kind: Kind): number {
    const left = this.slotTagsLeft;
    const taken = this.#taken.get(kind.exceptionClass) ?? [0, 0];
    if (taken[0] < 7 * (left - RESERVED_SLOT_TAGS)) taken[0]++;
    else if (taken[1] < left / 256) taken[1]++;
    else return 0;
    this.#taken.set(kind.exceptionClass, taken);
    return this.#grant(kind, this.#wasm.slotTag(this.#firstSlotOrdinal + --this.slotTagsLeft), true).tag;
  }

  /** Whether this thread issued the serial under this lease. */
  hasIssued(lease: Lease, serial: number): boolean {
    const ordinal = this.#wasm.ordinalOfSerial(serial);
    return (
      ordinal >= 0 && (ordinal - lease.firstOrdinal + this.serialsPerTag) % this.serialsPerTag < lease.issued
    );
  }
}
