// DWARF's encodings. No engine validates debug sections, so every read is checked and paid for.

export class Damaged extends Error {}

export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damaged) return undefined;
    throw error;
  }
}

/** The steps left for one module. Offsets may overlap or loop, so only this bounds time and memory. */
export interface Budget {
  steps: number;
}

const MAX_LEB_BYTES = 19;
const FIRST_RESERVED_LENGTH = 0xfffffff0;

export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly budget: Budget,
    public position = 0,
    readonly end: number = bytes.length,
  ) {}

  get isDone(): boolean {
    return this.position >= this.end;
  }

  spend(steps: number): void {
    this.budget.steps -= steps;
    if (this.budget.steps < 0) throw new Damaged("it takes too long to read");
  }

  at(position: number): Cursor {
    return new Cursor(this.bytes, this.budget, position, this.end);
  }

  /** Returns where the skipped bytes start. */
  skip(count: number): number {
    if (!(this.position >= 0 && count >= 0 && count <= this.end - this.position))
      throw new Damaged("it ends too soon");
    this.spend(1);
    this.position += count;
    return this.position - count;
  }

  take(count: number): Cursor {
    return new Cursor(this.bytes, this.budget, this.skip(count), this.position);
  }

  /** A unit or a line program, after its length. */
  sized(): Cursor {
    const length = this.fixed(4);
    if (length >= FIRST_RESERVED_LENGTH) throw new Damaged("it is in the 64-bit format");
    return this.take(length);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  fixed(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value += this.byte() * 256 ** i;
    return value;
  }

  unsigned(): number {
    let value = 0;
    for (let i = 0, scale = 1; i < MAX_LEB_BYTES; i++, scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new Damaged("a number is too long");
  }

  signed(): number {
    const start = this.position;
    const value = this.unsigned();
    return this.bytes[this.position - 1] & 0x40 ? value - 128 ** (this.position - start) : value;
  }

  skipText(): number {
    const start = this.position;
    while (this.byte() !== 0);
    return start;
  }

  text(): string {
    const start = this.skipText();
    return new TextDecoder().decode(this.bytes.subarray(start, this.position - 1));
  }
}
