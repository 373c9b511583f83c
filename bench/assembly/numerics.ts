// Three jobs that are dense in what `checked.uses()` tests: comparisons, and casts to integers.
const COUNT = 4096;
const BINS = 64;
const YEARS = 12;
const SAMPLES = memory.data(8 * COUNT, 8);
const COUNTS = memory.data(4 * BINS, 4);

for (let i = 0; i < COUNT; i++) store<f64>(SAMPLES + 8 * i, Math.sin(i));

function presentValue(price: f64, rate: f64): f64 {
  let value = 0.0;
  for (let year = 0; year < YEARS; year++) value = (value + 20 + load<f64>(SAMPLES + 8 * year)) / (1 + rate);
  return value - price;
}

/** Interest rates by bisection. */
export function rates(): f64 {
  let sum = 0.0;
  for (let price = 100.0; price < 110; price++) {
    let low = 0.0;
    let high = 1.0;
    while (high - low > 1e-12) {
      const middle = (low + high) / 2;
      if (presentValue(price, middle) > 0) low = middle;
      else high = middle;
    }
    sum += low;
  }
  return sum;
}

/** The steps that points near the Mandelbrot set take to escape. */
export function escapes(): i32 {
  let steps = 0;
  for (let i = 0; i < 256; i += 2) {
    const real = load<f64>(SAMPLES + 8 * i);
    const imaginary = load<f64>(SAMPLES + 8 * i, 8);
    let x = 0.0;
    let y = 0.0;
    for (let n = 0; n < 200 && x * x + y * y <= 4; n++, steps++) {
      const next = x * x - y * y + real;
      y = 2 * x * y + imaginary;
      x = next;
    }
  }
  return steps;
}

export function histogram(): i32 {
  memory.fill(COUNTS, 0, 4 * BINS);
  for (let i = 0; i < COUNT; i++) {
    const x = load<f64>(SAMPLES + 8 * i);
    if (x < -0.99 || x >= 0.99) continue;
    const bin = COUNTS + 4 * i32(((x + 1) * BINS) / 2);
    store<i32>(bin, load<i32>(bin) + 1);
  }
  return load<i32>(COUNTS);
}
