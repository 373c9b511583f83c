// Describes a NaN whose payload is neither a tag nor empty. No arithmetic makes one, so its bits hint at
// where it came from.
import { payloadOfNumber } from "../../../core/carriers/slots.js";
import { foreignName } from "../../../core/engine/foreign.js";
import { registry } from "../../../core/registry/registry.js";

const [F64, F32] = [0, 1];
/** The bits that an f64 has and an f32 lacks. */
const LOW_BITS = 29;
/** Newer V8 writes this for `undefined` in a float array, and either sign or quiet bit may have changed since. */
const UNDEFINED_PAYLOAD = 0x6_ffff_fff6_ffffn;

/** Completes "it has ...", for a NaN with no tag, given as f64 bits. */
export function foreignBits(bits: bigint): string | undefined {
  const { wasm } = registry().core;
  const payload = wasm.getPayload(bits, F64);
  if (payload === 0n || payload === UNDEFINED_PAYLOAD) return undefined;
  const isNarrow = BigInt.asUintN(LOW_BITS, bits) === 0n;
  const [width, own] = isNarrow ? [32, wasm.narrow(bits, F32)] : [64, bits];
  const name = foreignName(bits);
  const shown = `the ${isNarrow ? "f32 " : ""}bits 0x${BigInt.asUintN(width, own).toString(16)}`;
  const asInteger = `as an integer they are ${BigInt.asIntN(width, own)}`;
  return name && !name.includes("all-ones")
    ? `${shown}, the pattern of ${name}`
    : `${shown}, which no arithmetic makes. That suggests other bytes read as floats; ${asInteger}`;
}

/** The same for a number. The core's cell is left as it was, since a birth may be under way. */
export function foreignBitsOf(value: number): string | undefined {
  const cell = registry().core.bits;
  const [before] = cell;
  const { bits } = payloadOfNumber(value);
  cell[0] = before;
  return foreignBits(bits);
}
