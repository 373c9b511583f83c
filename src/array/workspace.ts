// A kernel instance with its memory. An array that lives there is used in place; any other is copied
// through a small scratch area, a chunk at a time.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { compileModule, exportsOf } from "../engine/load.js";
import { base64 } from "../generated/kernels.js";

/** Kernels take a multiple of this many elements. */
export const BLOCK = 32;
/** Below this length, a JavaScript loop beats the call and the copy. */
const SHORTEST_FOR_KERNELS = 64;
export const LANE_COUNT = 8;
export const LANES_ADDRESS = 1024;

const PAGE_BYTES = 65_536;
/** Small enough for three to stay in the first-level cache. */
const CHUNK_BYTES = 16_384;
const SCRATCH_ADDRESS = 2048;
/** The first page holds the lanes and the scratch area. */
export const RESERVED_BYTES: number = PAGE_BYTES;

/** See `assembly/modules/kernels.ts`. */
interface Kernels {
  scan(a: number, count: number): number;
  reduce(reduction: number, lanes: number, a: number, b: number, count: number): void;
  map(
    operation: number,
    hasScalar: boolean,
    a: number,
    b: number,
    k: number,
    out: number,
    count: number,
  ): number;
}

type KernelExports = { [Name in keyof Kernels as `${Name}${64 | 32}`]: Kernels[Name] };

/** Which of the three scratch chunks an operand uses. */
export type Bay = 0 | 1 | 2;

let compiled: WebAssembly.Module | undefined;
const workspaces = new WeakMap<ArrayBufferLike, Workspace>();

export class Workspace {
  readonly buffer: ArrayBuffer;
  readonly lanes: Float64Array;
  readonly #wide: Kernels;
  readonly #narrow: Kernels;
  readonly #wideView: Float64Array;
  readonly #narrowView: Float32Array;

  constructor(extraBytes: number) {
    compiled ??= compileModule("kernels", base64);
    const pages = Math.ceil((RESERVED_BYTES + extraBytes) / PAGE_BYTES);
    // A memory that cannot grow never detaches its arrays.
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const wasm = exportsOf<KernelExports>(compiled, { env: { memory } });
    this.buffer = memory.buffer;
    this.lanes = new Float64Array(this.buffer, LANES_ADDRESS, LANE_COUNT);
    this.#wide = { scan: wasm.scan64, reduce: wasm.reduce64, map: wasm.map64 };
    this.#narrow = { scan: wasm.scan32, reduce: wasm.reduce32, map: wasm.map32 };
    this.#wideView = new Float64Array(this.buffer, 0, RESERVED_BYTES / 8);
    this.#narrowView = new Float32Array(this.buffer, 0, RESERVED_BYTES / 4);
    workspaces.set(this.buffer, this);
  }

  kernelsFor(array: FloatArray): Kernels {
    return isNarrow(array) ? this.#narrow : this.#wide;
  }

  /** How many elements one kernel call may take of these operands. */
  chunkLength(a: FloatArray, b: FloatArray = a, c: FloatArray = a): number {
    const { buffer } = this;
    const inPlace = a.buffer === buffer && b.buffer === buffer && c.buffer === buffer;
    return inPlace ? a.length : CHUNK_BYTES / a.BYTES_PER_ELEMENT;
  }

  /** Where the kernel finds the chunk that starts at `start`. */
  address(array: FloatArray, start: number, bay: Bay): number {
    if (array.buffer === this.buffer) return array.byteOffset + start * array.BYTES_PER_ELEMENT;
    return SCRATCH_ADDRESS + bay * CHUNK_BYTES;
  }

  /** Makes a chunk readable by the kernels, and returns its address. `set` copies bits. */
  stage(array: FloatArray, start: number, end: number, bay: Bay): number {
    const address = this.address(array, start, bay);
    if (array.buffer !== this.buffer) {
      this.#viewFor(array).set(array.subarray(start, end), address / array.BYTES_PER_ELEMENT);
    }
    return address;
  }

  /** Brings results from `address` home to `array[start]` and on. */
  unstage(array: FloatArray, start: number, count: number, address: number): void {
    if (array.buffer === this.buffer || count === 0) return;
    const first = address / array.BYTES_PER_ELEMENT;
    array.set(this.#viewFor(array).subarray(first, first + count), start);
  }

  #viewFor(array: FloatArray): FloatArray {
    return isNarrow(array) ? this.#narrowView : this.#wideView;
  }
}

let scratchOnly: Workspace | undefined;

/** The arena of the first operand that has one, or else the common scratch space. */
export function workspaceFor(a: FloatArray, b: FloatArray = a, c: FloatArray = a): Workspace {
  const arena = workspaces.get(a.buffer) ?? workspaces.get(b.buffer) ?? workspaces.get(c.buffer);
  if (arena) return arena;
  scratchOnly ??= new Workspace(0);
  return scratchOnly;
}

/** Where the kernels stop, for a walk that begins at `start`; JavaScript does the rest. */
export function endOfBlocks(length: number, start = 0): number {
  return length - start < SHORTEST_FOR_KERNELS ? start : length - ((length - start) % BLOCK);
}
