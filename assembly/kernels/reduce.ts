// Scans and reductions. A reduction folds into eight f64 lanes in memory, so that it can go on across calls.
import { extreme, Greatest, Least } from "./extremes";
import { hasNaN, loadPair, total } from "./vector";

const SCAN_BYTES = 128;

/** `src/array/folds.ts` lists these in the same order. */
enum Reduction {
  Sum,
  Dot,
  Min,
  Max,
}

/** The index of the first NaN, or -1. */
export function scan<T>(start: usize, count: usize): i32 {
  const end = start + count * sizeof<T>();
  for (let p = start; p < end; p += SCAN_BYTES) {
    const low = total<T>(v128.load(p), v128.load(p, 16), v128.load(p, 32), v128.load(p, 48));
    const high = total<T>(v128.load(p, 64), v128.load(p, 80), v128.load(p, 96), v128.load(p, 112));
    if (!hasNaN<T>(v128.add<T>(low, high))) continue;
    // Opposite infinities get here too, so look at each element.
    for (let q = p; q < p + SCAN_BYTES; q += sizeof<T>()) {
      if (isNaN<T>(load<T>(q))) return i32((q - start) / sizeof<T>());
    }
  }
  return -1;
}

class Elements {
  pair<T>(a: usize, _b: usize, pair: i32): v128 {
    return inline.always(loadPair<T>(a, pair));
  }
}

class Products {
  pair<T>(a: usize, b: usize, pair: i32): v128 {
    return f64x2.mul(inline.always(loadPair<T>(a, pair)), inline.always(loadPair<T>(b, pair)));
  }
}

function fold<Terms, T>(lanes: usize, a: usize, b: usize, count: usize): void {
  const terms = changetype<Terms>(0);
  const step = 8 * sizeof<T>();
  let s0 = v128.load(lanes, 0);
  let s1 = v128.load(lanes, 16);
  let s2 = v128.load(lanes, 32);
  let s3 = v128.load(lanes, 48);
  for (const end = a + count * sizeof<T>(); a < end; a += step, b += step) {
    s0 = f64x2.add(s0, inline.always(terms.pair<T>(a, b, 0)));
    s1 = f64x2.add(s1, inline.always(terms.pair<T>(a, b, 1)));
    s2 = f64x2.add(s2, inline.always(terms.pair<T>(a, b, 2)));
    s3 = f64x2.add(s3, inline.always(terms.pair<T>(a, b, 3)));
  }
  v128.store(lanes, s0, 0);
  v128.store(lanes, s1, 16);
  v128.store(lanes, s2, 32);
  v128.store(lanes, s3, 48);
}

export function reduce<T>(reduction: Reduction, lanes: usize, a: usize, b: usize, count: usize): void {
  if (reduction === Reduction.Sum) fold<Elements, T>(lanes, a, b, count);
  else if (reduction === Reduction.Dot) fold<Products, T>(lanes, a, b, count);
  else if (reduction === Reduction.Min) extreme<Least, T>(lanes, a, count);
  else extreme<Greatest, T>(lanes, a, count);
}
