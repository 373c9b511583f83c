// The least or greatest element. The exact vector `min` and `max` take eight instructions on x64, so these
// use the quick forms, and follow NaNs and the sign of zero apart. A NaN's payload is left to the host's scan.

export class Least {
  pick<T>(x: v128, y: v128): v128 {
    return v128.pmin<T>(x, y);
  }

  /** Where the least is zero, any sign bit is that of a -0. */
  signs(x: v128, y: v128): v128 {
    return v128.or(x, y);
  }

  exact(x: f64, y: f64): f64 {
    return min(x, y);
  }
}

export class Greatest {
  pick<T>(x: v128, y: v128): v128 {
    return v128.pmax<T>(x, y);
  }

  /** Where the greatest is zero, any clear sign bit is that of a +0. */
  signs(x: v128, y: v128): v128 {
    return v128.and(x, y);
  }

  exact(x: f64, y: f64): f64 {
    return max(x, y);
  }
}

function lanesOf<Order, T>(order: Order, x: v128): f64 {
  const low = order.exact(v128.extract_lane<T>(x, 0), v128.extract_lane<T>(x, 1));
  if (sizeof<T>() === 8) return low;
  return order.exact(low, order.exact(f32x4.extract_lane(x, 2), f32x4.extract_lane(x, 3)));
}

/** Folds `count` elements, of which there are some, into the first lane. */
export function extreme<Order, T>(lanes: usize, a: usize, count: usize): void {
  const order = changetype<Order>(0);
  let even = v128.load(a);
  let odd = even;
  let signs = even;
  let nans = i64x2.splat(0);
  for (const end = a + count * sizeof<T>(); a < end; a += 64) {
    const w = v128.load(a, 0);
    const x = v128.load(a, 16);
    const y = v128.load(a, 32);
    const z = v128.load(a, 48);
    even = inline.always(order.pick<T>(even, inline.always(order.pick<T>(w, x))));
    odd = inline.always(order.pick<T>(odd, inline.always(order.pick<T>(y, z))));
    signs = order.signs(signs, order.signs(order.signs(w, x), order.signs(y, z)));
    const first = v128.or(v128.ne<T>(w, w), v128.ne<T>(x, x));
    nans = v128.or(nans, v128.or(first, v128.or(v128.ne<T>(y, y), v128.ne<T>(z, z))));
  }
  let best = lanesOf<Order, T>(order, order.pick<T>(even, odd));
  if (best === 0) best = lanesOf<Order, T>(order, v128.and(signs, v128.splat<T>(<T>-0.0)));
  store<f64>(lanes, v128.any_true(nans) ? NaN : order.exact(load<f64>(lanes), best));
}
