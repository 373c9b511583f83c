// Reads an envelope, which anyone may have written. It throws on what is malformed.
import { Decoder, isFields } from "../array/ledger/decode.js";
import type { Json } from "../array/ledger/encode.js";
import { type FailureEntry, isCollectionEntry, readCollection } from "../array/ledger/failures.js";
import { demand, isCount, isText } from "../array/ledger/format.js";
import { isIdentity } from "../array/ledger/identity.js";
import { type Carrier, carrierOf } from "../core/carriers/choice.js";
import {
  isNarrow,
  numberOfPayload,
  type Payload,
  payloadOfNumber,
  wordsOf,
  writeRecorded,
} from "../core/carriers/slots.js";
import { describe } from "../core/engine/describe.js";
import { identityOfId, isId } from "../core/exceptions/ids.js";
import type { Context, Kind, Occurrence } from "../core/registry/occurrence.js";
import { assertWithin, type Envelope, isFloatType, MAX_DIGITS } from "./format.js";
import { admit, issue, localKind, OBJECT_WEIGHT, settle, type Visit } from "./guests.js";

/** One entry of the table, with each carrier that has been made for it, so that equal values stay equal. */
interface Slot {
  readonly kind?: Kind;
  readonly occurrence?: { kind: Kind; details: unknown; context: Context };
  wide?: Payload;
  narrow?: Payload;
  object?: unknown;
  boxed?: unknown;
}

const SPECIAL_NUMBERS: readonly unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];
/** What a collection takes in memory besides its list. */
const COLLECTION_OBJECTS = 8;
const PRINTED_FIELDS = ["name", "message", "stack", "origin"];
const CONTROLS = /(?![\n\t]|\r\n)\p{Cc}/gu;

/** Spells out control characters, which a terminal would obey when it prints an error. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const isIndex = (index: unknown, list: unknown[]): boolean =>
  isCount(index) && (index as number) < list.length;
const typeOf = (json: Json): Json | undefined =>
  isFields(json) && Object.hasOwn(json, "$") ? json.$ : undefined;

/** Checked before any conversion, which could take for ever on a list whose items are shared. */
const isNumeric = (json: Json): boolean =>
  typeof json === "number" || typeOf(json) === "number" || typeOf(json) === "bigint";

function checkTables({ kinds, origins, exceptions, collections = [] }: Envelope): void {
  demand(Array.isArray(origins) && origins.every(isText), "its list of origins");
  demand(Array.isArray(kinds) && Array.isArray(exceptions), "its list of kinds or exceptions");
  for (const [i, kind] of kinds.entries())
    demand(
      isIdentity(kind) && kind.name !== "" && ![kind.message, kind.id, kind.twin].includes(null as never),
      `kind ${i}`,
    );
  for (const [i, entry] of exceptions.entries()) {
    demand(isFields(entry), `exception ${i}`);
    const { kind, message, details, origin, id } = entry;
    const isExact =
      isIndex(kind, kinds) && isText(message) && details !== undefined && (id === undefined || isId(id));
    const isInexact = Object.keys(entry).every((key) => key === "kind" && isIndex(kind, kinds));
    demand(isInexact || (isExact && (origin === undefined || isIndex(origin, origins))), `exception ${i}`);
  }
  demand(
    Array.isArray(collections) && collections.every((entry) => isCollectionEntry(entry, exceptions.length)),
    "its list of collections",
  );
}

function slotsOf({ kinds, origins, exceptions }: Envelope): Slot[] {
  // The header is there for `framesOf` to take off.
  const stacks = origins.map((origin) => `Error\n${printable(origin)}`);
  const local: Kind[] = [];
  return exceptions.map((entry: FailureEntry): Slot => {
    if (entry.kind === undefined) return {};
    const { name, message, id, twin } = kinds[entry.kind];
    local[entry.kind] ??= localKind({
      name: printable(name),
      message: message && printable(message),
      id,
      twin,
    });
    const kind = local[entry.kind];
    if (entry.message === undefined) return { kind };
    const stack = entry.origin === undefined ? undefined : stacks[entry.origin];
    const context: Context = { wording: printable(entry.message), stack };
    if (entry.id !== undefined) context.identity = identityOfId(entry.id);
    return { kind, occurrence: { kind, details: undefined, context } };
  });
}

export class Reader extends Decoder {
  readonly #slots: Slot[];
  readonly #collected: Slot[];
  readonly #visit: Visit;
  readonly #carrier: Carrier | undefined;

