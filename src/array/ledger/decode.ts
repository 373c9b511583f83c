// Turns the JSON data that `encode.ts` wrote back into values, and throws on a malformed one.

import { describe } from "../../core/engine/describe.js";
import { DeferredException, UntaggedNaN } from "../../core/exceptions/exception.js";
import { fillFields, HIDDEN_ERROR_FIELDS, type Json } from "./encode.js";
import { definedKind, isIdentity } from "./identity.js";

type Fields = { [key: string]: Json };

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];
/** These are hidden where snan gave them, and not where the program did. */
const COMPUTED_FIELDS = ["id", "others", "hasMore"];
const TYPED_ARRAY = /^(Big(Int|Uint)64|Float(16|32|64)|(Int|Uint)(8|16|32)|Uint8Clamped)Array$/;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function classOfError({ $: type, value, kind }: Fields): object {
  const { name } = value as Fields;
  if (type === "Error") return ERRORS.find((candidate) => candidate.name === name) ?? Error;
  const identity = kind ?? { name };
  const known = isIdentity(identity) ? definedKind(identity) : undefined;
  return known?.exceptionClass ?? (name === "UntaggedNaN" ? UntaggedNaN : DeferredException);
}

/** It captures no frames, which would be the reader's, and would take far more memory than the text. */
function emptyError(Class: object): Error {
  const limit = Error.stackTraceLimit;
  const isLowered = limit !== undefined && Reflect.set(Error, "stackTraceLimit", 0);
  const error = Reflect.construct(Error, [], Class as ErrorConstructor);
  if (isLowered) Error.stackTraceLimit = limit;
  return error;
}

export class Decoder {
  readonly #objects: object[] = [];

  protected get objectCount(): number {
    return this.#objects.length;
  }

  decode(json: Json): unknown {
    if (Array.isArray(json)) {
      // A copy has no room to spare. Where a NaN goes it has held an object, so V8 keeps the payload.
      const list = this.#numbered<unknown[]>(json.slice());
      for (let i = 0; i < json.length; i++) if (typeof json[i] === "object") list[i] = this.decode(json[i]);
      return list;
    }
    if (!isFields(json)) return json;
    return Object.hasOwn(json, "$") ? this.#special(json) : this.#fields({}, json);
  }

  #numbered<Value extends object>(value: Value): Value {
    this.#objects.push(value);
    return value;
  }

  #fields(target: object, json: Fields, hidden?: readonly string[]): object {
    return fillFields(this.#numbered(target), Object.keys(json), (key) => this.decode(json[key]), hidden);
  }

  #collection(type: string, items: Json[]): object | undefined {
    if (type === "Set") {
      const set = this.#numbered(new Set());
      for (const item of items) set.add(this.decode(item));
      return set;
    }
    if (type === "Map") {
      const map = this.#numbered(new Map());
      for (let i = 0; i < items.length; i += 2) map.set(this.decode(items[i]), this.decode(items[i + 1]));
      return map;
    }
    return TYPED_ARRAY.test(type) ? this.#numbered(this.typedArray(type, items)) : undefined;
  }

  protected typedArray(type: string, items: Json[]): object {
    // An engine without Float16Array gets the same values, wider.
    const Type = (Reflect.get(globalThis, type) ?? Float32Array) as Float32ArrayConstructor;
    return Type.from(items, (item) => this.decode(item) as number);
  }

  #special(json: Fields): unknown {
    const { value } = json;
    const type = String(json.$);
    if (type === "undefined") return undefined;
    if (type === "number" && typeof value === "string") return Number(value);
    if (type === "bigint" && typeof value === "string") return BigInt(value);
    if (type === "ref" && typeof value === "number" && value in this.#objects) return this.#objects[value];
    if (type === "Date") return this.#numbered(new Date(this.decode(value) as number));
    if (type === "object" && isFields(value)) return this.#fields({}, value);
    if ((type === "Error" || type === "exception") && isFields(value)) {
      const listed = Array.isArray(json.hidden) ? json.hidden : [];
      const hidden = [...HIDDEN_ERROR_FIELDS, ...COMPUTED_FIELDS.filter((key) => listed.includes(key))];
      return this.#fields(emptyError(classOfError(json)), value, hidden);
    }
    const collection = Array.isArray(value) ? this.#collection(type, value) : undefined;
    if (!collection) throw new TypeError(`it has a malformed value of type ${describe(type)}`);
    return collection;
  }
}
