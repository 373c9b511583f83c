// Defines the records: what is known of each site, as plain data that can cross threads.
import { describe } from "../../core/engine/describe.js";
import type { Worded } from "./events.js";

export interface Place {
  readonly file: string;
  /** From 1; `null` in a WebAssembly module without line information. */
  readonly line: number | null;
  readonly column: number | null;
  readonly operation: string;
  /** In WebAssembly only. */
  readonly function?: string;
  /** In WebAssembly only: the byte offset in the original module. */
  readonly offset?: number;
  /** Where the operation is a call into a maths library: the place in there that made the NaN. */
  readonly inside?: string;
  /** Where the place is a call that generated code: which of its expressions this is. */
  readonly within?: string;
}

/** A place in the code. The file that ran is given too, where a source map led away from it. */
export interface Spot extends Pick<Place, "file" | "line" | "column"> {
  readonly generatedFile?: string;
}

/** From the weakest to the strongest. A suspicion is a guess that the NaN was used or escaped. */
export const STATUSES = ["unseen", "tested", "suspected", "used", "escaped"] as const;
export type Status = (typeof STATUSES)[number];

/** A stretch of one file. */
export interface Extent {
  readonly from: Spot;
  readonly to: Spot;
}

export interface Use extends Spot, Worded {
  readonly time: number;
  /** The NaN had no tag, so it may have been another's. */
  readonly isGuess?: true;
  /** It happened in a process that runs tests. */
  readonly isUnderTest?: true;
  /** Its NaN was of another birth than the one that the site's record shows. */
  readonly isOfAnotherBirth?: boolean;
  /** For an escape inside a package, of a package's NaN: the user's file that had called it. */
  readonly calledFrom?: string;
  /** For a comparison in WebAssembly: its function. */
  readonly scope?: string;
  /** Present where the NaN had been tested for, and this only quoted it in an error: the code that worded that. */
  readonly refusal?: Extent;
}

/** What does not change from one of a site's births to the next. */
export interface SiteDescription {
  /** The file that ran, where the place is in its source map. */
  readonly generatedFile?: string;
  /** Its line and column in that file. */
  readonly generatedAt?: readonly number[];
  /** The name of the function around it, which is empty at the top level. */
  readonly enclosing?: string;
  /** The operation as written. */
  readonly source?: string;
  /** Where the operation is not one: it is a value that is written out, or says what an operand was converted to. */
  readonly form?: "literal" | "conversion";
  /** It means to make a NaN, as `NaN` and `0 / 0` do. */
  readonly isConstant?: boolean;
  /** It makes a Date of literals alone, as `new Date("")` does. */
  readonly isOfConstants?: boolean;
  /** The name and message, where it is one of the program's own deferred exceptions. */
  readonly exception?: string;
}

export interface SiteRecord extends SiteDescription {
  readonly type: "site";
  readonly place: Place;
  readonly tag: number;
  readonly count: number;
  /** When it was born, or when it reached its status. */
  readonly time: number;
  /** When one of its NaNs was last made, tested or used. */
  readonly lastTime: number;
  readonly status: Status;
  readonly uses: readonly Use[];
  /** False where the value that escaped names only its site, so that the operands are the first birth's. */
  readonly isSameValue: boolean;
  readonly operands: readonly string[];
  /** The operands to blame, such as `order.limt is undefined`. */
  readonly culprits: readonly string[];
  /** Present where it only passed on a NaN with no tag: the key of the site suspected of making that, or "". */
  readonly passesOn?: string;
  readonly notes: readonly string[];
  /** The one of those that leads back to an infinity. */
  readonly infinityNote?: string;
  readonly stack?: string;
  readonly isStackOfFirst: boolean;
  /** It was born in a process that runs tests. */
  readonly isUnderTest?: true;
  /** The first few functions that tested for one of its NaNs and did not replace it, as `functionOfFrame` names them. */
  readonly testedIn?: readonly string[];
  /** The first few tests during which one of its NaNs was born or used. */
  readonly tests?: readonly string[];
  /** Present where a passing assertion has expected any of its NaNs. */
  readonly expected?: "some" | "all that escaped";
  /** It is "passed" only if every birth and use was in a test that passed. */
  readonly testOutcome?: "passed" | "unknown" | "failed";
}

/** The use of a NaN that this thread cannot place. Its tag is 0, or perhaps another thread's. */
export interface StrayRecord {
  readonly type: "stray";
  readonly tag: number;
  /** Present where it has a payload that is no tag: what that is, and what it suggests. */
  readonly bits?: string;
  readonly use: Use;
}

