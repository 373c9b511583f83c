// What `snan/bits` needs beyond the core module, kept apart so that a bundle of `snan` does not carry it.
import * as bits from "../bits";

export { exponentWidth, fractionWidth } from "../bits";

// Wrapped, because an export with a default argument needs a calling convention of its own.

export function classify(pattern: u64, format: i32): i32 {
  return bits.classify(pattern, format);
}

export function setPayload(payload: u64, format: i32): u64 {
  return bits.setPayload(payload, format);
}

export function setPayloadSignaling(payload: u64, format: i32): u64 {
  return bits.setPayloadSignaling(payload, format);
}

export function quiet(pattern: u64, format: i32): u64 {
  return bits.quiet(pattern, format);
}

export function totalOrder(a: u64, b: u64, format: i32): bool {
  return bits.totalOrder(a, b, format);
}
