// Gives a built-in its callback in a form that checks what passes through it.
import { isBox } from "../carriers/deferred-object.js";
import { listOf } from "../engine/values.js";
import { isException } from "../exceptions/inspect.js";
import { $sorted } from "./arguments.js";
import { type Callback, callsBack, holdsIntegers, isNative } from "./built-ins.js";
import { raise, siteOf } from "./raise.js";

/** A predicate raises where its answer is an exception, or with `onlyBoxes`, a box. */
export function $answers(
  site: string,
  callback: unknown,
  holder: unknown,
  name: string,
  onlyBoxes?: boolean,
): unknown {
  if (typeof callback !== "function" || !callsBack(holder, name)) return callback;
  return function checking(this: unknown, ...args: unknown[]): unknown {
    const answer = Reflect.apply(callback, this, args);
    const condition = callback === Boolean ? args[0] : answer;
    if (onlyBoxes ? isBox(condition) : isException(condition)) raise(site, checking, condition);
    return answer;
  };
}

/** Whether it is the `format` of one of `Intl`'s formatters. Nothing else that is native has no name. */
const isFormat = (callback: unknown): boolean => isNative(callback) && callback.name === "";

/** Takes a NaN that is given to a function named `format`. */
export function $formatted(site: string, value: unknown, callee: unknown): void {
  if (isFormat(callee)) raise(site, $formatted, value);
}

/** A built-in such as `String`, which is to be called for each element, raises at a NaN. */
export function $each(site: string, callback: Callback, holder: unknown, mayBeOwn?: boolean): unknown {
  if ((mayBeOwn && !isFormat(callback)) || !callsBack(holder, siteOf(site).operation)) return callback;
  return function checking(this: unknown, ...args: unknown[]): unknown {
    if (args[0] !== args[0]) raise(site, checking, args[0], args[2], args[1]);
    return Reflect.apply(callback, this, args);
  };
}

function usesResults(holder: unknown, name: string): boolean {
  if (name.startsWith("replace")) return typeof holder === "string";
  return (name !== "map" || holdsIntegers(holder)) && callsBack(holder, name);
}

/** A comparator, a replacer or a function that fills an integer array raises at a NaN result. */
export function $results(site: string, callback: unknown, holder: unknown): unknown {
  const name = siteOf(site).operation;
  if (callback === undefined && (name === "sort" || name === "toSorted")) $sorted(site, holder, $results);
  if (typeof callback !== "function" || !usesResults(holder, name)) return callback;
  return function checking(this: unknown, ...args: unknown[]): unknown {
    const result = Reflect.apply(callback, this, args);
    if (result !== result) raise(site, checking, result);
    return result;
  };
}

/** The same for a spread whose first value is the callback. */
export function $spreadResults(site: string, iterable: Iterable<unknown>, holder: unknown): unknown[] {
  const values = listOf(iterable);
  if (values.length > 0) values[0] = $results(site, values[0], holder);
  return values;
}
