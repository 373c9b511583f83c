// Turns the JSON data that `encode.ts` wrote back into values, and throws on a malformed one.
import { DeferredException, UntaggedNaN } from "../../core/exceptions/exception.js";
import { registry } from "../../core/registry/registry.js";
import { describe } from "../../engine/describe.js";
import { fillFields, HIDDEN_ERROR_FIELDS, type Json } from "./encode.js";

type Fields = { [key: string]: Json };

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];
const TYPED_ARRAY = /^(Big(Int|Uint)64|Float(16|32|64)|(Int|Uint)(8|16|32)|Uint8Clamped)Array$/;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function emptyError(type: string, name: Json): Error {
  const known =
    type === "Error"
      ? ERRORS.find((candidate) => candidate.name === name)
      : registry().kindsByName.get(name as string)?.exceptionClass;
  const fallback = type === "Error" ? Error : name === "UntaggedNaN" ? UntaggedNaN : DeferredException;
  return Reflect.construct(Error, [], known ?? fallback);
}

export class Decoder {
  readonly #objects: object[] = [];

  decode(json: Json): unknown {
    if (Array.isArray(json)) {
      // V8 keeps payloads in an array that has held null.
      const list = this.#numbered<unknown[]>([null]);
      list.pop();
      for (const item of json) list.push(this.decode(item));
      return list;
    }
    if (!isFields(json)) return json;
    return Object.hasOwn(json, "$") ? this.#special(String(json.$), json.value) : this.#fields({}, json);
  }

  #numbered<Value extends object>(value: Value): Value {
    this.#objects.push(value);
    return value;
  }

  #fields<Target extends object>(target: Target, json: Fields): Target {
    return fillFields(this.#numbered(target), Object.keys(json), (key) => this.decode(json[key]));
  }

  #error(type: string, json: Fields): Error {
    const error = this.#fields(emptyError(type, json.name), json);
    for (const key of HIDDEN_ERROR_FIELDS)
      if (Object.hasOwn(error, key)) Object.defineProperty(error, key, { enumerable: false });
    return error;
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

  #special(type: string, value: Json): unknown {
    if (type === "undefined") return undefined;
    if (type === "number" && typeof value === "string") return Number(value);
    if (type === "bigint" && typeof value === "string") return BigInt(value);
    if (type === "ref" && typeof value === "number" && value in this.#objects) return this.#objects[value];
    if (type === "Date") return this.#numbered(new Date(this.decode(value) as number));
    if (type === "object" && isFields(value)) return this.#fields({}, value);
    if ((type === "Error" || type === "exception") && isFields(value)) return this.#error(type, value);
    const collection = Array.isArray(value) ? this.#collection(type, value) : undefined;
    if (!collection) throw new TypeError(`it has a malformed value of type ${describe(type)}`);
    return collection;
  }
}
