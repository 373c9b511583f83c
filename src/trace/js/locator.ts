import type { TraceMap } from "@jridgewell/trace-mapping";
import { originalPosition } from "../source-map.js";

/** Turns offsets into 1-based positions, in the original source where there is a map. */
export class Locator {
  readonly files: string[];
  readonly #lineStarts = [0];

  constructor(
    code: string,
    file: string,
    private readonly map: TraceMap | undefined,
  ) {
    this.files = [file];
    for (const { index, 0: lineBreak } of code.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) {
      this.#lineStarts.push(index + lineBreak.length);
    }
  }

  locate(offset: number): [file: number, line: number, column: number] {
    let [line, after] = [1, this.#lineStarts.length + 1];
    while (after - line > 1) {
      const middle = (line + after) >> 1;
      if (this.#lineStarts[middle - 1] <= offset) line = middle;
      else after = middle;
    }
    const column = offset - this.#lineStarts[line - 1] + 1;
    const original = this.map && originalPosition(this.map, line, column);
    if (!original) return [0, line, column];
    if (!this.files.includes(original.file)) this.files.push(original.file);
    return [this.files.indexOf(original.file), original.line, original.column];
  }
}
