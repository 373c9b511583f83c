// Walks a value by the rules of `JSON.stringify`, whose replacer cannot serve: it asks a deferred object for
// `toJSON` first, which raises.
import { encodePrimitive } from "../array/ledger/encode.js";
import { type OriginOptions, Origins } from "../array/ledger/origins.js";
import { describe, isA, typedArrayName } from "../core/engine/describe.js";
import { type Nesting, nestingOf } from "../core/engine/nesting.js";
import { isObject, itemsOf } from "../core/engine/values.js";
import { DeferredException } from "../core/exceptions/exception.js";
import { isException, jsonOf } from "../core/exceptions/inspect.js";
import { assertWithin, claimsFormat, FORMAT, isFloatType, MAX_DEPTH, MAX_LENGTH, VERSION } from "./format.js";
import { Writer } from "./writer.js";

const isRawJson = Reflect.get(JSON, "isRawJSON") as ((value: unknown) => boolean) | undefined;
const isCollection = (value: unknown): value is Set<unknown> => isA(value, Map) || isA(value, Set);

function throughToJson(given: unknown, key: string, origins: Origins): unknown {
  const mayConvert = (isObject(given) && !isException(given)) || typeof given === "bigint";
  const toJson = mayConvert && (given as { toJSON?: unknown }).toJSON;
  if (typeof toJson !== "function") return given;
  // An exception's JSON holds errors that are no longer errors, so the filter must meet them on the way.
  if (!origins.areKept && given instanceof DeferredException) jsonOf(given, (value) => origins.filter(value));
  return origins.filter(toJson.call(given, key));
}

function asJsonSeesIt(given: unknown, key: string, origins: Origins): unknown {
  const value = throughToJson(origins.filter(given), key, origins);
  if (typeof value !== "object" || isException(value)) return value;
  if (isA(value, Number)) return Number(value);
  if (isA(value, String)) return String(value);
  return isA(value, Boolean) || isA(value, BigInt) ? value.valueOf() : value;
}

/** It runs no getter, since `JSON.stringify` would not look in here at all. */
function holdsException(collection: object): boolean {
  const reached = new Set<unknown>([collection]);
  for (const value of reached) {
    if (isException(value)) return true;
    if (typeof value !== "object" || value === null) continue;
    if (typedArrayName(value)) {
      if ((value as Float64Array).includes(NaN)) return true;
    } else if (isA(value, Map)) {
      for (const [key, item] of itemsOf(value)) reached.add(key).add(item);
    } else if (isA(value, Set)) {
      for (const item of itemsOf(value)) reached.add(item);
    } else {
      for (const key of Object.keys(value)) reached.add(Object.getOwnPropertyDescriptor(value, key)?.value);
    }
  }
  return false;
}

/** An array or object whose text has been opened. */
interface Level {
  readonly holder: Record<string, unknown>;
  /** An array has none. */
  readonly keys: string[] | undefined;
  readonly length: number;
  readonly nesting: Nesting;
  next: number;
  isEmpty: boolean;
}

/** Text that differs inside an envelope. */
type Either = [plain: string, enveloped: string];

/**
 * Writes a value once, running each getter and `toJSON` once, before it is known which form is needed.
 * It keeps its own stack, since plain JSON may be nested deeper than calls can be.
 */
class Printer {
  needsEnvelope = false;
  deepest = 0;
  readonly #parts: (string | Either)[] = [];
  #length = 0;
  readonly #levels: Level[] = [];
  readonly #ancestors = new Set<object>();

  constructor(
    private readonly writer: Writer,
    private readonly origins: Origins,
  ) {}

