// Bytes read once, from first to last, whether they come from a file, a pipe or a decompressor.
import { readSync } from "node:fs";
import { UsageError } from "../usage.js";

/** Fills some of `into`, and returns how much: 0 only at the end. */
export type Pull = (into: Buffer) => number | Promise<number>;

const SKIP_BYTES = 2 ** 18;

export class Source {
  position = 0;
  #peeked: Buffer = Buffer.alloc(0);
  #hasEnded = false;

  constructor(
    private readonly pull: Pull,
    /** Unknown for a pipe or for gzip. */
    readonly size?: number,
    /** Set when this is the whole of a regular file, which can be read in any order. */
    readonly descriptor?: number,
  ) {}

  get remaining(): number | undefined {
    return this.size === undefined ? undefined : this.size - this.position;
  }

  async #fill(into: Buffer, start: number): Promise<number> {
    let done = start;
    while (done < into.length && !this.#hasEnded) {
      const count = await this.pull(into.subarray(done));
      this.#hasEnded = count === 0;
      done += count;
    }
    return done;
  }

  /** The next bytes, which stay unread. Fewer come only at the end. */
  async peek(length: number): Promise<Buffer> {
    if (this.#peeked.length < length && !this.#hasEnded) {
      const bytes = Buffer.allocUnsafe(Math.min(length, (this.remaining ?? length) + 1));
      this.#peeked = bytes.subarray(0, await this.#fill(bytes, this.#peeked.copy(bytes)));
    }
    return this.#peeked.subarray(0, length);
  }

  /** Returns the count, which is short only at the end. */
  async read(into: Buffer): Promise<number> {
    const copied = this.#peeked.copy(into);
    this.#peeked = this.#peeked.subarray(copied);
    const count = await this.#fill(into, copied);
    this.position += count;
    return count;
  }

  async skip(length: number): Promise<number> {
    const scratch = Buffer.allocUnsafe(Math.min(length, SKIP_BYTES));
    let done = 0;
    while (done < length) {
      const count = await this.read(scratch.subarray(0, Math.min(scratch.length, length - done)));
      if (count === 0) break;
      done += count;
    }
    return done;
  }
}

export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

export function pullRange(descriptor: number, start: number, length: number): Pull {
  let done = 0;
  return (into) => {
    if (done === length) return 0;
    const count = readSync(descriptor, into, 0, Math.min(into.length, length - done), start + done);
    if (count === 0) throw new UsageError("it became shorter while it was being read");
    done += count;
    return count;
  };
}

export function pullPipe(descriptor: number): Pull {
  return async (into) => {
    for (;;) {
      try {
        return readSync(descriptor, into, 0, into.length, null);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // Windows ends a pipe with an error, and a parent may have made ours non-blocking.
        if (code === "EOF") return 0;
        if (code !== "EAGAIN") throw error;
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
    }
  };
}

export function truncated(needed: number, present: number): UsageError {
  return new UsageError(`it is truncated: its shape needs ${needed} bytes of data, and it has ${present}`);
}
