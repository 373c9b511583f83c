// Provides the reader with which a function's mangled name, as a compiler encodes it, is taken apart.
import { Damaged } from "./cursor.js";

const MAX_STEPS = 100_000;
const MAX_DEPTH = 200;

/** Reads a mangled name. Back-references can loop or multiply, so steps and depth are limited. */
export class SymbolReader {
  position = 0;
  #steps = 0;
  #depth = 0;

  constructor(private readonly text: string) {}

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    if (++this.#steps > MAX_STEPS) throw new Damaged("a name takes too long to read");
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  expect(pattern: RegExp): string {
    const found = this.match(pattern);
    if (found === undefined) throw new Damaged("a name is in an unknown form");
    return found;
  }

  take(length: number): string {
    if (length > this.text.length - this.position) throw new Damaged("a name ends too soon");
    this.position += length;
    return this.text.slice(this.position - length, this.position);
  }

  nested<Result>(read: () => Result): Result {
    if (++this.#depth > MAX_DEPTH) throw new Damaged("a name is nested too deeply");
    const result = read();
    this.#depth--;
    return result;
  }
}
