// Converts between offsets in a text and its lines and columns.

export const LINE_BREAKS: RegExp = /\r\n|[\n\r\u2028\u2029]/g;

const RARE_LINE_BREAK = /\r(?!\n)|[\u2028\u2029]/;

/** The offset at which each line starts. */
export function lineStarts(code: string): number[] {
  const starts = [0];
  if (RARE_LINE_BREAK.test(code))
    for (const { index, 0: lineBreak } of code.matchAll(LINE_BREAKS)) starts.push(index + lineBreak.length);
  else for (let at = code.indexOf("\n"); at >= 0; at = code.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** Turns offsets into lines and columns, which count from 1. */
export class Lines {
  #known: readonly number[] | undefined;

  constructor(private readonly code: string) {}

  get #starts(): readonly number[] {
    this.#known ??= lineStarts(this.code);
    return this.#known;
  }

  offsetOf(line: number, column: number): number {
    return (this.#starts[line - 1] ?? Infinity) + column - 1;
  }

  positionOf(offset: number): { line: number; column: number } {
    const starts = this.#starts;
    let line = 1;
    let after = starts.length + 1;
    while (after - line > 1) {
      const middle = (line + after) >> 1;
      if (starts[middle - 1] <= offset) line = middle;
      else after = middle;
    }
    return { line, column: offset - starts[line - 1] + 1 };
  }
}
