// Writes exceptions: a reference where each one stands, and the tables that say what is known of it.
import { Encoder, encodePrimitive, type Json, numberIn } from "../array/ledger/encode.js";
import { identityOf } from "../array/ledger/identity.js";
import { isBox, occurrenceOfObject } from "../core/carriers/deferred-object.js";
import { type FloatArray, type Payload, payloadOfNumber, payloadOfSlot } from "../core/carriers/slots.js";
import { isA, typedArrayName } from "../core/engine/describe.js";
import { isObject } from "../core/engine/values.js";
import { DeferredException } from "../core/exceptions/exception.js";
import { isException } from "../core/exceptions/inspect.js";
import { detailsOf, messageOf } from "../core/exceptions/resolve.js";
import { type Kind, type Occurrence, payloadKey } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import {
  assertWithin,
  type Entry,
  isFloatType,
  MAX_DEPTH,
  MAX_DIGITS,
  MAX_EXCEPTIONS,
  type Tables,
} from "./format.js";

/** All that is known of one exception. */
interface Known {
  readonly kind?: Kind;
  readonly occurrence?: Occurrence;
}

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
    const occurrence = occurrenceOfObject(value);
    if (!occurrence) return this.#number(payloadOfNumber(value as number));
    const { kind } = occurrence;
    const index = kind.payload
      ? this.#indexOfPayload(kind.payload)
      : this.#index(occurrence, { kind, occurrence });
    // Release 0.2.0 refuses a type that it does not know, and ignores a field.
    return {
      $: "deferredObject",
      value: index ?? this.#index(undefined, {}),
      ...(isBox(value) && { boxed: true }),
    };
  }

  #number(payload: Payload): Json {
    const index = this.#indexOfPayload(payload);
    return index === undefined ? encodePrimitive(NaN) : { $: "deferred", value: index };
  }

  #indexOfPayload({ tag, serial }: Payload): number | undefined {
    const kind = registry().kindOf(tag, serial);
    if (this.origins.hides(kind)) return undefined;
    const occurrence = registry().find(tag, serial);
    if (occurrence) return this.#index(payloadKey(tag, serial), { kind: occurrence.kind, occurrence });
    return kind && this.#index(kind, { kind });
  }

  #index(key: unknown, known: Known): number {
    if (!this.#indices.has(key)) this.#indices.set(key, this.#met.push(known) - 1);
    assertWithin(this.#met.length, MAX_EXCEPTIONS, "exceptions");
    return this.#indices.get(key) as number;
  }

  /** Call it once, after every reference has been written. */
  tables(): Tables {
    const kinds = new Map<Kind, number>();
    const origins = new Map<string, number>();
    const exceptions: Entry[] = [];
    // Details may hold further exceptions, which join the end of this list.
    for (const { kind, occurrence } of this.#met) {
      const entry: Entry = {};
      exceptions.push(entry);
      if (kind) entry.kind = numberIn(kinds, kind);
      if (!occurrence) continue;
      const { context } = occurrence;
      entry.message = messageOf(occurrence);
      entry.details = this.encode(() => detailsOf(occurrence));
      if (context && "cause" in context) entry.cause = this.encode(() => context.cause);
      const origin = this.origins.of(occurrence);
      if (origin !== undefined) entry.origin = numberIn(origins, origin);
    }
    return {
      kinds: Array.from(kinds.keys(), identityOf),
      origins: [...origins.keys()],
      exceptions,
    };
  }
}
