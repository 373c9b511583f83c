// Defines what rewritten code and the runtime agree on. The code calls one function of its own, with the
// index of an entry in its table and the values that the entry describes.
import type { Location } from "../../rewrite/locator.js";
import type { UseKind } from "../model/events.js";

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

/** The text on each side of a value that becomes text. */
export type Surroundings = [before: string, after: string];

/** So much of it is kept. */
export const SURROUNDING_LENGTH = 24;

/** After a test finds a NaN: another value takes its place, the caller is told, or the function goes on with it. */
export type Handling = "replaced" | "returned" | "kept";

/** What is about to happen to a value. */
export type UseEntry = [
  kind: UseKind | "tested" | "tested as a number" | Store | "argument",
  at: Location,
  details?: UseDetails,
];

/** Into an element, into a field or an element whose key is at hand, or onto the end of a list. */
type Store = "stored" | "field" | "pushed";

export interface UseDetails {
  /** To the array of a store, to a field, or to the function of an argument. */
  readonly path?: Path;
  readonly surroundings?: Surroundings;
  readonly handling?: Handling;
  /** For an argument: the call, by which the runtime finds its row in the table of uses. */
  readonly call?: [name: string, position: number, count: number];
  /** Whether an infinity matters there too. */
  readonly mindsInfinity?: boolean;
}

/** One side of a comparison. With a path, it is a property. */
export type Side = [operand: Operand, quote: string, path?: Path];

/** The steps of one whole expression, in order of evaluation. Value `i` is written at `text[spans[2i], spans[2i+1])`. */
export type Formula = [kind: "formula", steps: Step[], text: string, spans: number[], then?: UseEntry];

export type TableEntry =
  | Formula
  | UseEntry
  /** Text that is about to be run as code, and a value that is turned into text only to be compared. */
  | [kind: "code" | "text to compare", at: Location, callsToString?: boolean]
  /** `NaN`, after the values of these parameters. */
  | [kind: "literal", at: Location, text: string, parameters?: string[]]
  /** A built-in that is handed to `map`. It has a name if it is in the table of uses. */
  | [kind: "callback", at: Location, text: string, name?: string]
  /** A list, a record or a callback that is handed to this function of the table of uses, or with a path, this method. */
  | [kind: "contents", at: Location, name: string, position: number, isMapped: boolean, method?: Path]
  /** How many NaNs had become text before a value was made, and the value. */
  | [kind: "made", at: Location, goesTo: string | Surroundings]
  /** The same for the description of an element, as JSX makes one. */
  | [kind: "described", at: Location]
  /** A list, and the float array that was just made of it. */
  | [kind: "floats", at: Location]
  /** A comparison that was false, of which a side is no number. */
  | [kind: "slip", at: Location, operator: string, left: Side, right: Side]
  /** An infinity that is written out, and kept. */
  | [kind: "infinity", at: Location, sign: number]
  /** The operands of a loop's condition, which an infinity has made true. */
  | [kind: "endless", at: Location]
  /** An array literal, after the values at these positions. */
  | [kind: "elements", positions: number[]]
  /** An object literal, after the values of these keys. */
  | [kind: "fields", keys: string[]]
  /** The code that words an error is about to run. */
  | [kind: "refusal", from: Location, to: Location]
  /** The values given to an assertion, and last 0, or a list of what it threw. */
  | [kind: "asserted", at: Location, lastLine: number, expectation: Expectation];

/** What an assertion that passes has asked for: `toBeNaN()`, the NaNs written in its values, or the word too. */
export type Expectation = "nothing" | "a NaN" | "its literals" | "its literals and text";

/** What the numbers in a table's lines and locations stand for. */
export interface Names {
  readonly files: readonly string[];
  readonly functions: readonly string[];
}

/**
 * As text, a table has a line for each entry, so that only those in use are parsed. A line is the number of the function
 * around the entry, and then JSON. The names come last.
 */
export function tableText(entries: readonly string[], names: Names): string {
  return [...entries, JSON.stringify(names)].join("\n");
}