/** Something that ran untraced, or without a subject, a caveat on the whole run. */
export interface GapRecord {
  readonly type: "gap";
  readonly subject?: string;
  readonly reason: string;
  /** Findings were made, or may have been, that did not reach the report. */
  readonly isLoss?: true;
  /** `--trap` or `--throw` threw. Such a run never passes `--fail`. */
  readonly isThrow?: true;
  /** It holds only until a page reports, or it says that the findings start at a hot update. */
  readonly sort?: "no page" | "hot update";
}

/** The program did not end well, so the latest NaNs are suspects. */
export interface FailureRecord {
  readonly type: "failure";
  /** Completes "before the program ...". */
  readonly how: string;
  /** A signal ended it. */
  readonly isStopped?: boolean;
  /** Where the program went on afterwards, as a page does. */
  readonly time?: number;
  /** Where it did not. */
  readonly endedAt?: number;
}

/** The stack of an error that nothing caught. */
export interface CrashRecord {
  readonly type: "crash";
  readonly spots: readonly Spot[];
  readonly functions: readonly string[];
}

/** The tag of a single f32 birth, which only the thread that made it could tell, and its site's tag. */
export interface AliasRecord {
  readonly type: "alias";
  readonly tag: number;
  readonly siteTag: number;
}

/** A file was loaded. */
export interface TextRecord {
  readonly type: "text";
  readonly file: string;
  /** Of the file's text at the time. Absent where other code ran under its name, with no map back to it. */
  readonly digest?: number;
  /** A page named it, and it is none of the project's scripts. */
  readonly isWithheld?: true;
}

/** Where an infinity was made or written. */
export interface InfinitySource
  extends SiteDescription,
    Pick<SiteRecord, "place" | "operands" | "culprits" | "count" | "stack"> {
  /** Such as "an overflow". Empty where the expression says it all. */
  readonly kind: string;
}

/** One use of an infinity. */
export interface InfinityRecord {
  readonly type: "infinity";
  /** "Infinity" or "-Infinity". */
  readonly value: string;
  readonly use: Use;
  /** The likeliest few, in that order. */
  readonly sources: readonly InfinitySource[];
  /** How many sources it may have come from, besides one. */
  readonly others: number;
  /** It was made in the very expression. */
  readonly isCertain: boolean;
  readonly tests?: readonly string[];
  /** For a loop: it has ended, if the run lasts beyond this time with no later record. */
  readonly goesOnUntil?: number;
}

export type TraceRecord =
  | InfinityRecord
  | SiteRecord
  | StrayRecord
  | GapRecord
  | FailureRecord
  | CrashRecord
  | AliasRecord
  | TextRecord;

export function isInside({ file, line, column }: Spot, { from, to }: Extent): boolean {
  const offsetFrom = (end: Spot): number =>
    Number(line) - Number(end.line) || Number(column) - Number(end.column);
  return file === from.file && offsetFrom(from) >= 0 && offsetFrom(to) <= 0;
}

export function spotText({ file, line, column }: Spot): string {
  return line === null ? file : `${file}:${line}${column === null ? "" : `:${column}`}`;
}

export function placeText(place: Place): string {
  const { function: name, offset } = place;
  if (name === undefined) return spotText(place);
  return `${spotText(place)} in ${name}${offset === undefined ? "" : ` at offset 0x${offset.toString(16)}`}`;
}

export function siteKey(place: Place): string {
  const detail = place.inside ?? place.within;
  return `${placeText(place)} ${place.operation}${detail ? ` ${detail}` : ""}`;
}

/** A call into a maths library, whose arguments are not seen. */
export function callText({ operation }: Place): string {
  return `${operation}(…)`;
}

export function expressionText(
  operation: string,
  operands: readonly string[],
  form?: SiteDescription["form"],
): string {
  if (form) return form === "literal" ? `the literal ${operation}` : `${operands[0]} as ${operation}`;
  if (/^\w/.test(operation)) return `${operation}(${operands.join(", ")})`;
  if (operands.length !== 2) return `${operation}(${operands[0]})`;
  const [left, right] = operands;
  return `${operation === "**" && left.startsWith("-") ? `(${left})` : left} ${operation} ${right}`;
}

/** The operation with its values, or the program's own exception. */
export function titleOf({ exception, place, operands, form }: SiteRecord): string {
  return exception ?? (place.inside ? callText(place) : expressionText(place.operation, operands, form));
}

export function operandTexts(operands: readonly unknown[]): string[] {
  return operands.map(describe);
}
