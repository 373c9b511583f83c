// What rewritten code and the runtime agree on.

/** The global through which rewritten code reaches the runtime. */
export const RUNTIME = "__snan";

/** An index into the values that the code hands over, a literal, or a spread argument's index. */
export type Operand = number | [literal: number | string] | { spread: number };

/** One operation. `callee` holds `Math`, `Number` or the function itself, to tell it from a namesake. */
export type Step = [
  operation: string,
  file: number,
  line: number,
  column: number,
  result: number,
  operands: Operand[],
  callee?: number,
];

export interface Table {
  /** The file that was rewritten, then any that its source map names. */
  readonly files: string[];
  /** Each whole expression's steps, in order of evaluation. */
  readonly expressions: Step[][];
}

/** Fences an edit with comments that keep what it replaced, so that `withoutEdits` can undo it. */
export function fenced(inserted: string, replaced = ""): string {
  // The space keeps a preceding `/` from starting a line comment.
  return ` /*<${replaced}~*/${inserted}/*~>*/`;
}

/** A function's text may end inside its last edit. */
export function withoutEdits(code: string): string {
  return code.includes("~*/") ? code.replace(/ \/\*<([-+*/%=]*)~\*\/.*?(?:\/\*~>\*\/|$)/g, "$1") : code;
}
