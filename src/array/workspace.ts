// A kernel instance with its memory. An array that lives there is used in place; any other is copied
// through a small scratch area, a chunk at a time.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { allocating, compileModule, exportsOf } from "../core/engine/load.js";
import { base64 } from "../generated/kernels.js";

/** Kernels take a multiple of this many elements. */
export const BLOCK = 32;
/** Below this length, a JavaScript loop beats the call and the copy. */
const SHORTEST_FOR_KERNELS = 64;
export const LANE_COUNT = 8;
export const LANES_ADDRESS = 1024;
/** One bit for each element of a chunk, so one word for each block. */
export const MARKS_ADDRESS = 1536;

const PAGE_BYTES = 65_536;
/** Small enough for two to stay in the first-level cache. */
const CHUNK_BYTES = 16_384;
export const SCRATCH_ADDRESS = 2048;
/** The first page holds the lanes, the marks and the scratch area. */
export const RESERVED_BYTES: number = PAGE_BYTES;

/** See `assembly/modules/kernels.ts`. */
interface Kernels {
  scan(a: number, count: number): number;
  mark(a: number, count: number, marks: number): void;
  reduce(reduction: number, lanes: number, a: number, b: number, count: number): void;
  map(
    operation: number,
    scalarPlace: number,
    a: number,
    b: number,
    k: number,
    last: number,
    out: number,
    count: number,
  ): number;
}

type KernelExports = { [Name in keyof Kernels as `${Name}${64 | 32}`]: Kernels[Name] };

/** Which of the two scratch chunks an operand uses. Results overwrite the first. */
export type Bay = 0 | 1;

let compiled: WebAssembly.Module | undefined;
const workspaces = new WeakMap<ArrayBufferLike, Workspace>();

export class Workspace {
  readonly buffer: ArrayBuffer;
  readonly lanes: Float64Array;
  readonly marks: Int32Array;
  /** The first scratch chunk, as bits. */
  readonly scratchWords: Int32Array;
  readonly #wideScratch: Float64Array;
  readonly #narrowScratch: Float32Array;
  readonly #wide: Kernels;
  readonly #narrow: Kernels;
  readonly #wideView: Float64Array;
  readonly #narrowView: Float32Array;
  /** Kept because the next chunk or call most often needs the same view. */
  #lastResults: FloatArray;

  constructor(extraBytes: number) {
    compiled ??= compileModule("kernels", base64);
    const pages = Math.ceil((RESERVED_BYTES + extraBytes) / PAGE_BYTES);
    // A memory that cannot grow never detaches its arrays.
    const memory = allocating(() => new WebAssembly.Memory({ initial: pages, maximum: pages }));
    const wasm = exportsOf<KernelExports>(compiled, { env: { memory } });
    this.buffer = memory.buffer;
    this.lanes = new Float64Array(this.buffer, LANES_ADDRESS, LANE_COUNT);
    this.marks = new Int32Array(this.buffer, MARKS_ADDRESS, CHUNK_BYTES / 4 / BLOCK);
    this.scratchWords = new Int32Array(this.buffer, SCRATCH_ADDRESS, CHUNK_BYTES / 4);
    this.#wideScratch = new Float64Array(this.buffer, SCRATCH_ADDRESS, CHUNK_BYTES / 8);
    this.#narrowScratch = new Float32Array(this.buffer, SCRATCH_ADDRESS, CHUNK_BYTES / 4);
    this.#wide = { scan: wasm.scan64, mark: wasm.mark64, reduce: wasm.reduce64, map: wasm.map64 };
    this.#narrow = { scan: wasm.scan32, mark: wasm.mark32, reduce: wasm.reduce32, map: wasm.map32 };
    this.#wideView = new Float64Array(this.buffer, 0, RESERVED_BYTES / 8);
    this.#narrowView = new Float32Array(this.buffer, 0, RESERVED_BYTES / 4);
    this.#lastResults = this.#wideView;
    workspaces.set(this.buffer, this);
  }

  kernelsFor(array: FloatArray): Kernels {
    return isNarrow(array) ? this.#narrow : this.#wide;
  }

  /** The first scratch chunk, in the array's width. */
  scratchFor(array: FloatArray): FloatArray {
    return isNarrow(array) ? this.#narrowScratch : this.#wideScratch;
  }

  holds(array: FloatArray): boolean {
    return mayBeInArena(array) && array.buffer === this.buffer;
  }

  /** How many elements one kernel call may take of these operands. */
  chunkLength(a: FloatArray, b: FloatArray = a, c: FloatArray = a): number {
    const inPlace = this.holds(a) && (b === a || this.holds(b)) && (c === a || this.holds(c));
    return inPlace ? a.length : CHUNK_BYTES / a.BYTES_PER_ELEMENT;
  }

  /** Where the kernel finds the chunk that starts at `start`. */
  address(array: FloatArray, start: number, bay: Bay): number {
    if (this.holds(array)) return array.byteOffset + start * array.BYTES_PER_ELEMENT;
    return SCRATCH_ADDRESS + bay * CHUNK_BYTES;
  }

  /** Makes a chunk readable by the kernels, and returns its address. `set` copies bits. */
  stage(array: FloatArray, start: number, end: number, bay: Bay): number {
    const address = this.address(array, start, bay);
    if (address >= RESERVED_BYTES) return address;
    // A view costs more than the few elements that it would leave out.
    const whole = start === 0 && array.length - end < BLOCK && array.byteLength <= CHUNK_BYTES;
    const chunk = whole ? array : array.subarray(start, end);
    if (isNarrow(array)) this.#narrowView.set(chunk, address / 4);
    else this.#wideView.set(chunk, address / 8);
    return address;
  }

  /** Brings results from `address` home to `array[start]` and on. */
  unstage(array: FloatArray, start: number, count: number, address: number): void {
    if (address >= RESERVED_BYTES || count === 0) return;
    const width = array.BYTES_PER_ELEMENT;
    let results = this.#lastResults;
    if (results.length !== count || results.byteOffset !== address || results.BYTES_PER_ELEMENT !== width) {
      const view = isNarrow(array) ? this.#narrowView : this.#wideView;
      results = this.#lastResults = view.subarray(address / width, address / width + count);
    }
    array.set(results, start);
  }
}

/** A quick test that spares most arrays the reading of `buffer`, which is a slow call in V8. */
function mayBeInArena(array: FloatArray): boolean {
  return array.byteOffset >= RESERVED_BYTES;
}

function arenaOfOne(array: FloatArray): Workspace | undefined {
  return mayBeInArena(array) ? workspaces.get(array.buffer) : undefined;
}

/** The arena of the first operand that has one. */
export function arenaOf(a: FloatArray, b: FloatArray = a, c: FloatArray = a): Workspace | undefined {
  return arenaOfOne(a) ?? arenaOfOne(b) ?? arenaOfOne(c);
}

let scratchOnly: Workspace | undefined;

/** The workspace for operands that have no arena. */
export function commonWorkspace(): Workspace {
  scratchOnly ??= new Workspace(0);
  return scratchOnly;
}

/** Where the kernels stop, for a walk that begins at `start`; JavaScript does the rest. */
export function endOfBlocks(length: number, start = 0): number {
  return length - start < SHORTEST_FOR_KERNELS ? start : length - ((length - start) % BLOCK);
}
