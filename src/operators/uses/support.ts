// The slow paths of `checked.uses()`. The build turns each function into text, which the compiler copies into the
// files that call it. So this file imports no value and holds only functions, whose names it uses for nothing else.
// Most files call `checkStore` and `checkText`. These call no other, so that their copies compress well.
import type { Boundary } from "../../core/exceptions/stack.js";
import type { OperatorsRuntime, UsesRuntime } from "../../core/helpers/operators.js";

interface Checked {
  readonly uses: UsesRuntime;
  readonly operators: OperatorsRuntime;
}

type Holder = Record<PropertyKey, unknown>;
type Callback = (this: unknown, ...args: unknown[]) => unknown;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function holdsIntegers(value: unknown): boolean {
  return ArrayBuffer.isView(value) && /^(Int|Uint|Big)/.test((value as Int8Array)[Symbol.toStringTag]);
}

/** `type` narrows it to some classes, where another's method of that name takes a NaN as it is. */
export function isBuiltIn(holder: unknown, name: string, type?: RegExp): boolean {
  // The methods of Node's `Buffer` are written in JavaScript.
  if (name.startsWith("write")) return ArrayBuffer.isView(holder);
  const method = (holder as Holder | undefined)?.[name];
  if (typeof method !== "function" || !/\[native code]\s*}$/.test(Function.prototype.toString.call(method)))
    return false;
  const tag = typeof holder === "function" ? holder.name : Object.prototype.toString.call(holder);
  // A user's bound function looks native too, and has another name. So has the `format` of `Intl`.
  return (method.name === name || tag.includes("Intl.")) && (!type || type.test(tag));
}

/** Takes the element that a NaN was read from, or else the value. Returns whether it is still to be assigned. */
export function checkStore(
  checked: Checked,
  array: unknown,
  index: unknown,
  source?: Holder,
  from: unknown = index,
  value: unknown = NaN,
): boolean {
  if (value !== value && ArrayBuffer.isView(array) && !/Float/.test((array as Int8Array)[Symbol.toStringTag]))
    checked.uses.raise("store", source ? source[from as number] : value, source, from, checkStore);
  return checked.operators.assign(array, index, source, from, value);
}

/** An object whose `value` stands for the element, as the target of a destructuring assignment. */
export function elementOf(checked: Checked, array: Holder, index: number): { value: unknown } {
  return {
    set value(value: unknown) {
      if (value === value || checkStore(checked, array, index, undefined, 0, value)) array[index] = value;
    },
  };
}

/**
 * Gives what is to become text. A list, and the lists within it, are searched only if
 * its text shows a NaN. `checkJoined` gives the text, and its own boundary.
 */
export function checkText(
  checked: Checked,
  operation: string,
  value: unknown,
  array?: unknown,
  index?: unknown,
  boundary: Boundary = checkText,
  given?: string,
): unknown {
  if (value === value && typeof value !== "object") return value;
  const lists = new Set<ArrayLike<unknown>>();
  const see = (item: unknown, list: unknown, i: unknown): unknown =>
    item !== item
      ? checked.uses.raise(operation, item, list, i, boundary)
      : (Array.isArray(item) || ArrayBuffer.isView(item)) && lists.add(item as unknown[]);
  if (!see(value, array, index)) return value;
  // biome-ignore lint/style/useTemplate: `+` and a template ask an object for different conversions
  const text = given ?? (operation === "add" ? "" + value : `${value}`);
  if (text.includes("NaN"))
    for (const list of lists) for (let i = 0; i < list.length; i++) see(list[i], list, i);
  return text;
}

/** Takes and returns the result of `join` or its kin. Other languages have their own words for a NaN. */
export function checkJoined(checked: Checked, name: string, text: unknown, holder: unknown): unknown {
  const isSuspect =
    typeof text === "string" && isList(holder) && (/Locale/.test(name) || text.includes("NaN"));
  if (isSuspect && isBuiltIn(holder, name))
    checkText(checked, name, holder, undefined, 0, checkJoined, "NaN");
  return text;
}

/** Takes a NaN that is given to a method. */
export function checkArgument(
  checked: Checked,
  holder: unknown,
  name: string,
  type: RegExp | undefined,
  value: unknown,
  array?: unknown,
  index?: unknown,
): void {
  if (isBuiltIn(holder, name, type)) checked.uses.raise(name, value, array, index, checkArgument);
}

