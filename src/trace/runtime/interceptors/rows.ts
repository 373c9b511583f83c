// Looks at the part of a call that a row of the table of uses names, and wraps the rows that ask for it.

import type { Boundary } from "../../../core/exceptions/stack.js";
import { METHODS, ownersOf } from "../../../uses/lookup.js";
import type { Row, Seen } from "../../../uses/table.js";
import { kindOfRow } from "../../js/rows.js";
import { isWatching } from "../findings.js";
import { intercept, isNew, type Method } from "../intercept.js";
import { classOf, quietGet } from "../quiet-get.js";
import { isTieOfInfinities } from "../sites/births.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { noteWithin } from "./nested-values.js";

/** Looking is far slower than converting, so only the start of a long list is seen. */
const MAX_ITEMS = 256;
const JSON_DEPTH = 8;

const { apply } = Reflect;

/** A callback may give birth to the program's first NaN, so this cannot wait for one. */
function withResultsSeen(callback: Method, event: Event, boundary: Boundary): Method {
  return function called(...args) {
    const result = apply(callback, this, args);
    if (result !== result && !(event.kind === "sorted" && isTieOfInfinities(result as number)))
      noteNumber(result as number, event, boundary);
    return result;
  };
}

/** Returns the value to go on with. */
export function seePart(
  { part, field, sort }: Row,
  given: unknown,
  event: Event,
  boundary: Boundary,
): unknown {
  if (part === "results")
    return typeof given === "function" ? withResultsSeen(given as Method, event, boundary) : given;
  if (!isWatching()) return given;
  const value = field ? quietGet(given, field) : given;
  const isList = typeof value === "object" && (ArrayBuffer.isView(value) || classOf(value) === "Array");
  if (part === "keys") {
    for (let i = 0; isList && i < Math.min((value as unknown[]).length, MAX_ITEMS); i++)
      noteWithin(quietGet(quietGet(value, i), 0), event, { depth: 0, items: 0 }, boundary);
    return given;
  }
  // Text is made of a record's values, or of a list of pairs.
  const ofRecords = Number(part === "contents" && sort === "text");
  const depth = part === "json" ? JSON_DEPTH : part === "arguments" ? 0 : ofRecords + Number(isList);
  noteWithin(value, event, { depth, items: part === "elements" ? Infinity : MAX_ITEMS }, boundary);
  return given;
}

/** Calls `wrap` once for each method that has such rows, with the object that has it, which `find` gives or inherits from. */
export function forEachMethod(
  seen: Seen,
  find: (owner: string) => object | undefined,
  wrap: (holder: object, name: string, rows: Row[]) => void,
): void {
  for (const [name, all] of METHODS) {
    const byHolder = new Map<object, Row[]>();
    for (const row of all.filter((one) => one.seen === seen)) {
      let holder = find(row.owner as string);
      while (holder && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
      if (holder) byHolder.set(holder, [...(byHolder.get(holder) ?? []), row]);
    }
    for (const [holder, rows] of byHolder) wrap(holder, name, rows);
  }
}

function wrap(holder: object, name: string, rows: Row[]): void {
  const events = rows.map((row): Event => ({ kind: kindOfRow(row) }));
  // Every typed array has the same methods.
  const only = rows.every(({ owner }) => owner?.startsWith("IntegerArray")) && (ownersOf(rows) as RegExp);
  const takesCallback = rows.some(({ part }) => part === "results");
  // A realm may have been given another's built-in.
  if (!isNew(Reflect.get(holder, name))) return;
  intercept(holder, name, function observed(method, self, args): unknown {
    const isSeen = (takesCallback || isWatching()) && (!only || only.test(classOf(self)));
    for (let i = 0; isSeen && i < rows.length; i++) {
      const { part, first, last } = rows[i];
      // With a comparator, the elements are only handed to that.
      const isOfSelf = part === "receiver" || part === "elements";
      if (isOfSelf && typeof args[0] !== "function") seePart(rows[i], self, events[i], observed);
      for (let at = first; !isOfSelf && at <= last && at < args.length; at++) {
        const value = seePart(rows[i], args[at], events[i], observed);
        if (part === "results") args[at] = value;
      }
    }
    return apply(method, self, args);
  });
  isNew(Reflect.get(holder, name));
}

/** Wraps the rows whose owners lie in a realm, or with a prefix such as `node:http.`, among a module's exports. */
export function observeRows(root: object, prefix = ""): void {
  const find = (owner: string): object | undefined => {
    const path = owner.replace(/^(Typed|Integer)Array/, "Int8Array").slice(prefix.length);
    return owner.startsWith(prefix)
      ? path.split(".").reduce((holder, key) => holder?.[key as never], root)
      : undefined;
  };
  forEachMethod("wrapped", find, wrap);
}
