import { assertInteger } from "../core/engine/values.js";
import { RESERVED_BYTES, Workspace } from "./workspace.js";

/** Hands out zeroed arrays that the kernels use with no copy. Its memory goes when all of them have. */
export interface Arena {
  float64(length: number): Float64Array<ArrayBuffer>;
  float32(length: number): Float32Array<ArrayBuffer>;
}

/** A little under the 4 GiB that WebAssembly can address. */
const MAX_BYTES = 4e9;
const CACHE_LINE = 64;

export function createArena(bytes: number): Arena {
  assertInteger(bytes, "createArena: bytes", 0, MAX_BYTES);
  // Padding comes out of spare room, so that `bytes` holds arrays of exactly that many bytes.
  const { buffer } = new Workspace(bytes + RESERVED_BYTES);
  let next = RESERVED_BYTES;
  let left = bytes;

  function allocate(length: number, width: number): number {
    assertInteger(length, `arena.float${8 * width}: length`, 0, MAX_BYTES);
    const size = length * width;
    const padding = buffer.byteLength - next - left;
    const alignment = padding > RESERVED_BYTES / 2 ? CACHE_LINE : width;
    const address = Math.ceil(next / alignment) * alignment;
    if (size > left || address + size > buffer.byteLength) {
      const free = Math.min(left, buffer.byteLength - address);
      throw new RangeError(`the arena is full: ${size} bytes are needed, and ${free} of ${bytes} are left`);
    }
    next = address + size;
    left -= size;
    return address;
  }

  return {
    float64: (length) => new Float64Array(buffer, allocate(length, 8), length),
    float32: (length) => new Float32Array(buffer, allocate(length, 4), length),
  };
}
