// Elementwise operations. A block is stored only once all of it is finite, so `out` may be an input and
// is untouched from a failure on. The host takes over at the first block that is not.
import { Add, apply, Div, Mul, Sqrt, Sub, Swapped } from "./operations";
import { hasNaN, loadPair, total } from "./vector";

const BLOCK_BYTES = 64;

/** `src/array/elementwise.ts` lists these in the same order. */
enum Code {
  Add,
  Sub,
  Mul,
  Div,
  Sqrt,
  Axpy,
}

/** Which operand is a number. The same file lists these too. */
enum ScalarPlace {
  None,
  First,
  Second,
}

function narrowPairs(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

// Each form gives one vector of results. Those with a scalar, which is an f64, compute in f64 and round
// once, as a JavaScript loop does.

class OfArrays<Operation> {
  vector<T>(a: usize, b: usize, _k: v128): v128 {
    return apply<Operation, T>(v128.load(a), v128.load(b));
  }
}

class WithScalar<Operation> {
  vector<T>(a: usize, _b: usize, k: v128): v128 {
    const low = apply<Operation, f64>(inline.always(loadPair<T>(a, 0)), k);
    return sizeof<T>() === 8
      ? low
      : narrowPairs(low, apply<Operation, f64>(inline.always(loadPair<T>(a, 1)), k));
  }
}

function axpyPair<T>(a: usize, b: usize, k: v128, pair: i32): v128 {
  return f64x2.add(f64x2.mul(k, inline.always(loadPair<T>(a, pair))), inline.always(loadPair<T>(b, pair)));
}

class Axpy {
  vector<T>(a: usize, b: usize, k: v128): v128 {
    const low = inline.always(axpyPair<T>(a, b, k, 0));
    return sizeof<T>() === 8 ? low : narrowPairs(low, inline.always(axpyPair<T>(a, b, k, 1)));
  }
}

function run<Form, T>(a: usize, b: usize, k: v128, out: usize, count: usize): usize {
  const form = changetype<Form>(0);
  const start = out;
  const end = out + count * sizeof<T>();
  for (; out < end; a += BLOCK_BYTES, b += BLOCK_BYTES, out += BLOCK_BYTES) {
    const r0 = inline.always(form.vector<T>(a, b, k));
    const r1 = inline.always(form.vector<T>(a + 16, b + 16, k));
    const r2 = inline.always(form.vector<T>(a + 32, b + 32, k));
    const r3 = inline.always(form.vector<T>(a + 48, b + 48, k));
    const sum = total<T>(r0, r1, r2, r3);
    if (hasNaN<T>(v128.sub<T>(sum, sum))) break;
    v128.store(out, r0, 0);
    v128.store(out, r1, 16);
    v128.store(out, r2, 32);
    v128.store(out, r3, 48);
  }
  return (out - start) / sizeof<T>();
}

function runBinary<Operation, T>(
  place: ScalarPlace,
  a: usize,
  b: usize,
  k: v128,
  out: usize,
  count: usize,
): usize {
  if (place === ScalarPlace.First) return run<WithScalar<Swapped<Operation>>, T>(a, b, k, out, count);
  if (place === ScalarPlace.Second) return run<WithScalar<Operation>, T>(a, b, k, out, count);
  return run<OfArrays<Operation>, T>(a, b, k, out, count);
}

/** Returns how many elements it stored. */
export function map<T>(
  code: Code,
  place: ScalarPlace,
  a: usize,
  b: usize,
  scalar: f64,
  out: usize,
  count: usize,
): usize {
  const k = f64x2.splat(scalar);
  if (code === Code.Add) return runBinary<Add, T>(place, a, b, k, out, count);
  if (code === Code.Sub) return runBinary<Sub, T>(place, a, b, k, out, count);
  if (code === Code.Mul) return runBinary<Mul, T>(place, a, b, k, out, count);
  if (code === Code.Div) return runBinary<Div, T>(place, a, b, k, out, count);
  if (code === Code.Sqrt) return run<OfArrays<Sqrt>, T>(a, a, k, out, count);
  return run<Axpy, T>(a, b, k, out, count);
}
