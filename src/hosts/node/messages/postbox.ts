// A table in memory that all threads of a process share. A sender leaves there the tags of a message's NaNs, under
// a digest of the message, and the receiver takes them out.
import { getEnvironmentData, setEnvironmentData, threadId } from "node:worker_threads";

const NAME = "snan postbox";
const ROWS = 1024;
/** So many stretches of NaNs with one tag are kept for a message. Later NaNs get no tag. */
const MAX_STRETCHES = 7;
/** A row is the digest, the sender, and for each stretch its first position and its bits, with one more to end them. */
const ROW_LENGTH = 2 + 2 * (MAX_STRETCHES + 1);
const [POSTED, WAITING, HAS_INFINITY, FIRST_ROW] = [0, 1, 2, 3];
const PLAIN = 0x7ff8n << 48n;

export class Postbox {
  readonly #cells: BigUint64Array;

  constructor() {
    const given = getEnvironmentData(NAME) as SharedArrayBuffer | undefined;
    const buffer = given ?? new SharedArrayBuffer(8 * (FIRST_ROW + ROWS * ROW_LENGTH));
    setEnvironmentData(NAME, buffer);
    this.#cells = new BigUint64Array(buffer);
  }

  get isEmpty(): boolean {
    return Atomics.load(this.#cells, WAITING) === 0n;
  }

  get hasInfinity(): boolean {
    return Atomics.load(this.#cells, HAS_INFINITY) !== 0n;
  }

  noteInfinity(): void {
    Atomics.store(this.#cells, HAS_INFINITY, 1n);
  }

  #row(number: bigint): BigUint64Array {
    const start = FIRST_ROW + Number(number % BigInt(ROWS)) * ROW_LENGTH;
    return this.#cells.subarray(start, start + ROW_LENGTH);
  }

  /** `bits` has one item for each NaN, which is `undefined` where that has no tag. The digest is not 0. */
  leave(digest: bigint, bits: readonly (bigint | undefined)[]): void {
    const stretches = bits.flatMap((one, i) =>
      i > 0 && one === bits[i - 1] ? [] : [BigInt(i), one ?? PLAIN],
    );
    const row = this.#row(Atomics.add(this.#cells, POSTED, 1n));
    if (Atomics.exchange(row, 0, 0n) === 0n) Atomics.add(this.#cells, WAITING, 1n);
    row.fill(0n).set([0n, BigInt(threadId), ...stretches.slice(0, ROW_LENGTH - 2)]);
    if (stretches.length > 2 * MAX_STRETCHES) row[ROW_LENGTH - 1] = PLAIN;
    Atomics.store(row, 0, digest);
  }

  /** Gives the bits for the NaN at each position. Equal messages of two senders cannot be told apart. */
  take(digest: bigint): ((position: number) => bigint) | undefined {
    const posted = Atomics.load(this.#cells, POSTED);
    const rows = Array.from({ length: ROWS }, (_, i) => this.#row(posted + BigInt(i)));
    const [oldest, ...others] = rows.filter((row) => Atomics.load(row, 0) === digest);
    const cells = oldest?.slice();
    if (!cells || Atomics.compareExchange(oldest, 0, digest, 0n) !== digest) return undefined;
    Atomics.sub(this.#cells, WAITING, 1n);
    const rivals = others.filter(
      (row) => row[1] !== cells[1] && row.some((cell, i) => i > 1 && cell !== cells[i]),
    );
    for (const row of rivals) row.fill(0n, 2);
    return (position) => {
      const at = cells.findLastIndex(
        (cell, i) => i > 1 && i % 2 === 0 && cell <= position && cells[i + 1] > 0n,
      );
      return at < 0 || rivals.length > 0 ? PLAIN : cells[at + 1];
    };
  }
}
