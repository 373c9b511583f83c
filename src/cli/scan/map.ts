import type { Layout } from "./layout.js";

const MAX_ROWS = 16;
const MAX_COLUMNS = 64;

/** A small picture of where the NaNs of a two-dimensional array lie. */
export class NaNMap {
  readonly #rows: number;
  readonly #columns: number;
  readonly #cellHeight: number;
  readonly #cellWidth: number;
  readonly #counts = new Float64Array(MAX_ROWS * MAX_COLUMNS);

  constructor(private readonly layout: Layout) {
    [this.#rows, this.#columns] = layout.shape;
    this.#cellHeight = Math.ceil(this.#rows / MAX_ROWS);
    this.#cellWidth = Math.ceil(this.#columns / MAX_COLUMNS);
  }

  add(position: number): void {
    const { isFortranOrder } = this.layout;
    const stride = isFortranOrder ? this.#rows : this.#columns;
    const outer = Math.floor(position / stride);
    const inner = position - outer * stride;
    const row = Math.floor((isFortranOrder ? inner : outer) / this.#cellHeight);
    this.#counts[row * MAX_COLUMNS + Math.floor((isFortranOrder ? outer : inner) / this.#cellWidth)]++;
  }

  #symbol(top: number, left: number): string {
    const count = this.#counts[(top / this.#cellHeight) * MAX_COLUMNS + left / this.#cellWidth];
    const area =
      Math.min(this.#cellHeight, this.#rows - top) * Math.min(this.#cellWidth, this.#columns - left);
    return count === 0 ? "." : count < area ? "+" : "#";
  }

  lines(): string[] {
    const lines = [`Each mark is ${this.#cellHeight} x ${this.#cellWidth} values (. no NaN, + some, # all):`];
    for (let top = 0; top < this.#rows; top += this.#cellHeight) {
      let marks = "";
      for (let left = 0; left < this.#columns; left += this.#cellWidth) marks += this.#symbol(top, left);
      lines.push(`  ${String(top).padStart(String(this.#rows - 1).length)} ${marks}`);
    }
    return lines;
  }
}
