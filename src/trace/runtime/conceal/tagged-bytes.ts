// Finds the tracer's tags among bytes, and says what would stand there untraced: the usual NaN, with the same
// sign.

import { typedArrayName } from "../../../core/engine/describe.js";
import { registry } from "../../../core/registry/registry.js";
import { findings } from "../findings.js";
import { type ByteHolder, holderOf } from "./byte-holders.js";

export interface Patch {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly tagged: readonly number[];
  readonly plain: readonly number[];
}

/** A NaN's top byte has these bits, besides its sign. */
const TOP_BYTE = 0x7f;
/** What follows the top byte in the usual NaN, most significant first. */
const PLAIN_64 = [0xf8, 0, 0, 0, 0, 0, 0];
const PLAIN_32 = [0xc0, 0, 0];

/** Four bytes of other data can pass for a tag by chance, so they count only in a buffer known to hold f32s. */
const narrowBuffers = new WeakSet<object>();

export function noteNarrowArray(array: unknown): void {
  if (typedArrayName(array) === "Float32Array") narrowBuffers.add(holderOf(array as Float32Array).buffer);
}

function isTracers(tag: number, serial: number): boolean {
  const { tags } = registry();
  const lease = tags.leases.get(tag);
  if (!lease || !findings.sitesByKind.has(lease.kind)) return false;
  return serial === 0 || tags.hasIssued(lease, serial);
}

/** `step` leads from the top byte to the lower ones: -1 where the order is little-endian. */
function wordAt(bytes: Uint8Array, top: number, step: number): number {
  return (
    (bytes[top] << 24) | (bytes[top + step] << 16) | (bytes[top + 2 * step] << 8) | bytes[top + 3 * step]
  );
}

function patchAt(bytes: Uint8Array, top: number, step: number, rest: readonly number[]): Patch | undefined {
  const bottom = top + step * rest.length;
  if (bottom < 0 || bottom >= bytes.length) return undefined;
  const { wasm } = registry().core;
  const isWide = rest === PLAIN_64;
  const [high, low] = [wordAt(bytes, top, step), isWide ? wordAt(bytes, top + 4 * step, step) : 0];
  const tag = isWide ? wasm.tagOf64(low, high) : wasm.tagOf32(high);
  if (tag === 0 || !isTracers(tag, wasm.serialOf(low))) return undefined;
  const offset = Math.min(top, bottom);
  const plain = [bytes[top], ...rest];
  if (step < 0) plain.reverse();
  return { bytes, offset, plain, tagged: plain.map((_, i) => bytes[offset + i]) };
}

export function patchesFor({ buffer, start, length, type }: ByteHolder): Patch[] {
  const bytes = new Uint8Array(buffer, start, length);
  const isNarrow = type === "Float32Array" || narrowBuffers.has(buffer);
  const patches: Patch[] = [];
  for (let top = 0; top < length; top++) {
    if ((bytes[top] & TOP_BYTE) !== TOP_BYTE) continue;
    // A serialiser writes an f64 at any offset, in either order.
    const patch =
      (type === "Float32Array"
        ? undefined
        : (patchAt(bytes, top, -1, PLAIN_64) ?? patchAt(bytes, top, 1, PLAIN_64))) ??
      (isNarrow && (start + top) % 4 === 3 ? patchAt(bytes, top, -1, PLAIN_32) : undefined);
    if (patch) patches.push(patch);
  }
  return patches;
}
