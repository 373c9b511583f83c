// Defines what rewritten code and the runtime agree on. The code calls one function of its own, with the
// index of an entry in its table and the values that the entry describes.
import type { Location } from "../../rewrite/locator.js";

/** The global through which rewritten code reaches the runtime. The number changes with the table's format. */
export const RUNTIME = "__snan3";

/** An index into the values that the code hands over, a literal, or a spread argument's index. */
export type Operand = number | [literal: number | string] | { spread: number };

/**
 * The way to an object or a function: a value's index, then keys, each a name or a value's index. The runtime follows
 * it only for a NaN. Copying the object where it stands would change the text of "x.f is not a function".
 */
export type Path = [root: number, ...keys: (string | number)[]];

/** One operation. A call has the path of its function, which says whether it is a built-in, and which. */
export type Step = [operation: string, at: Location, result: number, operands: Operand[], callee?: Path];

/** The text on each side of a value that becomes text, and the property or method that is given the whole at once. */
export type Surroundings = [before: string, after: string, destination?: string];

/** So much of it is kept. */
export const SURROUNDING_LENGTH = 24;

/** After a test finds a NaN: another value takes its place, the caller is told, or the function goes on with it. */
export type Handling = "replaced" | "returned" | "kept";

/** What an infinite argument would become. */
export type InfiniteUse = "text" | "length" | "count";

/** What the values of a list or a record become. A length is the record's `length`. */
export type ContentsUse = "text" | "integer" | "length";

/** What is about to happen to a value. `path` leads to the array of a store, to a field, or to the function of an argument. */
export type UseEntry = [
  kind:
    | "text"
    | "compared"
    | "integer"
    | "padded"
    | "index"
    | "tested"
    | "tested as a number"
    | "stored"
    | "field"
    | "argument"
    | "passed",
  at: Location,
  path?: Path | null,
  surroundings?: Surroundings | null,
  handling?: Handling,
  ifInfinite?: InfiniteUse,
];

/** The steps of one whole expression, in order of evaluation. Value `i` is written at `text[spans[2i], spans[2i+1])`. */
export type Formula = [
  kind: "formula",
  steps: Step[],
  text: string,
  spans: number[],
  then?: UseEntry | null,
  destination?: string,
];

export type Entry =
  | Formula
  | UseEntry
  /** Text that is about to be run as code, and a value that is turned into text only to be compared. */
  | [kind: "code" | "text to compare", at: Location, callsToString?: boolean]
  /** `NaN`, after the values of these parameters. */
  | [kind: "literal", at: Location, text: string, parameters?: string[]]
  /** A built-in that is handed to `map`. */
  | [kind: "callback", at: Location, text: string]
  /** A list or a record that is handed to a built-in. */
  | [kind: "contents", at: Location, use: ContentsUse]
  /** An infinity that is written out, and kept. */
  | [kind: "infinity", at: Location, sign: number]
  /** The operands of a loop's condition, which an infinity has made true. */
  | [kind: "loop", at: Location]
  /** An array literal, after the values at these positions. */
  | [kind: "elements", positions: number[]]
  /** An object literal, after the values of these keys. */
  | [kind: "fields", keys: string[]]
  /** The code that words an error is about to run. */
  | [kind: "refusal", from: Location, to: Location]
  /** The values given to an assertion, and last its error. */
  | [kind: "assertion", at: Location, lastLine: number];

/** As text, a table has a line of JSON for each entry, so that only those in use are parsed. The files come last. */
export function tableText(entries: readonly string[], files: readonly string[]): string {
  return [...entries, JSON.stringify(files)].join("\n");
}
