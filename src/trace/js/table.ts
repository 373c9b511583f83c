// What rewritten code and the runtime agree on. The code calls one function of its own, with the index of an
// entry in its table and the values that the entry describes.
import type { Location } from "../../rewrite/locator.js";

/** The global through which rewritten code reaches the runtime. The number changes with the table's format. */
export const RUNTIME = "__snan2";

/** An index into the values that the code hands over, a literal, or a spread argument's index. */
export type Operand = number | [literal: number | string] | { spread: number };

/** One operation. `callee` holds `Math`, `Number` or the function itself, to tell it from a namesake. */
export type Step = [operation: string, at: Location, result: number, operands: Operand[], callee?: number];

/** The steps of one whole expression, in order of evaluation. Value `i` is written at `text[spans[2i], spans[2i+1])`. */
export type Formula = [kind: "formula", steps: Step[], text: string, spans: number[]];

/** A place where a value is seen to be NaN, or where text is about to be run as code. */
export type Sighting = [kind: "text" | "code", at: Location];

export type Entry = Formula | Sighting;

/** As text, a table has a line of JSON for each entry, so that only those in use are parsed. The files come last. */
export function tableText(entries: readonly string[], files: readonly string[]): string {
  return [...entries, JSON.stringify(files)].join("\n");
}