  constructor(envelope: Envelope, carrier: Carrier | undefined) {
    super();
    checkTables(envelope);
    const { kinds, origins, exceptions, collections = [] } = envelope;
    this.#carrier = carrier;
    this.#visit = { weight: JSON.stringify([kinds, origins, exceptions]).length, keys: [] };
    this.#slots = slotsOf(envelope);
    this.#collected = collections.map((entry) => {
      this.#visit.weight += OBJECT_WEIGHT * (entry.failures.length + COLLECTION_OBJECTS);
      return readCollection(entry, (index) => this.#slots[index], "guest") as Slot;
    });
  }

  read({ exceptions, value }: Envelope): unknown {
    try {
      // Details come after the slots, since they may hold any of the exceptions, even their own.
      for (const [i, { occurrence }] of this.#slots.entries()) {
        if (!occurrence) continue;
        const { details, cause } = exceptions[i];
        occurrence.details = this.decode(details as Json);
        if (cause !== undefined) occurrence.context.cause = this.decode(cause);
      }
      // A collected value repeats its first failure, which was still empty when it was made.
      for (const { occurrence } of this.#collected) {
        const first = occurrence?.context.collection?.first;
        if (occurrence && first && !("bits" in first))
          Object.assign(occurrence, {
            details: first.details,
            context: { ...occurrence.context, ...first.context },
          });
      }
      return this.#revive(value);
    } finally {
      this.#visit.weight += OBJECT_WEIGHT * (this.objectCount + exceptions.length);
      settle(this.#visit);
    }
  }

  /** Reads the envelope's value in place. It has fewer types than details have, and no references. */
  #revive(json: Json): unknown {
    if (typeof json !== "object" || json === null) return json;
    const type = typeOf(json);
    const { value } = json as { value: Json };
    if (type === "number" || type === "deferred" || type === "deferredObject") return this.decode(json);
    if (isFloatType(type) && Array.isArray(value)) return this.typedArray(type as string, value);
    if (type !== undefined && !(type === "object" && isFields(value)))
      throw new TypeError(`it has a malformed value of type ${describe(type)}`);
    // Each place has held an object, so V8 keeps a payload there. Each key is its own, even `__proto__`.
    const holder = (type === undefined ? json : value) as Record<string | number, unknown>;
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder))
      if (typeof holder[key] === "object") holder[key] = this.#revive(holder[key] as Json);
    return holder;
  }

  override decode(json: Json): unknown {
    const type = typeOf(json);
    if (type === undefined) return super.decode(json);
    const { value } = json as { value: Json };
    demand(isText(type), "a value's type");
    if (type === "deferred" || type === "deferredObject") {
      const written =
        type === "deferred" ? "number" : (json as { boxed?: Json }).boxed === true ? "boxed" : "object";
      return this.#carried(this.#slot(json), this.#carrier ?? written);
    }
    if (type === "number") demand(SPECIAL_NUMBERS.includes(value), "a number");
    if (type === "Date") demand(isNumeric(value), "a date");
    if (type === "bigint" && typeof value === "string") {
      assertWithin(value.length, MAX_DIGITS, "digits in a bigint");
      demand(/^-?\d+$/.test(value), "a bigint");
    }
    if ((type === "Error" || type === "exception") && isFields(value))
      for (const key of PRINTED_FIELDS) if (isText(value[key])) value[key] = printable(value[key] as string);
    return super.decode(json);
  }

  protected override typedArray(type: string, items: Json[]): object {
    const isDeferred = (item: Json): boolean => isFloatType(type) && typeOf(item) === "deferred";
    demand(
      items.every((item) => isNumeric(item) || isDeferred(item)),
      "an element of a typed array",
    );
    if (!isFloatType(type)) return super.typedArray(type, items);
    const array = type === "Float32Array" ? new Float32Array(items.length) : new Float64Array(items.length);
    const words = wordsOf(array);
    for (const [index, item] of items.entries()) {
      if (isDeferred(item)) {
        numberOfPayload(this.#payload(this.#slot(item), isNarrow(array)));
        writeRecorded(words, index, isNarrow(array));
      } else {
        array[index] = this.decode(item) as number;
      }
    }
    return array;
  }

  #slot(reference: Json): Slot {
    const { value, collection } = reference as { value: Json; collection?: Json };
    const [index, slots] = collection === undefined ? [value, this.#slots] : [collection, this.#collected];
    demand(isIndex(index, slots), "a reference to an exception");
    return slots[index as number];
  }

  #payload(slot: Slot, narrow: boolean): Payload {
    const { kind, occurrence } = slot;
    if (!kind) return payloadOfNumber(NaN);
    const width = narrow ? "narrow" : "wide";
    if (!slot[width]) {
      slot[width] = issue(kind, narrow && occurrence !== undefined);
      if (occurrence) admit(this.#visit, slot[width], occurrence as Occurrence);
    }
    return slot[width];
  }

  #carried(slot: Slot, carrier: Carrier): unknown {
    if (carrier === "number") return numberOfPayload(this.#payload(slot, false));
    slot[carrier] ??= carrierOf(slot.occurrence ?? this.#payload(slot, false), carrier);
    return slot[carrier];
  }
}
