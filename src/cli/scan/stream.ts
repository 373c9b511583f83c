// Reads a file's values straight into an arena, a chunk at a time, and visits each NaN.
import { createArena } from "../../array/arena.js";
import type { OpenLedger } from "../../array/ledger/format.js";
import { nextException } from "../../array/scan.js";
import { UsageError } from "../usage.js";
import { dataBytesOf, type ElementType, type Layout, plainLayout, WIDTH } from "./layout.js";
import { NaNMap } from "./map.js";
import { type Source, truncated } from "./source.js";
import { Tally } from "./tally.js";

/** Small enough to be still in the cache when the kernel reads it. */
const CHUNK_BYTES = 2 ** 19;

/** `high` is 0 but for f64. */
type Visit = (position: number, low: number, high: number) => void;

export interface Scanned {
  readonly layout: Layout;
  readonly tally: Tally;
  readonly map: NaNMap | undefined;
  /** Whether the ledger was made for this very array. If not, the tally owes it nothing. */
  readonly fitsLedger: boolean;
}

let chunk: Float64Array | undefined;

/** WebAssembly has no f16, so this tests two at a time in a word. */
function visitHalves(bytes: Buffer, infinity: number, first: number, visit: Visit): void {
  const carry = (0x7fff - infinity) * 0x10001;
  const halves = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  const pairs = new Int32Array(bytes.buffer, bytes.byteOffset, Math.ceil(halves.length / 2));
  for (let pair = 0; pair < pairs.length; pair++) {
    // Only a magnitude above infinity's carries into the sign's place.
    if ((((pairs[pair] & 0x7fff7fff) + carry) & 0x80008000) === 0) continue;
    for (let i = 2 * pair; i < Math.min(2 * pair + 2, halves.length); i++) {
      if ((halves[i] & 0x7fff) > infinity) visit(first + i, halves[i], 0);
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

/** Reads `limit` bytes, or to the end, and returns how many there were. */
async function streamNaNs(source: Source, layout: Layout, limit: number, visit: Visit): Promise<number> {
  const width = WIDTH[layout.type];
  chunk ??= createArena(CHUNK_BYTES).float64(CHUNK_BYTES / 8);
  let done = 0;
  while (done < limit) {
    const room = Buffer.from(chunk.buffer, chunk.byteOffset, Math.min(CHUNK_BYTES, limit - done));
    const count = await source.read(room);
    const bytes = room.subarray(0, count - (count % width));
    if (layout.isBigEndian) bytes[`swap${(8 * width) as 16 | 32 | 64}`]();
    if (width === 2) visitHalves(bytes, layout.type === "f16" ? 0x7c00 : 0x7f80, done / width, visit);
    else visitFloats(bytes, width, done / width, visit);
    done += count;
    if (count < room.length) break;
  }
  return done;
}

async function scan(
  source: Source,
  layout: Layout,
  limit: number,
  ledger: OpenLedger | undefined,
): Promise<[Scanned, bytes: number]> {
  const { type, isComplex, shape } = layout;
  const ledgerBytes = ledger?.array.type === type ? ledger.array.length * WIDTH[type] : undefined;
  const mayFit = ledgerBytes !== undefined && (limit === ledgerBytes || limit === Infinity);
  // Whether the ledger fits is known only at the end, and a stream cannot be read again.
  const plain = new Tally(type, isComplex, undefined);
  const told = mayFit ? new Tally(type, isComplex, ledger) : undefined;
  const map = shape.length === 2 ? new NaNMap(layout) : undefined;
  const visitReal: Visit = (index, low, high) => {
    plain.add(index, low, high);
    told?.add(index, low, high);
    map?.add(index);
  };
  const visitComplex: Visit = (index, low, high) => {
    const before = plain.total;
    plain.add(index, low, high);
    told?.add(index, low, high);
    if (plain.total > before) map?.add(Math.floor(index / 2));
  };
  const bytes = await streamNaNs(source, layout, limit, isComplex ? visitComplex : visitReal);
  const fitsLedger =
    told !== undefined && bytes === ledgerBytes && told.digest.hex === ledger?.array.fingerprint;
  return [{ layout, tally: fitsLedger ? told : plain, map, fitsLedger }, bytes];
}

export async function scanArray(
  source: Source,
  layout: Layout,
  ledger: OpenLedger | undefined,
): Promise<Scanned> {
  const needed = dataBytesOf(layout);
  const [scanned, bytes] = await scan(source, layout, needed, ledger);
  if (bytes < needed) throw truncated(needed, bytes);
  return scanned;
}

export async function scanRaw(
  source: Source,
  type: ElementType,
  ledger: OpenLedger | undefined,
): Promise<Scanned> {
  const layoutOf = (size: number): Layout => {
    if (size % WIDTH[type] === 0) return plainLayout(type, [size / WIDTH[type]]);
    throw new UsageError(
      `it is truncated, or not ${type}: its ${size} bytes are not a multiple of ${WIDTH[type]}`,
    );
  };
  const [scanned, bytes] = await scan(source, layoutOf(source.size ?? 0), source.size ?? Infinity, ledger);
  if (bytes === 0) throw new UsageError("it is empty");
  return { ...scanned, layout: layoutOf(bytes) };
}