  print(root: unknown): string | undefined {
    if (!this.#member("", root, "")) return undefined;
    for (let level = this.#levels.at(-1); level; level = this.#levels.at(-1)) {
      if (level.next < level.length) this.#advance(level);
      else this.#close(level);
    }
    const form = this.needsEnvelope ? 1 : 0;
    return this.#parts.map((part) => (typeof part === "string" ? part : part[form])).join("");
  }

  #add(part: string | Either): true {
    this.#length += (typeof part === "string" ? part : part[0]).length;
    assertWithin(this.#length, MAX_LENGTH, "characters");
    this.#parts.push(part);
    return true;
  }

  #advance(level: Level): void {
    const { holder, keys } = level;
    const index = level.next++;
    const comma = level.isEmpty ? "" : ",";
    const isWritten = keys
      ? this.#member(`${comma}${JSON.stringify(keys[index])}:`, holder[keys[index]], keys[index])
      : this.#member(comma, holder[index], String(index)) || this.#add(`${comma}null`);
    if (isWritten) level.isEmpty = false;
  }

  /** Returns false, and writes nothing, for what JSON leaves out. */
  #member(prefix: string, given: unknown, key: string): boolean {
    const value = asJsonSeesIt(given, key, this.origins);
    if (this.#levels.length === 1 && claimsFormat({ [key]: value })) this.needsEnvelope = true;
    if (isException(value)) return this.#special(prefix, this.writer.reference(value));
    if (value === Infinity || value === -Infinity) return this.#special(prefix, encodePrimitive(value));
    if (Object.is(value, -0))
      return this.#add([`${prefix}0`, prefix + JSON.stringify(encodePrimitive(value))]);
    if (typeof value === "bigint")
      throw new TypeError(`stringify cannot write a bigint, at key ${describe(key)}`);
    if (value === undefined || typeof value === "function" || typeof value === "symbol") return false;
    if (!isObject(value) || isRawJson?.(value)) return this.#add(prefix + JSON.stringify(value));
    const type = typedArrayName(value);
    if (isFloatType(type)) return this.#special(prefix, { $: type, value: this.writer.elements(value) });
    if (isCollection(value) && holdsException(value)) {
      throw new TypeError(
        `stringify would lose an exception in the Map or Set at key ${describe(key)}; make it an array or an object`,
      );
    }
    if (this.#ancestors.has(value))
      throw new TypeError(`stringify cannot write a cycle, at key ${describe(key)}`);
    return this.#open(prefix, value, key);
  }

  #special(prefix: string, encoded: unknown): true {
    this.needsEnvelope = true;
    return this.#add(prefix + JSON.stringify(encoded));
  }

  #open(prefix: string, holder: Record<string, unknown>, key: string): true {
    const keys = Array.isArray(holder) ? undefined : Object.keys(holder);
    const length = (keys ?? holder).length as number;
    this.deepest = Math.max(this.deepest, this.#ancestors.add(holder).size);
    const outer = this.#levels.at(-1);
    const nesting = nestingOf(outer?.nesting, outer?.holder, key, holder);
    this.#levels.push({ holder, keys, length, nesting, next: 0, isEmpty: true });
    if (keys?.includes("$")) return this.#add([`${prefix}{`, `${prefix}{"$":"object","value":{`]);
    return this.#add(prefix + (keys ? "{" : "["));
  }

  #close({ holder, keys }: Level): void {
    this.#levels.pop();
    this.#ancestors.delete(holder);
    this.#add(keys?.includes("$") ? ["}", "}}"] : keys ? "}" : "]");
  }
}

/**
 * `JSON.stringify`, but it keeps deferred exceptions, NaN, infinities and float arrays for `parse`.
 * Data with none of these is written as plain JSON.
 */
export function stringify(value: unknown, options?: OriginOptions): string;
/** As a callback, as of `map`, which passes an index or a key. */
export function stringify(value: unknown, key: number | string): string;
export function stringify(value: unknown, options?: unknown): string {
  const origins = new Origins(options, "stringify");
  const writer = new Writer(origins);
  const printer = new Printer(writer, origins);
  const data = printer.print(value) as string;
  if (!printer.needsEnvelope) return data;
  assertWithin(printer.deepest, MAX_DEPTH, "levels of nesting");
  const tables = JSON.stringify(writer.tables()).slice(1);
  const text = `{"format":"${FORMAT}","version":${VERSION},"value":${data},${tables}`;
  assertWithin(text.length, MAX_LENGTH, "characters");
  return text;
}
