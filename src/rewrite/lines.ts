export const LINE_BREAKS: RegExp = /\r\n|[\n\r\u2028\u2029]/g;

/** Turns offsets into lines and columns, which count from 1. */
export class Lines {
  readonly #starts = [0];

  constructor(code: string) {
    for (const { index, 0: lineBreak } of code.matchAll(LINE_BREAKS)) {
      this.#starts.push(index + lineBreak.length);
    }
  }

  offsetOf(line: number, column: number): number {
    return (this.#starts[line - 1] ?? Infinity) + column - 1;
  }

  positionOf(offset: number): { line: number; column: number } {
    let line = 1;
    let after = this.#starts.length + 1;
    while (after - line > 1) {
      const middle = (line + after) >> 1;
      if (this.#starts[middle - 1] <= offset) line = middle;
      else after = middle;
    }
    return { line, column: offset - this.#starts[line - 1] + 1 };
  }
}
