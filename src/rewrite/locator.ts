import type { TraceMap } from "@jridgewell/trace-mapping";
import { Lines } from "./lines.js";
import { originalPosition } from "./source-map.js";

/** Turns offsets into 1-based positions, in the original source where there is a map. */
export class Locator {
  readonly #indices = new Map<string, number>();
  readonly #lines: Lines;

  constructor(
    code: string,
    file: string,
    private readonly map: TraceMap | undefined,
  ) {
    this.#indices.set(file, 0);
    this.#lines = new Lines(code);
  }

  /** The file itself, then those of the map that have been named so far. */
  get files(): string[] {
    return [...this.#indices.keys()];
  }

  locate(offset: number): [file: number, line: number, column: number] {
    const { line, column } = this.#lines.positionOf(offset);
    const original = this.map && originalPosition(this.map, line, column);
    if (!original) return [0, line, column];
    if (!this.#indices.has(original.file)) this.#indices.set(original.file, this.#indices.size);
    return [this.#indices.get(original.file) as number, original.line, original.column];
  }
}
