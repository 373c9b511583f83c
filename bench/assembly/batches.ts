// Batch solvers and SIMD kernels, as a module's author would write them.
const COUNT = 2048;
const FIRST = memory.data(8 * COUNT, 16);
const SECOND = memory.data(8 * COUNT, 16);
const OUT = memory.data(8 * COUNT, 16);
const SIDE = 40;

export function prepare(): void {
  for (let i = 0; i < COUNT; i++) {
    store<f64>(FIRST + 8 * i, 100 + 10 * Math.sin(i));
    store<f64>(SECOND + 8 * i, 14 + 3 * Math.cos(i));
  }
}

function normal(x: f64): f64 {
  const t = 1 / (1 + 0.2316419 * abs(x));
  const series =
    t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = 0.3989422804014327 * Math.exp(-0.5 * x * x) * series;
  return x > 0 ? 1 - tail : tail;
}

/** Newton's method on the Black-Scholes price of a call. */
export function impliedVolatility(): f64 {
  for (let i = 0; i < COUNT; i++) {
    const strike = load<f64>(FIRST + 8 * i);
    let sigma = 0.3;
    for (let step = 0; step < 20; step++) {
      const d = (Math.log(100 / strike) + 0.5 * sigma * sigma) / sigma;
      const error = 100 * normal(d) - strike * normal(d - sigma) - load<f64>(SECOND + 8 * i);
      if (abs(error) < 1e-8) break;
      sigma = max(sigma - error / (39.89422804014327 * Math.exp(-0.5 * d * d)), 0.01);
    }
    store<f64>(OUT + 8 * i, sigma);
  }
  return load<f64>(OUT + 8);
}

/** Newton's method with no call of a library, so that the tests weigh most. */
export function cubicRoots(): f64 {
  for (let i = 0; i < COUNT; i++) {
    const a = load<f64>(FIRST + 8 * i);
    const b = load<f64>(SECOND + 8 * i);
    let x = 4.0;
    for (let step = 0; step < 6; step++) x -= (x * x * x + b * x - a) / (3 * x * x + b);
    store<f64>(OUT + 8 * i, x);
  }
  return load<f64>(OUT + 8);
}

/** A matrix of which only the lower triangle is read, with a heavy diagonal. */
export function cholesky(): f64 {
  for (let row = 0; row < SIDE; row++) {
    for (let column = 0; column <= row; column++) {
      let pair = f64x2.splat(0);
      let k = 0;
      for (; k + 1 < column; k += 2)
        pair = f64x2.add(
          pair,
          f64x2.mul(v128.load(OUT + 8 * (row * SIDE + k)), v128.load(OUT + 8 * (column * SIDE + k))),
        );
      let rest =
        load<f64>(SECOND + 8 * (row * SIDE + column)) -
        f64x2.extract_lane(pair, 0) -
        f64x2.extract_lane(pair, 1);
      if (k < column)
        rest -= load<f64>(OUT + 8 * (row * SIDE + k)) * load<f64>(OUT + 8 * (column * SIDE + k));
      if (column === row && rest + 1000 <= 0) return -1;
      const value = column === row ? sqrt(rest + 1000) : rest / load<f64>(OUT + 8 * (column * SIDE + column));
      store<f64>(OUT + 8 * (row * SIDE + column), value);
    }
  }
  return load<f64>(OUT);
}

/** The discounted payoff of a call option. */
export function payoffs(): f64 {
  for (let at = 0; at < 8 * COUNT; at += 16) {
    const gain = f64x2.sub(v128.load(FIRST + at), f64x2.splat(100));
    v128.store(OUT + at, f64x2.div(f64x2.pmax(f64x2.splat(0), gain), v128.load(SECOND + at)));
  }
  return load<f64>(OUT + 16);
}

/** Nearly every step is one that a marker tests. */
export function clipped(): f64 {
  for (let at = 0; at < 8 * COUNT; at += 16) {
    const x = v128.load(FIRST + at);
    const y = v128.load(SECOND + at);
    const bounded = f64x2.pmin(f64x2.pmax(x, f64x2.splat(95)), f64x2.splat(105));
    v128.store(OUT + at, v128.bitselect(bounded, y, f64x2.gt(y, f64x2.splat(14))));
  }
  return load<f64>(OUT + 16);
}
