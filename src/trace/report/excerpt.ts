// Picks the lines of source that a report shows around a place, and the column to point at.
import type { Spot } from "../model/records.js";

const WIDTH = 100;

/** A line of source with its neighbours. */
export interface Excerpt {
  readonly rows: readonly { readonly number: number; readonly text: string }[];
  readonly line: number;
  /** Where in that line's text to point, if the column is known. */
  readonly caret?: number;
}

export function excerptAt(
  spot: Spot,
  sourceLines: (spot: Spot) => string[] | undefined,
): Excerpt | undefined {
  const { line } = spot;
  const source = line === null ? undefined : sourceLines(spot);
  if (line === null || source?.[line - 1] === undefined) return undefined;
  const { column } = spot;
  // A minified line is shown around the column only.
  const start = column && column > WIDTH ? column - WIDTH / 2 : 0;
  const lead = start > 0 ? "…" : "";
  const cut = (text = ""): string =>
    text.length > start
      ? lead + text.slice(start, start + WIDTH) + (text.length > start + WIDTH ? "…" : "")
      : "";
  const rows = [line - 1, line, line + 1]
    .map((number) => ({ number, text: cut(source[number - 1]) }))
    .filter(({ number, text }) => number === line || text.trim());
  return { rows, line, caret: column ? column - 1 - start + lead.length : undefined };
}
