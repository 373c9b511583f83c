// Root finders and a Cholesky solver. Failures keep plain f64 signatures, and still say what went wrong.
import { checked, defer, deferring, isException, unwrap } from "snan/assembly";

// In this file, a comparison raises a NaN's exception. Without the marker it would just be false.
checked.uses();

const NO_BRACKET = 1;
const NO_CONVERGENCE = 2;
const NOT_POSITIVE_DEFINITE = 3;

const RATE_TOLERANCE = 1e-12;

/** Room for `count` f64 values, which the host reads and writes through `memory`. */
export function allocate(count: i32): usize {
  return heap.alloc(8 * count);
}

function at(values: usize, index: i32): f64 {
  return load<f64>(values + 8 * index);
}

function put(values: usize, index: i32, value: f64): void {
  store<f64>(values + 8 * index, value);
}

/** Horner's rule, highest power first. */
function evaluate(coefficients: usize, count: i32, x: f64): f64 {
  checked.operators(); // An overflow raises too.
  let value = 0.0;
  for (let i = 0; i < count; i++) value = value * x + at(coefficients, i);
  return value;
}

function bisect(coefficients: usize, count: i32, low: f64, high: f64, maxSteps: i32): f64 {
  const lowSign = Math.sign(evaluate(coefficients, count, low));
  if (lowSign * evaluate(coefficients, count, high) > 0) return defer(NO_BRACKET, low, high);
  if (lowSign === 0) return low;
  for (let step = 0; step < maxSteps; step++) {
    const middle = low + (high - low) / 2;
    if (middle === low || middle === high) return middle;
    if (lowSign * evaluate(coefficients, count, middle) > 0) low = middle;
    else high = middle;
  }
  return defer(NO_CONVERGENCE, maxSteps, high - low);
}

/** A root of a polynomial. `unwrap` hands over the bits, so the exception is exact on every engine. */
export function findRoot(coefficients: usize, count: i32, low: f64, high: f64, maxSteps: i32): f64 {
  return unwrap(bisect(coefficients, count, low, high, maxSteps));
}

function presentValue(flows: usize, count: i32, rate: f64): f64 {
  let value = 0.0;
  for (let year = count - 1; year >= 0; year--) value = value / (1 + rate) + at(flows, year);
  return value;
}

/** The interest rate, from 0 to 1, at which yearly cash flows are worth nothing today. */
export function internalRate(flows: usize, count: i32): f64 {
  let low = 0.0;
  let high = 1.0;
  const atLow = presentValue(flows, count, low);
  if (atLow * presentValue(flows, count, high) > 0) return unwrap(defer(NO_BRACKET, low, high));
  while (high - low > RATE_TOLERANCE) {
    const middle = (low + high) / 2;
    if (atLow * presentValue(flows, count, middle) <= 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** Overwrites the lower triangle of an n by n matrix with its Cholesky factor. */
function factor(matrix: usize, n: i32): f64 {
  for (let row = 0; row < n; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = at(matrix, row * n + column);
      for (let k = 0; k < column; k++) rest -= at(matrix, row * n + k) * at(matrix, column * n + k);
      if (column === row && rest <= 0) return defer(NOT_POSITIVE_DEFINITE, row, rest);
      put(
        matrix,
        row * n + column,
        column === row ? Math.sqrt(rest) : rest / at(matrix, column * n + column),
      );
    }
  }
  return 0;
}

/** Solves `matrix * x = b` into `b`. A failure is written to `b`, where it is exact on every engine too. */
export function solve(matrix: usize, b: usize, n: i32): void {
  const status = factor(matrix, n);
  if (isException(status)) {
    for (let row = 0; row < n; row++) put(b, row, status);
    return;
  }
  for (let row = 0; row < n; row++) {
    let rest = at(b, row);
    for (let k = 0; k < row; k++) rest -= at(matrix, row * n + k) * at(b, k);
    put(b, row, rest / at(matrix, row * n + row));
  }
  for (let row = n - 1; row >= 0; row--) {
    let rest = at(b, row);
    for (let k = row + 1; k < n; k++) rest -= at(matrix, k * n + row) * at(b, k);
    put(b, row, rest / at(matrix, row * n + row));
  }
}

/** The larger root of each `x * x + b * x + c`, written over `c`. A bad element spoils its own result alone. */
export function quadraticRoots(b: usize, c: usize, count: i32): void {
  deferring.operators();
  for (let i = 0; i < count; i++) put(c, i, (Math.sqrt(at(b, i) * at(b, i) - 4 * at(c, i)) - at(b, i)) / 2);
}

/** Frees all that was allocated. */
export function reset(): void {
  heap.reset();
}
