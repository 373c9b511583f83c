// Says how the tracer reads the table of uses, for the rewriter and the runtime alike.
import { usesOfArgument } from "../../uses/lookup.js";
import type { Row } from "../../uses/table.js";
import type { UseKind } from "../model/events.js";

/** As a position, as in `slice(0, Infinity)`, an infinity is an idiom. These take a count. */
const COUNTING = /^(BigInt|repeat|pad(Start|End)|to(Fixed|Precision|Exponential)|fromCodePoint)$/;

/** A condition is a use under `strict` alone. */
const isSeenAtCall = ({ seen, sort }: Row): boolean => seen === undefined && sort !== "condition";

/** The rows by which the argument itself is watched, where the call is written. */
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

export function kindOfRow({ sort, part }: Row): UseKind {
  return part === "json" ? "json" : sort === "order" ? "sorted" : (sort as UseKind);
}

/** What becomes of an infinity, where that is a fault. */
export function useOfInfinity(row: Row): UseKind | undefined {
  if (row.isTolerant) return undefined;
  if (row.sort !== "text" && COUNTING.test(row.name)) return "count";
  // A later length may be a range with no end.
  const isFault = row.sort === "delay" || row.sort === "text" || (row.sort === "length" && row.first === 0);
  return isFault ? kindOfRow(row) : undefined;
}
