// What the kernels share. They work on four vectors at a time: V8 issues all of a block's loads before its
// arithmetic, so eight from each of two operands would not fit in the registers.

/** One test for a whole block: a NaN or an infinity in any lane reaches the total. */
export function total<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.add<T>(v128.add<T>(a, b), v128.add<T>(c, d));
}

export function hasNaN<T>(x: v128): bool {
  return v128.any_true(v128.ne<T>(x, x));
}

/** Elements `2 * pair` and the next, as f64. */
export function loadPair<T>(pointer: usize, pair: i32): v128 {
  if (sizeof<T>() === 8) return v128.load(pointer + 16 * pair);
  return f64x2.promote_low_f32x4(v128.load64_zero(pointer + 8 * pair));
}
