// The slow paths of `checked.uses()`. The build turns each function into text, which the compiler copies into the
// files that call it. So this file imports no value and holds only functions, whose names it uses for nothing else.
// Most files call `checkStore` and `checkText`. These call no other, so that their copies compress well.
import type { DeferredException } from "../../core/exceptions/exception.js";
import type { Boundary } from "../../core/exceptions/stack.js";
import type { OperatorsRuntime, UsesRuntime } from "../../core/helpers/operators.js";

interface Checked {
  readonly uses: UsesRuntime;
  readonly operators: OperatorsRuntime;
}

type Holder = Record<PropertyKey, unknown>;
type Class = { readonly prototype: Holder };
type Owners = RegExp | string | undefined;
type Callback = (this: unknown, ...args: unknown[]) => unknown;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function holdsIntegers(value: unknown): boolean {
  return ArrayBuffer.isView(value) && /^(Int|Uint|Big)/.test((value as Int8Array)[Symbol.toStringTag]);
}

/** `type` narrows it to some classes, where another's method of that name takes a NaN as it is. See `ownersOf`. */
export function isBuiltIn(holder: unknown, name: string, type?: Owners): boolean {
  const classes = globalThis as unknown as Record<string, Class | undefined>;
  if (typeof type === "string") {
    const [module, owner] = type.split(".");
    const exports = globalThis.process?.getBuiltinModule?.(module) as typeof classes | undefined;
    return Boolean(exports) && (holder as Holder)?.[name] === exports?.[owner]?.prototype[name];
  }
  // A bundler's copy of `Buffer` is no global.
  const view = ArrayBuffer.isView(holder) && (holder.constructor as unknown as Class);
  const isBuffer = view && "isBuffer" in view;
  const tag =
    typeof holder === "function" ? holder.name : Object.prototype.toString.call(holder).slice(8, -1);
  if (type && !type.test(isBuffer ? `${tag} Buffer` : tag)) return false;
  const method = (holder as Holder | undefined)?.[name];
  if (typeof method !== "function") return false;
  // Node writes `Buffer`, `Headers` and others in JavaScript.
  if (typeof holder === "object" && method === (isBuffer ? view : classes[tag])?.prototype?.[name])
    return true;
  // A user's bound function looks native too, and has another name. So has the `format` of `Intl`.
  const isNative = /\[native code]\s*}$/.test(Function.prototype.toString.call(method));
  return isNative && (method.name === name || tag.startsWith("Intl."));
}

/** Stands for `checked` at one place of use, where a NaN that the program did not defer only warns, and only once. */
export function warningOnce({ uses, operators }: Checked): unknown {
  let hasWarned = false;
  function raise(
    operation: string,
    value: unknown,
    array?: unknown,
    index?: unknown,
    boundary?: Boundary,
  ): false {
    if (uses.isDeferred(value, array, index)) uses.raise(operation, value, array, index, boundary || raise);
    if (hasWarned) return false;
    hasWarned = true;
    try {
      uses.raise(undefined, value, array, index, boundary || raise);
    } catch (exception) {
      uses.warn(Object.assign(exception as DeferredException, { operation }));
    }
    return false;
  }
  return { operators, uses: { raise } };
}

/** The same object for each number, by which a file counts its places of use. */
export function warningAt(checked: Checked, place: number): unknown {
  const kept = warningAt as unknown as unknown[];
  kept[place] ||= warningOnce(checked);
  return kept[place];
}

/** Takes a NaN or a function that is about to decide a branch. */
export function checkCondition(checked: Checked, value: unknown, array?: unknown, index?: unknown): void {
  if (checked.uses.isDeferred(value, array, index))
    checked.uses.raise("condition", value, array, index, checkCondition);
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

/** Takes the text that `+` gave, and its operands, each with the element that it was read from. */
export function checkSum(
  checked: Checked,
  text: string,
  a: unknown,
  b: unknown,
  aArray?: unknown,
  aIndex?: unknown,
  bArray?: unknown,
  bIndex?: unknown,
): void {
  // Reading a long sum's text would make the engine copy it at each step.
  if (a !== a || typeof a === "object") checkText(checked, "add", a, aArray, aIndex, checkSum, text);
  if (b !== b || typeof b === "object") checkText(checked, "add", b, bArray, bIndex, checkSum, text);
}

/** Takes and returns a list that is to be sorted with no comparator. */
export function checkElements(
  checked: Checked,
  name: string,
  list: unknown,
  boundary: Boundary = checkElements,
): unknown {
  if (!isList(list) || holdsIntegers(list)) return list;
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (value !== value && isBuiltIn(list, name)) checked.uses.raise(name, value, list, index, boundary);
  }
  return list;
}

