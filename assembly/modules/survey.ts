// Single instructions for the engine survey, which asks what each does to a payload.

function bitsAfter(result: f64): u64 {
  return reinterpret<u64>(result);
}

function lanes(bits: u64): v128 {
  return i64x2.splat(bits);
}

export function asNumber(bits: u64): f64 {
  return reinterpret<f64>(bits);
}

export function arithmetic(bits: u64, operand: f64): u64 {
  return bitsAfter(floor(sqrt((asNumber(bits) + operand) * operand)));
}

export function minMax(bits: u64, operand: f64): u64 {
  return bitsAfter(max(min(asNumber(bits), operand), operand));
}

export function vectorAdd(bits: u64, operand: f64): u64 {
  return i64x2.extract_lane(f64x2.add(lanes(bits), f64x2.splat(operand)), 0);
}

export function vectorMin(bits: u64, operand: f64): u64 {
  return i64x2.extract_lane(f64x2.min(lanes(bits), f64x2.splat(operand)), 0);
}
