// Turns any value into JSON data. What JSON lacks becomes an object with a "$" key; what cannot travel becomes
// a description in square brackets. Objects are numbered as they are met, keys in sorted order, so that a
// repeat or a cycle is a reference.

import { describe, isA, reasonOf, typedArrayName } from "../../core/engine/describe.js";
import { isObject } from "../../core/engine/values.js";
import { computedFields, DeferredException, kindsByClass } from "../../core/exceptions/exception.js";
import { inspect, isException } from "../../core/exceptions/inspect.js";
import { identityOf } from "./identity.js";
import { Origins } from "./origins.js";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const MAX_DEPTH = 64;
const MAX_ITEMS = 100_000;
export const HIDDEN_ERROR_FIELDS: readonly string[] = [
  "name",
  "message",
  "stack",
  "cause",
  "errors",
  "origin",
  "operation",
  "suspects",
];

/** Fills `target` in sorted order, though its keys keep theirs. Safe for a key named `__proto__`. */
export function fillFields<Target extends object>(
  target: Target,
  keys: readonly string[],
  valueAt: (key: string) => unknown,
  hidden: readonly string[] = [],
): Target {
  for (const key of keys) {
    const enumerable = !hidden.includes(key);
    Object.defineProperty(target, key, { value: null, writable: true, configurable: true, enumerable });
  }
  for (const key of [...keys].sort()) Object.defineProperty(target, key, { value: valueAt(key) });
  return target;
}

/** The key's index in a table that grows as keys are met. */
export function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

function describeFunction(value: object): string {
  const exception = isException(value) && inspect(value);
  return exception
    ? `[deferred ${exception.name}: ${exception.message}]`
    : `[function ${(value as { name?: string }).name || "(anonymous)"}]`;
}

export function encodePrimitive(value: unknown): Json {
  if (value === undefined) return { $: "undefined" };
  if (typeof value === "bigint") return { $: "bigint", value: String(value) };
  if (typeof value === "symbol") return `[${String(value)}]`;
  if (isObject(value)) return describeFunction(value);
  const isSpecial = typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0));
  return isSpecial ? { $: "number", value: describe(value) } : (value as Json);
}

/** Objects whose content cannot be listed, or is too long to. */
function description(value: object, maxItems: number): string | undefined {
  const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const isCollection = Array.isArray(value) || isA(value, Map) || isA(value, Set) || typedArrayName(value);
  if (isCollection) {
    const size = (value as unknown[]).length ?? (value as Set<unknown>).size;
    return size > maxItems ? `[${type} of ${size} items]` : undefined;
  }
  if (isA(value, Date) || isA(value, Error) || type === "Object") return undefined;
  return `[${type}${["RegExp", "URL", "Number", "String", "Boolean"].includes(type) ? ` ${value}` : ""}]`;
}

/** Keys and values by turns, through no array, in which V8 would drop a NaN's payload. */
function* flatten(map: Map<unknown, unknown>): Iterable<unknown> {
  for (const entry of map) yield* entry;
}

/** Says which kind the exception is of, in a field beside its value. */
function kindField(exception: DeferredException): { kind?: Json } {
  for (let Class = exception.constructor; Class; Class = Object.getPrototypeOf(Class)) {
    const kind = kindsByClass.get(Class);
    if (kind) return { kind: { ...identityOf(kind) } };
  }
  return {};
}

/** `snan/json` extends this and the decoder, through what is protected. */
export class Encoder {
  readonly #numbers = new Map<object, number>();
  protected readonly maxDepth: number = MAX_DEPTH;
  protected readonly maxItems: number = MAX_ITEMS;

  constructor(protected readonly origins: Origins = new Origins()) {}

  /** One value that fails to be read, as by a getter that throws, must not take the rest with it. */
  encode(read: () => unknown, depth = 0): Json {
    const known = this.#numbers.size;
    try {
      return this.write(read(), depth);
    } catch (error) {
      // What was numbered inside it will not reach the decoder.
      if (this.#numbers.size > known)
        for (const object of [...this.#numbers.keys()].slice(known)) this.#numbers.delete(object);
      return `[unreadable: ${reasonOf(error)}]`;
    }
  }

  protected write(given: unknown, depth: number): Json {
    const value = this.origins.filter(given);
    return typeof value === "object" && value !== null && !isException(value)
      ? this.#object(value, depth + 1)
      : encodePrimitive(value);
  }

  /** What stands for an object that cannot travel. */
  protected described(text: string): Json {
    return text;
  }

  protected elements(typedArray: object): Json[] {
    return Array.from(typedArray as Iterable<unknown>, encodePrimitive);
  }

  #object(value: object, depth: number): Json {
    const number = this.#numbers.get(value);
    if (number !== undefined) return { $: "ref", value: number };
    const described = depth > this.maxDepth ? "[nested too deeply]" : description(value, this.maxItems);
    if (described) return this.described(described);
    this.#numbers.set(value, this.#numbers.size);

    const items = (list: Iterable<unknown>): Json[] =>
      Array.from(list, (item) => this.encode(() => item, depth));
    const fields = (keys: string[], read = (key: string): unknown => Reflect.get(value, key)): Json =>
      fillFields({}, keys, (key) => this.encode(() => read(key), depth));
    if (Array.isArray(value))
      return Array.from(value.keys(), (index) => this.encode(() => value[index], depth));
    if (isA(value, Date)) return { $: "Date", value: encodePrimitive(Date.prototype.getTime.call(value)) };
    if (isA(value, Map)) return { $: "Map", value: items(flatten(value)) };
    if (isA(value, Set)) return { $: "Set", value: items(value) };
    const typed = typedArrayName(value);
    if (typed) return { $: typed, value: this.elements(value) };
    const keys = Object.keys(value);
    if (!isA(value, Error)) return keys.includes("$") ? { $: "object", value: fields(keys) } : fields(keys);
    const hidden = HIDDEN_ERROR_FIELDS.filter((key) => key in value && !keys.includes(key));
    const computed =
      value instanceof DeferredException ? computedFields(value).filter((key) => !keys.includes(key)) : [];
    // Suspects are other people's failures. Readers expect the field, so it is written empty.
    const content = fields([...hidden, ...keys, ...computed], (key) =>
      key === "suspects" && hidden.includes(key) ? [] : Reflect.get(value, key),
    );
    return value instanceof DeferredException
      ? {
          $: "exception",
          value: content,
          ...kindField(value),
          ...(computed.length > 0 && { hidden: computed }),
        }
      : { $: "Error", value: content };
  }
}
