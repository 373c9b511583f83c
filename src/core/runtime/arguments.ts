// Checks the values that a call gives to a built-in. A function that is known to be the built-in has no holder.
import { listOf } from "../engine/values.js";
import { isException } from "../exceptions/inspect.js";
import type { Boundary } from "../exceptions/stack.js";
import { type Holder, holdsIntegers, isBuiltIn, isList, type Owners, ownValue } from "./built-ins.js";
import { type Element, raise, siteOf } from "./raise.js";

function isUsedBy(site: string, holder: unknown, owners?: Owners): boolean {
  return holder === undefined || isBuiltIn(holder, siteOf(site).operation, owners);
}

/** Takes a NaN that is given to a method. */
export function $argument(
  site: string,
  value: unknown,
  holder: unknown,
  owners: Owners,
  ...element: Element
): void {
  if (isBuiltIn(holder, siteOf(site).operation, owners)) raise(site, $argument, value, ...element);
}

/** Gives a spread's values, of which those from `first` to `last` are used. */
export function $spread(
  site: string,
  iterable: Iterable<unknown>,
  holder: unknown,
  owners: Owners,
  [first, last]: [number, number],
): unknown[] {
  const values = listOf(iterable);
  for (let i = Math.max(first, 0); i <= last && i < values.length; i++)
    if (values[i] !== values[i] && isUsedBy(site, holder, owners))
      raise(site, $spread, values[i], iterable, i);
  return values;
}

const isSearched = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
/** A list of pairs, each with a list of values. */
const MAX_DEPTH = 2;

/** Gives a record, a Map or a list of pairs whose values are to become text. It runs no getter and no iterator. */
export function $contents(
  site: string,
  source: unknown,
  holder: unknown,
  owners: Owners,
  field?: string,
): unknown {
  const see = (value: unknown, depth: number): void => {
    if (isException(value) && isUsedBy(site, holder, owners)) raise(site, $contents, value);
    if (isException(value) || depth > MAX_DEPTH || !(depth ? Array.isArray(value) : isSearched(value)))
      return;
    if (value instanceof Map) Map.prototype.forEach.call(value, (part) => see(part, 1));
    for (const key of Object.keys(value as object)) see(ownValue(value, key), depth + 1);
  };
  see(field ? isSearched(source) && ownValue(source, field) : source, 0);
  return source;
}

function checkList(site: string, boundary: Boundary, list: unknown, holder: unknown): void {
  if (!isList(list) || holdsIntegers(list)) return;
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (value !== value && isUsedBy(site, holder)) raise(site, boundary, value, list, index);
  }
}

/** Takes and returns an argument that may be a list, all of whose values the method uses. */
export function $listed(site: string, list: unknown, holder: unknown, owners: Owners): unknown {
  if (typeof list === "object" && isList(list) && isUsedBy(site, holder, owners))
    checkList(site, $listed, list, undefined);
  return list;
}

/** Takes and returns the pairs for `Object.fromEntries`. */
export function $keys(site: string, pairs: unknown): unknown {
  const see = (key: unknown): unknown => key !== key && raise(site, $keys, key);
  if (typeof pairs !== "object") return pairs;
  if (pairs instanceof Map) Map.prototype.forEach.call(pairs, (_, key) => see(key));
  for (const index of Array.isArray(pairs) ? Object.keys(pairs) : []) {
    const pair = ownValue(pairs, index);
    if (Array.isArray(pair)) see(ownValue(pair, 0));
  }
  return pairs;
}

/** Takes and returns a list that is to be sorted with no comparator. */
export function $sorted(site: string, list: unknown, boundary: Boundary = $sorted): unknown {
  checkList(site, boundary, list, list);
  return list;
}

/** Gives what is to fill `holder`, or without one, a new integer array. `Buffer.from` has `null`, and takes no iterator. */
export function $integers(site: string, source: unknown, holder?: unknown): unknown {
  if (holder && !holdsIntegers(holder)) return source;
  // A new array is filled from a copy, so that no getter or iterator runs twice.
  const iterate = holder === undefined && isSearched(source) && (source as Holder)[Symbol.iterator];
  const list =
    typeof iterate === "function" ? listOf({ [Symbol.iterator]: () => iterate.call(source) }) : source;
  checkList(site, $integers, list, holder ?? undefined);
  return list;
}
