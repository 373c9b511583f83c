// Says how the tracer reads the table of uses, for the rewriter and the runtime alike.
import { FUNCTIONS, usesOfArgument } from "../../uses/lookup.js";
import type { Row } from "../../uses/table.js";
import type { UseKind } from "../model/events.js";

/** The runtime or a host wraps these, and so sees a call under any name. */
const WRAPPED =
  /^(Intl\.|node:http|(Date|URLSearchParams|Element|Document\w*|ShadowRoot|Text\.prototype|CSS\w+|\w*Canvas\w+)\b)|^String.prototype concat$|^IntegerArray.prototype fill$/;
/** As a position, as in `slice(0, Infinity)`, an infinity is an idiom. These take a count. */
const COUNTING = /^(BigInt|repeat|pad(Start|End)|to(Fixed|Precision|Exponential)|fromCodePoint)$/;

/** The rows by which an argument is watched where the call is written. A wrapper would slow those calls too much. */
export function rowsForArgument(rows: readonly Row[], position: number, count: number): Row[] {
  const whole = rows.filter(({ part }) => part === "whole" && position === 0);
  return [...usesOfArgument(rows, position, count), ...whole].filter(
    ({ sort, owner, name, isTolerant }) =>
      sort !== "condition" && !isTolerant && !WRAPPED.test(owner ? `${owner} ${name}` : name),
  );
}

/** The rows that look into an argument. Given a callback, `from` converts its results and not the list's values. */
export function rowsForContents(name: string, mayBeMapped: boolean): Row[] {
  const rows = FUNCTIONS.get(name) ?? [];
  const isMapped = mayBeMapped && rows.some(({ part }) => part === "results");
  return rows.filter(({ part, field }) => part === "json" || (part === "contents" && (field || !isMapped)));
}

export function kindOfRow({ sort, part }: Row): UseKind {
  return part === "json" ? "json" : sort === "order" ? "sorted" : (sort as UseKind);
}

/** What becomes of an infinity, where that is a fault. */
export function useOfInfinity(row: Row): UseKind | undefined {
  if (row.sort !== "text" && COUNTING.test(row.name)) return "count";
  // A later length may be a range with no end.
  const isFault = row.sort === "delay" || row.sort === "text" || (row.sort === "length" && row.first === 0);
  return isFault ? kindOfRow(row) : undefined;
}