/** Gives a record, a Map or a list of pairs whose values are to become text. It runs no getter and no iterator. */
export function checkContents(
  checked: Checked,
  holder: unknown,
  name: string,
  type: Owners,
  field: string,
  source: unknown,
): unknown {
  const own = (object: unknown, key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;
  const isSearched = (value: unknown): boolean =>
    typeof value === "object" && !!value && !ArrayBuffer.isView(value);
  const see = (value: unknown, depth: number): void => {
    if (value !== value && (holder === undefined || isBuiltIn(holder, name, type)))
      checked.uses.raise(name, value, undefined, 0, checkContents);
    if (depth > 2 || !(depth ? Array.isArray(value) : isSearched(value))) return;
    if (value instanceof globalThis.Map) globalThis.Map.prototype.forEach.call(value, (part) => see(part, 1));
    for (const key of Object.keys(value as object)) see(own(value, key), depth + 1);
  };
  see(field ? isSearched(source) && own(source, field) : source, 0);
  return source;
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
  type: Owners,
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
  type: Owners,
  first: number,
  last: number,
  iterable: Iterable<unknown>,
): unknown[] {
  const values = checked.operators.list(iterable);
  for (let i = Math.max(first, 0); i <= last && i < values.length; i++) {
    if (values[i] !== values[i] && (holder === undefined || isBuiltIn(holder, name, type)))
      checked.uses.raise(name, values[i], iterable, i, checkSpread);
  }
  return values;
}

/** Gives what is to fill `holder`, or without one, a new integer array. `Buffer.from` has `null`, and takes no iterator. */
export function checkIntegers(checked: Checked, holder: unknown, name: string, source: unknown): unknown {
  if (holder && !holdsIntegers(holder)) return source;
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
    if (value !== value && (!holder || isBuiltIn(holder, name)))
      checked.uses.raise(name, value, list, index, checkIntegers);
  }
  return list;
}

/** Whether it is a list's own method, or the `from` of an array class. */
export function callsBack(holder: unknown, name: string): boolean {
  if (name === "from" || !isList(holder)) return name === "from";
  return (
    (holder as unknown as Holder)[name] === (Array.prototype as unknown as Holder)[name] ||
    isBuiltIn(holder, name)
  );
}

/** Gives a predicate in a form that raises where its answer is a deferred exception. */
export function checkAnswers(checked: Checked, holder: unknown, name: string, callback: unknown): unknown {
  if (typeof callback !== "function" || !callsBack(holder, name)) return callback;
  return function checking(this: unknown, value: unknown, index: unknown, list: unknown): unknown {
    const answer = Reflect.apply(callback, this, [value, index, list]);
    const isBoolean = callback === globalThis.Boolean;
    if (checked.uses.isDeferred(isBoolean ? value : answer))
      checked.uses.raise("condition", isBoolean ? value : answer, undefined, 0, checking);
    return answer;
  };
}

/** Gives a built-in such as `String`, which is to be called for each element, in a form that raises at a NaN. */
export function checkEach(checked: Checked, holder: unknown, name: string, callback: Callback): unknown {
  if (!callsBack(holder, name)) return callback;
  return function checking(this: unknown, ...args: unknown[]): unknown {
    if (args[0] !== args[0]) checked.uses.raise(name, args[0], args[2], args[1], checking);
    return Reflect.apply(callback, this, args);
  };
}

/** Gives a comparator, a replacer or a function that fills an integer array, in a form that raises at a NaN result. */
export function checkResults(checked: Checked, holder: unknown, name: string, callback: unknown): unknown {
  if (callback === undefined && /^(sort|toSorted)$/.test(name))
    checkElements(checked, name, holder, checkResults);
  if (typeof callback !== "function") return callback;
  if (name.startsWith("replace")) {
    if (typeof holder !== "string") return callback;
  } else if ((name === "map" && !holdsIntegers(holder)) || !callsBack(holder, name)) return callback;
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
export function checkJson(
  checked: Checked,
  stringify: typeof JSON.stringify,
  value: unknown,
  replacer?: unknown,
  space?: number,
  boundary?: Boundary,
): string | undefined {
  const isKey = (key: unknown): boolean =>
    /^\[object (String|Number)]$/.test(Object.prototype.toString.call(key));
  const keys = Array.isArray(replacer) && [...new Set(replacer.filter(isKey).map(String))];
  const views = new globalThis.Map();
  function see(this: unknown, key: string, given: unknown): unknown {
    const result = typeof replacer === "function" ? (replacer as Callback).call(this, key, given) : given;
    if (result !== result || (typeof result === "function" && checked.operators.is(result)))
      checked.uses.raise(
        "stringify",
        result,
        this,
        +key,
        typeof boundary === "function" ? boundary : checkJson,
      );
    return keys ? withOnlyKeys(result, keys, views) : result;
  }
  return stringify(value, see, space);
}

/** `Response.json`, which has no room for a replacer. It still makes the status and the headers. */
export function checkResponse(
  checked: Checked,
  json: typeof Response.json,
  value: unknown,
  init?: ResponseInit,
): unknown {
  const text = checkJson(checked, JSON.stringify, value, undefined, undefined, checkResponse);
  return new globalThis.Response(text, json.call(globalThis.Response, text && null, init));
}

/** `Math.max` or its kin, of a list that starts with `null`, which keeps V8 from dropping the payloads in it. */
export function passOn(
  checked: Checked,
  compute: Callback,
  values: unknown[],
  onlyDeferred?: boolean,
): unknown {
  values.shift();
  const result = Reflect.apply(compute, Math, values);
  for (const value of values)
    if (value !== value && (!onlyDeferred || checked.uses.isDeferred(value))) return value;
  return result;
}