/** Gives a spread's values, of which those from `first` to `last` are used. A global function has no holder. */
export function checkSpread(
  checked: Checked,
  holder: unknown,
  name: string,
  type: RegExp | undefined,
  first: number,
  last: number,
  iterable: Iterable<unknown>,
): unknown[] {
  const values = checked.operators.list(iterable);
  const index = values.findIndex((value, i) => value !== value && i >= first && i <= last);
  if (index >= 0 && (holder === undefined || isBuiltIn(holder, name, type)))
    checked.uses.raise(name, values[index], iterable, index, checkSpread);
  return values;
}

/** Gives what is to fill `holder`, or without one, a new integer array. */
export function checkIntegers(checked: Checked, holder: unknown, name: string, source: unknown): unknown {
  if (holder !== undefined && !holdsIntegers(holder)) return source;
  if (typeof source !== "object" || source === null || holdsIntegers(source)) return source;
  // A new array is filled from a copy, so that no getter or iterator runs twice.
  const iterate = holder === undefined && !ArrayBuffer.isView(source) && (source as Holder)[Symbol.iterator];
  const list =
    typeof iterate === "function"
      ? checked.operators.list({ [Symbol.iterator]: () => iterate.call(source) })
      : source;
  if (!isList(list)) return list;
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (value !== value && (holder === undefined || isBuiltIn(holder, name)))
      checked.uses.raise(name, value, list, index, checkIntegers);
  }
  return list;
}

/** Gives a comparator, a replacer or a function that fills an integer array, in a form that raises at a NaN result. */
export function checkResults(checked: Checked, holder: unknown, name: string, callback: unknown): unknown {
  if (typeof callback !== "function") return callback;
  if (name.startsWith("replace")) {
    if (typeof holder !== "string") return callback;
  } else if (name !== "from") {
    if (!(name === "map" ? holdsIntegers(holder) : isList(holder))) return callback;
    const isUsual = (holder as Holder)[name] === (Array.prototype as unknown as Holder)[name];
    if (!isUsual && !isBuiltIn(holder, name)) return callback;
  }
  return function checking(this: unknown, ...args: unknown[]): unknown {
    const result = Reflect.apply(callback, this, args);
    if (result !== result) checked.uses.raise(name, result, undefined, undefined, checking);
    return result;
  };
}

/** The same for a spread whose first value is the callback. */
export function checkSpreadResults(
  checked: Checked,
  holder: unknown,
  name: string,
  iterable: Iterable<unknown>,
): unknown[] {
  const values = checked.operators.list(iterable);
  if (values.length > 0) values[0] = checkResults(checked, holder, name, values[0]);
  return values;
}

/** Shows `JSON.stringify` the given keys of an object, in their order, as a list in place of a replacer would. */
export function withOnlyKeys(value: unknown, keys: string[], views: Map<unknown, unknown>): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const isBoxed = /^\[object (Number|String|Boolean|BigInt)]$/.test(Object.prototype.toString.call(value));
  if (isBoxed || (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value)) return value;
  // An object keeps its view, so that a cycle is still one.
  if (!views.has(value)) {
    const handler = {
      ownKeys: () => keys,
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
      get: (_: unknown, key: PropertyKey) => (value as Holder)[key],
    };
    views.set(value, new globalThis.Proxy({}, handler));
  }
  return views.get(value);
}

/** `JSON.stringify`. A replacer sees each value as it is written, so that no getter or `toJSON` runs twice. */
export function checkJson(checked: Checked, value: unknown, replacer?: unknown, space?: number): unknown {
  const isKey = (key: unknown): boolean =>
    /^\[object (String|Number)]$/.test(Object.prototype.toString.call(key));
  const keys = Array.isArray(replacer) && [...new Set(replacer.filter(isKey).map(String))];
  const views = new globalThis.Map();
  let found: { value: unknown; holder: unknown; key: string } | undefined;
  const text = JSON.stringify(
    value,
    function (this: unknown, key: string, given: unknown): unknown {
      const result = typeof replacer === "function" ? (replacer as Callback).call(this, key, given) : given;
      const isException = result !== result || (typeof result === "function" && checked.operators.is(result));
      if (!isException) return keys ? withOnlyKeys(result, keys, views) : result;
      found ||= { value: result, holder: this, key };
      return null;
    },
    space,
  );
  if (found) checked.uses.raise("stringify", found.value, found.holder, +found.key, checkJson);
  return text;
}

/** `Math.max` or its kin, of a list that starts with `null`, which keeps V8 from dropping the payloads in it. */
export function passOn(_: Checked, compute: Callback, values: unknown[]): unknown {
  values.shift();
  const result = Reflect.apply(compute, Math, values);
  for (const value of values) if (value !== value) return value;
  return result;
}
