// Reads and writes WebAssembly's binary encodings. The engine has validated the input beforehand.

/** A valid module that uses something which the rewriter does not know. */
export class Unsupported extends Error {}

export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
    readonly end: number = bytes.length,
  ) {}

  get isDone(): boolean {
    return this.position >= this.end;
  }

  peek(): number {
    if (this.isDone) throw new Unsupported("a section ends too soon");
    return this.bytes[this.position];
  }

  byte(): number {
    const value = this.peek();
    this.position++;
    return value;
  }

  /** A LEB128 integer. A signed or 64-bit one is skipped rightly, though its value is of no use. */
  integer(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  /** A reader for the length-prefixed run of bytes that comes next, which this one skips. */
  sized(): Reader {
    const size = this.integer();
    if (size > this.end - this.position) throw new Unsupported("a section ends too soon");
    this.position += size;
    return new Reader(this.bytes, this.position - size, this.position);
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.position, this.end);
  }

  name(): string {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.sized().rest());
  }

  vector<Item>(read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.integer(); items.length < count; ) items.push(read(items.length));
    return items;
  }

  heapType(): void {
    // 0x62 and 0x65 are the prefixes for exact and shared types.
    if (this.peek() === 0x62 || this.peek() === 0x65)
      throw new Unsupported("it uses an exact or shared reference type");
    this.integer();
  }

  /** Returns the type's first byte. */
  valueType(): number {
    if (this.peek() === 0x65) this.heapType();
    const code = this.byte();
    if (code === 0x63 || code === 0x64) this.heapType();
    return code;
  }
}

export class Writer {
  #bytes: Uint8Array<ArrayBuffer> = new Uint8Array(256);
  length = 0;

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }

  byte(value: number): this {
    this.#reserve(1);
    this.#bytes[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.#reserve(values.length);
    this.#bytes.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** A LEB128 integer that is not negative, written so that it reads the same as signed or unsigned. */
  integer(value: number): this {
    let rest = value;
    for (; rest >= 0x40; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  sized(values: ArrayLike<number>): this {
    return this.integer(values.length).bytes(values);
  }

  name(text: string): this {
    return this.sized(new TextEncoder().encode(text));
  }

  /** A view, valid until the next write. */
  written(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }
}
