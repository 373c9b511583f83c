// The module behind every entry point. Bits cross as integers or through the cell, never as floats.
import * as bits from "../bits";
import { encode32, encode64, serialAt, tagOf64 } from "../layout";

export { narrow, widen } from "../bits";
export { foreignPattern, havenLetter } from "../foreign";
export {
  kindTag,
  ordinalOfSerial,
  SERIALS_PER_TAG,
  serialAt,
  serialOf,
  slotTag,
  TAGS_PER_RANGE,
  tagOf32,
  tagOf64,
} from "../layout";

/** An f64, then an f32, that the host reads and writes directly. */
export const CELL: usize = memory.data(16, 8);

/** Writes the signalling NaN for a tag and serial to the cell, in both widths. */
export function encode(tag: u32, serial: u32): void {
  store<u64>(CELL, encode64(tag, serial));
  store<u32>(CELL, encode32(tag), 8);
}

/** `encode` and `serialAt` in one call, since a deferral costs little more than its calls. */
export function encodeOrdinal(tag: u32, ordinal: u32): u32 {
  const serial = serialAt(ordinal);
  encode(tag, serial);
  return serial;
}

/** Wrapped, because an export with a default argument needs a calling convention of its own. */
export function getPayload(pattern: u64, format: i32): i64 {
  return bits.getPayload(pattern, format);
}

// The probes take their operands from the cell and the host, so the optimiser cannot fold them.

function cellTag(): u32 {
  return tagOf64(load<u32>(CELL), load<u32>(CELL, 4));
}

function keepsPayload(result: f64): bool {
  const pattern = reinterpret<u64>(result);
  return tagOf64(u32(pattern), u32(pattern >> 32)) === cellTag();
}

export function probeArithmetic(operand: f64): bool {
  return keepsPayload(sqrt(operand - (load<f64>(CELL) * operand + operand) / operand));
}

export function probeMinMax(operand: f64): bool {
  return keepsPayload(min(load<f64>(CELL), operand)) && keepsPayload(max(operand, load<f64>(CELL)));
}
