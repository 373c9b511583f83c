// Finds the rows of the table of uses for a call.
import { ROWS, type Row } from "./table.js";

function byName(rows: readonly Row[]): ReadonlyMap<string, readonly Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) groups.set(row.name, [...(groups.get(row.name) ?? []), row]);
  return groups;
}

/** By name. Which class a method is of shows only when it is called. */
export const METHODS: ReadonlyMap<string, readonly Row[]> = byName(ROWS.filter(({ owner }) => owner));
/** By path. They may be called or constructed. */
export const FUNCTIONS: ReadonlyMap<string, readonly Row[]> = byName(ROWS.filter(({ owner }) => !owner));

/** The rows that use the argument itself. With more than one, those of `Array` are elements. */
export function usesOfArgument(rows: readonly Row[], position: number, count: number): Row[] {
  return rows.filter(
    ({ name, part, first, last }) =>
      part === "arguments" && first <= position && position <= last && (name !== "Array" || count === 1),
  );
}

/** The owners that stand for several classes, as patterns for their `Symbol.toStringTag`. */
const FAMILIES: Readonly<Record<string, string>> = {
  TypedArray: ".Array",
  IntegerArray: "Int\\d|Uint",
  Text: "^Text$",
  CSSStyleDeclaration: "CSS.*(Declaration|Properties)",
};

/**
 * What tells the rows' owners from other holders of such a method: a pattern for their tags, or for a class of
 * Node's, which has no tag, its path. It is `undefined` where any class counts.
 */
export function ownersOf(rows: readonly Row[]): RegExp | string | undefined {
  if (rows.some(({ isOfAnyClass }) => isOfAnyClass)) return undefined;
  const names = [...new Set(rows.map(({ owner = "" }) => owner.replace(/\.prototype$/, "")))];
  return names[0].startsWith("node:")
    ? names[0]
    : new RegExp(names.map((name) => FAMILIES[name] ?? name).join("|"));
}

/** A condition is a use under `strict` alone. */
const isSeenAtCall = ({ seen, sort }: Row): boolean => seen === undefined && sort !== "condition";

/** The rows by which the tracer watches the argument itself, where the call is written. */
export function rowsForArgument(rows: readonly Row[], position: number, count: number): Row[] {
  const whole = rows.filter(({ part }) => part === "whole" && position === 0);
  return [...usesOfArgument(rows, position, count), ...whole].filter(isSeenAtCall);
}

/** The rows that look into it, or at what it returns. Given a callback, `from` converts only its results. */
export function rowsForContents(rows: readonly Row[], position: number, mayBeMapped: boolean): Row[] {
  const isMapped = mayBeMapped && rows.some(({ part }) => part === "results");
  const looksInside = ({ part, field }: Row): boolean =>
    part === "contents" ? Boolean(field) || !isMapped : part !== "arguments" && part !== "whole";
  return rows.filter((row) => row.first === position && looksInside(row) && isSeenAtCall(row));
}
