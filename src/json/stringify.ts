// Walks a value by the rules of `JSON.stringify`, whose replacer cannot serve: it asks a deferred object for
// `toJSON` first, which raises.
import { encodePrimitive } from "../array/ledger/encode.js";
import { isException } from "../core/exceptions/inspect.js";
import { describe, typedArrayName } from "../engine/describe.js";
import { isObject } from "../engine/values.js";
import { assertWithin, claimsFormat, FORMAT, isFloatType, MAX_DEPTH, MAX_LENGTH, VERSION } from "./format.js";
import { Writer } from "./writer.js";

const isRawJson = Reflect.get(JSON, "isRawJSON") as ((value: unknown) => boolean) | undefined;
const isCollection = (value: unknown): value is Set<unknown> => value instanceof Map || value instanceof Set;

function asJsonSeesIt(given: unknown, key: string): unknown {
  const mayConvert = (isObject(given) && !isException(given)) || typeof given === "bigint";
  const toJson = mayConvert && (given as { toJSON?: unknown }).toJSON;
  const value = typeof toJson === "function" ? toJson.call(given, key) : given;
  if (typeof value !== "object") return value;
  if (value instanceof Number) return Number(value);
  if (value instanceof String) return String(value);
  return value instanceof Boolean || value instanceof BigInt ? value.valueOf() : value;
}

/** It runs no getter, since `JSON.stringify` would not look in here at all. */
function holdsException(collection: object): boolean {
  const reached = new Set<unknown>([collection]);
  for (const value of reached) {
    if (isException(value)) return true;
    if (typeof value !== "object" || value === null) continue;
    if (typedArrayName(value)) {
      if ((value as Float64Array).includes(NaN)) return true;
    } else if (isCollection(value)) {
      for (const [key, item] of value.entries()) reached.add(key).add(item);
    } else {
      for (const key of Object.keys(value)) reached.add(Object.getOwnPropertyDescriptor(value, key)?.value);
    }
  }
  return false;
}

/** Copies a value, so that each getter and `toJSON` runs once, before it is known which form is needed. */
class Copier {
  readonly writer = new Writer();
  needsEnvelope = false;
  deepest = 0;
  readonly #ancestors = new Set<object>();

  copy(given: unknown, key: string): unknown {
    const value = asJsonSeesIt(given, key);
    if (isException(value)) return this.#special(this.writer.reference(value));
    if (value === Infinity || value === -Infinity) return this.#special(encodePrimitive(value));
    if (Object.is(value, -0)) return this.#either(0, encodePrimitive(value));
    if (typeof value === "bigint")
      throw new TypeError(`stringify cannot write a bigint, at key ${describe(key)}`);
    if (typeof value === "function") return undefined;
    if (!isObject(value) || isRawJson?.(value)) return value;
    const type = typedArrayName(value);
    if (isFloatType(type)) return this.#special({ $: type, value: this.writer.elements(value) });
    if (isCollection(value) && holdsException(value)) {
      throw new TypeError(
        `stringify would lose an exception in the Map or Set at key ${describe(key)}; make it an array or an object`,
      );
    }
    if (this.#ancestors.has(value))
      throw new TypeError(`stringify cannot write a cycle, at key ${describe(key)}`);
    this.deepest = Math.max(this.deepest, this.#ancestors.add(value).size);
    const copy = Array.isArray(value) ? this.#items(value) : this.#fields(value);
    this.#ancestors.delete(value);
    return copy;
  }

  #items(list: unknown[]): unknown[] {
    const items: unknown[] = [];
    for (let i = 0, { length } = list; i < length; i++) items.push(this.copy(list[i], String(i)));
    return items;
  }

  #fields(object: Record<string, unknown>): unknown {
    const fields: Record<string, unknown> = Object.create(null);
    for (const key of Object.keys(object)) fields[key] = this.copy(object[key], key);
    if (this.#ancestors.size === 1 && claimsFormat(fields)) this.needsEnvelope = true;
    return "$" in fields ? this.#either(fields, { $: "object", value: fields }) : fields;
  }

  #special(encoded: unknown): unknown {
    this.needsEnvelope = true;
    return encoded;
  }

  #either(plain: unknown, encoded: unknown): unknown {
    return { toJSON: (): unknown => (this.needsEnvelope ? encoded : plain) };
  }
}

/**
 * `JSON.stringify`, but it keeps deferred exceptions, NaN, infinities and float arrays for `parse`.
 * Data with none of these is written as plain JSON.
 */
export function stringify(value: unknown): string {
  const copier = new Copier();
  let data = copier.copy(value, "");
  if (copier.needsEnvelope) {
    assertWithin(copier.deepest, MAX_DEPTH, "levels of nesting");
    data = { format: FORMAT, version: VERSION, value: data, ...copier.writer.tables() };
  }
  const text = JSON.stringify(data);
  assertWithin(text?.length, MAX_LENGTH, "characters");
  return text;
}
