// Elementwise operations. A block is stored only once all of it is finite, so `out` may be an input and
// is untouched from a failure on. The host takes over at the first block that is not.
import {
  Abs,
  Add,
  apply,
  Ceil,
  CopySign,
  Div,
  Floor,
  Fround,
  Max,
  Min,
  Mul,
  Neg,
  Round,
  Sign,
  Sqrt,
  Sub,
  Swapped,
  Trunc,
} from "./operations";
import { hasNaN, loadPair, total } from "./vector";

const BLOCK_BYTES = 64;

/** `src/array/kernel-map.ts` lists these in the same order. */
// biome-ignore format: a word list
enum Code {
  Add, Sub, Mul, Div, Sqrt, Axpy, Abs, Neg, Ceil, Floor, Trunc, Round, Sign, Fround, Min, Max, CopySign, Clamp,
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
  vector<T>(a: usize, b: usize, _k: v128, _high: v128): v128 {
    return apply<Operation, T>(v128.load(a), v128.load(b));
  }
}

class WithScalar<Operation> {
  vector<T>(a: usize, _b: usize, k: v128, _high: v128): v128 {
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
  vector<T>(a: usize, b: usize, k: v128, _high: v128): v128 {
    const low = inline.always(axpyPair<T>(a, b, k, 0));
    return sizeof<T>() === 8 ? low : narrowPairs(low, inline.always(axpyPair<T>(a, b, k, 1)));
  }
}

// These only pick among their operands, so a scalar may be rounded first.

class WithBound<Operation> {
  vector<T>(a: usize, _b: usize, k: v128, _high: v128): v128 {
    return apply<Operation, T>(v128.load(a), k);
  }
}

class Clamp {
  vector<T>(a: usize, _b: usize, k: v128, high: v128): v128 {
    return apply<Min, T>(apply<Max, T>(v128.load(a), k), high);
  }
}

function run<Form, T>(a: usize, b: usize, k: v128, high: v128, out: usize, count: usize): usize {
  const form = changetype<Form>(0);
  const start = out;
  const end = out + count * sizeof<T>();
  for (; out < end; a += BLOCK_BYTES, b += BLOCK_BYTES, out += BLOCK_BYTES) {
    const r0 = inline.always(form.vector<T>(a, b, k, high));
    const r1 = inline.always(form.vector<T>(a + 16, b + 16, k, high));
    const r2 = inline.always(form.vector<T>(a + 32, b + 32, k, high));
    const r3 = inline.always(form.vector<T>(a + 48, b + 48, k, high));
    const sum = total<T>(r0, r1, r2, r3);
    if (hasNaN<T>(v128.sub<T>(sum, sum))) break;
    v128.store(out, r0, 0);
    v128.store(out, r1, 16);
    v128.store(out, r2, 32);
    v128.store(out, r3, 48);
  }
  return (out - start) / sizeof<T>();
}

/** Returns how many elements it stored. `last` is the high bound of a clamp. */
export function map<T>(
  code: Code,
  place: ScalarPlace,
  a: usize,
  b: usize,
  scalar: f64,
  last: f64,
  out: usize,
  count: usize,
): usize {
  const k = f64x2.splat(scalar);
  const bound = v128.splat<T>(<T>scalar);
  switch (code) {
    case Code.Add:
      return runBinary<Add, WithScalar<Swapped<Add>>, WithScalar<Add>, T>(place, a, b, k, out, count);
    case Code.Sub:
      return runBinary<Sub, WithScalar<Swapped<Sub>>, WithScalar<Sub>, T>(place, a, b, k, out, count);
    case Code.Mul:
      return runBinary<Mul, WithScalar<Swapped<Mul>>, WithScalar<Mul>, T>(place, a, b, k, out, count);
    case Code.Div:
      return runBinary<Div, WithScalar<Swapped<Div>>, WithScalar<Div>, T>(place, a, b, k, out, count);
    case Code.Min:
      return runBinary<Min, WithBound<Swapped<Min>>, WithBound<Min>, T>(place, a, b, bound, out, count);
    case Code.Max:
      return runBinary<Max, WithBound<Swapped<Max>>, WithBound<Max>, T>(place, a, b, bound, out, count);
    case Code.CopySign:
      return runBinary<CopySign, WithBound<Swapped<CopySign>>, WithBound<CopySign>, T>(
        place,
        a,
        b,
        bound,
        out,
        count,
      );
    case Code.Sqrt:
      return run<OfArrays<Sqrt>, T>(a, a, k, k, out, count);
    case Code.Abs:
      return run<OfArrays<Abs>, T>(a, a, k, k, out, count);
    case Code.Neg:
      return run<OfArrays<Neg>, T>(a, a, k, k, out, count);
    case Code.Ceil:
      return run<OfArrays<Ceil>, T>(a, a, k, k, out, count);
    case Code.Floor:
      return run<OfArrays<Floor>, T>(a, a, k, k, out, count);
    case Code.Trunc:
      return run<OfArrays<Trunc>, T>(a, a, k, k, out, count);
    case Code.Round:
      return run<OfArrays<Round>, T>(a, a, k, k, out, count);
    case Code.Sign:
      return run<OfArrays<Sign>, T>(a, a, k, k, out, count);
    case Code.Fround:
      return run<OfArrays<Fround>, T>(a, a, k, k, out, count);
    case Code.Clamp:
      return run<Clamp, T>(a, a, bound, v128.splat<T>(<T>last), out, count);
    default:
      return run<Axpy, T>(a, b, k, k, out, count);
  }
}

function runBinary<Operation, First, Second, T>(
  place: ScalarPlace,
  a: usize,
  b: usize,
  k: v128,
  out: usize,
  count: usize,
): usize {
  if (place === ScalarPlace.First) return run<First, T>(a, b, k, k, out, count);
  if (place === ScalarPlace.Second) return run<Second, T>(a, b, k, k, out, count);
  return run<OfArrays<Operation>, T>(a, b, k, k, out, count);
}
