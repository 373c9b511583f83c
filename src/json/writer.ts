// Writes exceptions: a reference where each one stands, and the tables that say what is known of it.
import { Encoder, encodePrimitive, type Json } from "../array/ledger/encode.js";
import {
  type CollectionEntry,
  EntryWriter,
  type FailureEntry,
  type Known,
  keyOfKnown,
  writeCollection,
} from "../array/ledger/failures.js";
import { identityOf } from "../array/ledger/identity.js";
import { type Failure, failureIn } from "../core/carriers/convert.js";
import { isBox, occurrenceOfObject } from "../core/carriers/deferred-object.js";
import { type FloatArray, payloadOfSlot } from "../core/carriers/slots.js";
import { kindOfFailure } from "../core/collections/collection.js";
import { isA, typedArrayName } from "../core/engine/describe.js";
import { isObject } from "../core/engine/values.js";
import { DeferredException } from "../core/exceptions/exception.js";
import { isException } from "../core/exceptions/inspect.js";
import { keyOf, retainedAt } from "../core/registry/reader.js";
import { assertWithin, isFloatType, MAX_DEPTH, MAX_DIGITS, MAX_EXCEPTIONS, type Tables } from "./format.js";

/** The fields of a reference. An earlier release reads the first failure by `value`, and ignores the other. */
type Reference = { value: number; collection?: number };

/** A class may keep its secrets this way. The encoding has better forms for the three left out. */
function throughToJson(value: unknown): unknown {
  if (!isObject(value) || isException(value)) return value;
  if (isA(value, Date) || value instanceof DeferredException || typedArrayName(value)) return value;
  return typeof value.toJSON === "function" ? value.toJSON() : value;
}

export class Writer extends Encoder {
  protected override readonly maxDepth = MAX_DEPTH;
  protected override readonly maxItems = Infinity;
  readonly #met: Known[] = [];
  readonly #indices = new Map<unknown, number>();
  readonly #collections: CollectionEntry[] = [];
  readonly #collected = new Map<unknown, Reference>();

  /** Unlike a ledger, this refuses data that it cannot carry whole. */
  override encode(read: () => unknown, depth = 0): Json {
    const value = throughToJson(this.origins.filter(read()));
    if (isException(value)) return this.reference(value);
    if (typeof value === "bigint") assertWithin(String(value).length, MAX_DIGITS, "digits in a bigint");
    return this.write(value, depth);
  }

  protected override described(text: string): never {
    throw new TypeError(`stringify cannot write ${text}, in the details or cause of an exception`);
  }

  override elements(array: object): Json[] {
    if (!isFloatType(typedArrayName(array))) return super.elements(array);
    return Array.from(array as FloatArray, (element, index) =>
      Number.isNaN(element)
        ? this.#number(payloadOfSlot(array as FloatArray, index))
        : encodePrimitive(element),
    );
  }

  /** Takes a value that passed `isException`. */
  reference(value: unknown): Json {
    if (!occurrenceOfObject(value)) return this.#number(failureIn(value));
    // Release 0.2.0 refuses a type that it does not know, and ignores a field.
    return {
      $: "deferredObject",
      ...(this.#referenceTo(failureIn(value)) ?? { value: this.#index({}) }),
      ...(isBox(value) && { boxed: true }),
    };
  }

  #number(failure: Failure): Json {
    const reference = this.#referenceTo(failure);
    return reference ? { $: "deferred", ...reference } : encodePrimitive(NaN);
  }

  #referenceTo(given: Failure): Reference | undefined {
    const payload = "bits" in given ? given : given.kind.payload;
    const occurrence =
      "bits" in given || payload ? payload && retainedAt(payload.tag, payload.serial) : given;
    const failure = occurrence ?? (payload as Failure);
    const kind = kindOfFailure(failure);
    if (!kind || (payload && this.origins.hides(kind))) return undefined;
    if (!kind.members) return { value: this.#index({ kind, occurrence }) };
    const key = occurrence ? keyOf(occurrence) : kind;
    if (!this.#collected.has(key)) {
      const [entry] = writeCollection(failure, (known) => this.#index(known));
      this.#collected.set(key, { value: entry.failures[0], collection: this.#collections.push(entry) - 1 });
      assertWithin(this.#collections.length, MAX_EXCEPTIONS, "exceptions");
    }
    return this.#collected.get(key);
  }

  #index(known: Known): number {
    const key = keyOfKnown(known);
    if (!this.#indices.has(key)) this.#indices.set(key, this.#met.push(known) - 1);
    assertWithin(this.#met.length, MAX_EXCEPTIONS, "exceptions");
    return this.#indices.get(key) as number;
  }

  /** Call it once, after every reference has been written. */
  tables(): Tables {
    const writer = new EntryWriter(this, this.origins);
    const exceptions: FailureEntry[] = [];
    // Details may hold further exceptions, which join the end of this list.
    for (const known of this.#met) exceptions.push(writer.write(known));
    return {
      kinds: Array.from(writer.kinds.keys(), identityOf),
      origins: [...writer.stacks.keys()],
      exceptions,
      ...(this.#collections.length > 0 && { collections: this.#collections }),
    };
  }
}
