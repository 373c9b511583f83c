// Describes the events that can happen to a NaN after its birth: it is tested for, is used, or escapes.

import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Handling, Surroundings } from "../../js/table.js";
import type { UseKind } from "../../model/events.js";
import type { Spot } from "../../model/records.js";
import type { Site } from "../findings.js";

/** Something that can happen to a NaN. One object serves every time that it does. */
export interface Event {
  readonly kind: UseKind | "tested";
  readonly sink?: string;
  /** Without it, the place is read from the stack. */
  readonly at?: Spot;
  /** It stops the program already, so `--trap` has nothing to add. */
  readonly isFatal?: boolean;
  /** In WebAssembly: the function. A test there takes back its comparisons of that site's NaNs, earlier or later. */
  readonly scope?: string;
  /** For a test: what becomes of the NaN. */
  readonly handling?: Handling;
}

/** What differs from one time that an event happens to the next. */
export interface Circumstances {
  /** Hears of the site that the NaN is put down to. */
  onSite?(site: Site, isGuess: boolean): void;
  /** The text that it became, where that is not "NaN". */
  readonly text?: string;
  /** The NaN is known, but not that this happened to it. */
  readonly isGuess?: boolean;
  readonly surroundings?: Surroundings;
}

/** One time that an event happens. */
export interface Happening extends Circumstances {
  readonly event: Event;
  /** The function whose caller is the program. */
  readonly boundary: Boundary;
}

export const PRINTED: Event = { kind: "printed" };
export const AS_TEXT: Event = { kind: "text" };
export const AS_JSON: Event = { kind: "json" };
export const AS_DATE: Event = { kind: "date" };
export const AS_INTEGER: Event = { kind: "integer" };
export const AS_BYTES: Event = { kind: "bytes" };
