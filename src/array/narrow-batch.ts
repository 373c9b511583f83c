// The failures of one call on a Float32Array. An f32 tag is spent for good, so none is taken until it is known
// whether the registry can hold the whole batch.
import { writeRecorded } from "../core/carriers/slots.js";
import type { Context, Kind, Occurrence } from "../core/registry/occurrence.js";
import { DEFAULT_CAPACITY, registry } from "../core/registry/registry.js";

const EXACT_PER_KIND_IN_FLOOD = 1000;

export class NarrowBatch {
  readonly #words: Int32Array;
  readonly #limit = Math.max(DEFAULT_CAPACITY, registry().capacity);
  readonly #waiting: (Occurrence & { index: number })[] = [];
  /** The failures of each kind so far, once there are more than the limit in all. */
  #flood: Map<Kind, number> | undefined;

  constructor(words: Int32Array) {
    this.#words = words;
  }

  add(index: number, kind: Kind, details: unknown, context: Context | undefined): void {
    if (this.#flood) {
      this.#write(index, kind, details, context);
    } else if (this.#waiting.push({ index, kind, details, context }) > this.#limit) {
      this.#flood = new Map();
      this.finish();
    }
  }

  /** Writes the failures that are still waiting. */
  finish(): void {
    for (const { index, kind, details, context } of this.#waiting) this.#write(index, kind, details, context);
    this.#waiting.length = 0;
  }

  #write(index: number, kind: Kind, details: unknown, context: Context | undefined): void {
    const earlier = this.#flood?.get(kind) ?? 0;
    if (earlier < EXACT_PER_KIND_IN_FLOOD) {
      this.#flood?.set(kind, earlier + 1);
      registry().recordNarrow(kind, details, context);
    } else {
      // The kind's own tag serves. Nothing could find the details, so they push no others out of the registry.
      registry().recordUnknown(kind, false);
    }
    writeRecorded(this.#words, index, true);
  }
}
