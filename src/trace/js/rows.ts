// Names the event that a row of the table of uses stands for.
import type { Row } from "../../uses/table.js";
import type { UseKind } from "../model/events.js";

/** As a position, as in `slice(0, Infinity)`, an infinity is an idiom. These take a count. */
const COUNTING = /^(BigInt|repeat|pad(Start|End)|to(Fixed|Precision|Exponential)|fromCodePoint)$/;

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
