// Hides the tracer's tags from code that compares or hashes a float's bytes. During such a call, each tagged
// NaN has the bits that it would have had untraced. The program's own deferred exceptions keep theirs.

import { findings } from "../findings.js";
import { byteHoldersIn, holderOf } from "./byte-holders.js";
import { type Patch, patchesFor } from "./tagged-bytes.js";

/** Exchanges the bytes, unless something else has written there since they were read. */
function exchange({ bytes, offset }: Patch, from: readonly number[], to: readonly number[]): void {
  if (from.every((byte, i) => bytes[offset + i] === byte))
    for (let i = 0; i < to.length; i++) bytes[offset + i] = to[i];
}

/** Runs `action` while no float array or buffer within `values` holds a tag of the tracer's. */
export function withPlainBits<Result>(values: readonly unknown[], action: () => Result): Result {
  if (!findings.hasBirths) return action();
  const patches = byteHoldersIn(values).flatMap(patchesFor);
  for (const patch of patches) exchange(patch, patch.tagged, patch.plain);
  try {
    return action();
  } finally {
    for (const patch of patches) exchange(patch, patch.plain, patch.tagged);
  }
}

/** For bytes that the program has not seen yet. */
export function removeTags(view: ArrayBufferView): void {
  for (const patch of patchesFor(holderOf(view))) exchange(patch, patch.tagged, patch.plain);
}

/** The bytes of a view that holds a tag, as they would be untraced. Any other value is returned as it is. */
export function plainCopyOf(value: unknown): unknown {
  const [holder] = ArrayBuffer.isView(value) ? byteHoldersIn([value]) : [];
  const patches = holder ? patchesFor(holder) : [];
  if (patches.length === 0) return value;
  const copy = patches[0].bytes.slice();
  for (const { offset, plain } of patches) copy.set(plain, offset);
  // A socket takes nothing but a Buffer.
  return Object.setPrototypeOf(
    copy,
    value instanceof Uint8Array ? Object.getPrototypeOf(value) : Uint8Array.prototype,
  );
}
