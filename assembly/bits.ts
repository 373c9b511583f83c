// IEEE 754 operations on bit patterns, with one body for every width. A pattern sits in the low bits
// of a u64. Nothing here computes with a NaN, so nothing is quieted. Decimal formats are left out.

export enum Format {
  F64,
  F32,
  F16,
  BF16,
}

/** The ten classes of IEEE 754, in the standard's order. */
export enum FloatClass {
  SignalingNaN,
  QuietNaN,
  NegativeInfinity,
  NegativeNormal,
  NegativeSubnormal,
  NegativeZero,
  PositiveZero,
  PositiveSubnormal,
  PositiveNormal,
  PositiveInfinity,
}

export function fractionWidth(format: Format): i32 {
  return format === Format.F64 ? 52 : format === Format.F32 ? 23 : format === Format.F16 ? 10 : 7;
}

export function exponentWidth(format: Format): i32 {
  return format === Format.F64 ? 11 : format === Format.F16 ? 5 : 8;
}

function signBit(format: Format): u64 {
  return u64(1) << (fractionWidth(format) + exponentWidth(format));
}

function quietBit(format: Format): u64 {
  return u64(1) << (fractionWidth(format) - 1);
}

function smallestNormal(format: Format): u64 {
  return u64(1) << fractionWidth(format);
}

function infinity(format: Format): u64 {
  return signBit(format) - smallestNormal(format);
}

function bias(format: Format): i32 {
  return (1 << (exponentWidth(format) - 1)) - 1;
}

function magnitude(bits: u64, format: Format): u64 {
  return bits & (signBit(format) - 1);
}

export function isNaNBits(bits: u64, format: Format = Format.F64): bool {
  return magnitude(bits, format) > infinity(format);
}

export function classify(bits: u64, format: Format = Format.F64): FloatClass {
  if (isNaNBits(bits, format)) return bits & quietBit(format) ? FloatClass.QuietNaN : FloatClass.SignalingNaN;
  const size = magnitude(bits, format);
  const stepsFromZero = i32(size > 0) + i32(size >= smallestNormal(format)) + i32(size === infinity(format));
  return bits & signBit(format)
    ? FloatClass.NegativeZero - stepsFromZero
    : FloatClass.PositiveZero + stepsFromZero;
}

/** The payload of a NaN, or -1 for anything else. */
export function getPayload(bits: u64, format: Format = Format.F64): i64 {
  return isNaNBits(bits, format) ? i64(bits & (quietBit(format) - 1)) : -1;
}

/** A quiet NaN with this payload; +0 where it does not fit, as IEEE 754 prescribes. */
export function setPayload(payload: u64, format: Format = Format.F64): u64 {
  return payload < quietBit(format) ? infinity(format) | quietBit(format) | payload : 0;
}

/** A signalling NaN with this payload; +0 where it does not fit, or is 0 and would spell an infinity. */
export function setPayloadSignaling(payload: u64, format: Format = Format.F64): u64 {
  return payload > 0 && payload < quietBit(format) ? infinity(format) | payload : 0;
}

export function quiet(bits: u64, format: Format = Format.F64): u64 {
  return isNaNBits(bits, format) ? bits | quietBit(format) : bits;
}

function orderKey(bits: u64, format: Format): i64 {
  const size = i64(magnitude(bits, format));
  return bits & signBit(format) ? ~size : size;
}

/** Whether `a` comes before `b`, or is `b`, in the order -NaN, -Infinity, ..., -0, +0, ..., +NaN. */
export function totalOrder(a: u64, b: u64, format: Format = Format.F64): bool {
  return orderKey(a, format) <= orderKey(b, format);
}

/** Rounds f64 bits to `format` in one step, ties to even. A NaN keeps its quiet bit and top payload bits. */
export function narrow(bits: u64, format: Format): u64 {
  if (format === Format.F64) return bits;
  const sign = bits >> 63 ? signBit(format) : 0;
  const dropped = 52 - fractionWidth(format);
  const fraction = bits & (smallestNormal(Format.F64) - 1);
  if (isNaNBits(bits)) {
    const kept = fraction >> dropped;
    return sign | infinity(format) | (kept ? kept : quietBit(format));
  }
  const exponent = i32(magnitude(bits, Format.F64) >> 52) - bias(Format.F64) + bias(format);
  const shift = dropped + max(0, 1 - exponent);
  if (shift > 53) return sign;
  const significand = fraction | smallestNormal(Format.F64);
  const rounded = (significand + (u64(1) << (shift - 1)) - 1 + ((significand >> shift) & 1)) >> shift;
  // The leading one of `rounded` carries into the exponent field.
  return sign | min(infinity(format), (u64(max(0, exponent - 1)) << fractionWidth(format)) + rounded);
}

/** The f64 bits of the same value. A NaN keeps its quiet bit and payload. */
export function widen(bits: u64, format: Format): u64 {
  if (format === Format.F64) return bits;
  const sign = bits & signBit(format) ? signBit(Format.F64) : 0;
  const size = magnitude(bits, format);
  const aligned = size << (52 - fractionWidth(format));
  if (size >= infinity(format)) return sign | infinity(Format.F64) | aligned;
  const rebias = reinterpret<f64>(u64(2 * bias(Format.F64) - bias(format)) << 52);
  return sign | reinterpret<u64>(reinterpret<f64>(aligned) * rebias);
}

export function toBits(x: f64, format: Format = Format.F64): u64 {
  return narrow(reinterpret<u64>(x), format);
}

export function fromBits(bits: u64, format: Format = Format.F64): f64 {
  return reinterpret<f64>(widen(bits, format));
}
