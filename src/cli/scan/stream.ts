// Reads a file's values straight into an arena, a chunk at a time, and visits each NaN.
import { readSync } from "node:fs";
import { createArena } from "../../array/arena.js";
import { nextException } from "../../array/scan.js";
import { UsageError } from "../usage.js";
import { dataBytesOf, type Layout, WIDTH } from "./npy.js";

/** Small enough to be still in the cache when the kernel reads it. */
const CHUNK_BYTES = 2 ** 19;

/** `high` is 0 but for f64. */
export type Visit = (position: number, low: number, high: number) => void;

export function readFully(file: number, into: Uint8Array, position: number): void {
  for (let done = 0; done < into.length; ) {
    const count = readSync(file, into, done, into.length - done, position + done);
    if (count === 0) throw new UsageError("it became shorter while it was being read");
    done += count;
  }
}

/** WebAssembly has no f16, so this tests two at a time in a word. */
function visitHalves(bytes: Buffer, first: number, visit: Visit): void {
  const halves = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  const pairs = new Int32Array(bytes.buffer, bytes.byteOffset, Math.ceil(halves.length / 2));
  for (let pair = 0; pair < pairs.length; pair++) {
    // Only a magnitude above infinity's 0x7c00 carries into the sign's place.
    if ((((pairs[pair] & 0x7fff7fff) + 0x03ff03ff) & 0x80008000) === 0) continue;
    for (let i = 2 * pair; i < Math.min(2 * pair + 2, halves.length); i++) {
      if ((halves[i] & 0x7fff) > 0x7c00) visit(first + i, halves[i], 0);
    }
  }
}

function visitFloats(bytes: Buffer, width: number, first: number, visit: Visit): void {
  const { buffer, byteOffset, length } = bytes;
  const values =
    width === 8
      ? new Float64Array(buffer, byteOffset, length / 8)
      : new Float32Array(buffer, byteOffset, length / 4);
  const words = new Uint32Array(buffer, byteOffset, length / 4);
  for (let i = nextException(values, 0); i >= 0; i = nextException(values, i + 1)) {
    if (width === 8) visit(first + i, words[2 * i], words[2 * i + 1]);
    else visit(first + i, words[i], 0);
  }
}

export function streamNaNs(
  file: number,
  layout: Layout,
  visit: Visit,
  onProgress: (fraction: number) => void,
): void {
  const width = WIDTH[layout.type];
  const total = dataBytesOf(layout);
  const { buffer, byteOffset } = createArena(CHUNK_BYTES).float64(CHUNK_BYTES / 8);
  for (let done = 0; done < total; done += CHUNK_BYTES) {
    const bytes = Buffer.from(buffer, byteOffset, Math.min(CHUNK_BYTES, total - done));
    readFully(file, bytes, layout.dataOffset + done);
    if (layout.isBigEndian) bytes[`swap${(8 * width) as 16 | 32 | 64}`]();
    if (width === 2) visitHalves(bytes, done / width, visit);
    else visitFloats(bytes, width, done / width, visit);
    onProgress(done / total);
  }
}
