// Each operation is a type, so that a generic kernel is compiled anew for it, with no branch in the loop.
// None is ever instantiated.

export class Add {
  apply<T>(x: v128, y: v128): v128 {
    return v128.add<T>(x, y);
  }
}

export class Sub {
  apply<T>(x: v128, y: v128): v128 {
    return v128.sub<T>(x, y);
  }
}

export class Mul {
  apply<T>(x: v128, y: v128): v128 {
    return v128.mul<T>(x, y);
  }
}

export class Div {
  apply<T>(x: v128, y: v128): v128 {
    return v128.div<T>(x, y);
  }
}

export class Sqrt {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.sqrt<T>(x);
  }
}

export class Abs {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.abs<T>(x);
  }
}

export class Neg {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.neg<T>(x);
  }
}

export class Ceil {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.ceil<T>(x);
  }
}

export class Floor {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.floor<T>(x);
  }
}

export class Trunc {
  apply<T>(x: v128, _y: v128): v128 {
    return v128.trunc<T>(x);
  }
}

function signBits<T>(): v128 {
  return v128.splat<T>(<T>-0.0);
}

/** As `Math.round`, whose ties go up. */
export class Round {
  apply<T>(x: v128, _y: v128): v128 {
    const above = v128.ceil<T>(x);
    const isFar = v128.gt<T>(v128.sub<T>(above, v128.splat<T>(<T>0.5)), x);
    return v128.sub<T>(above, v128.and(isFar, v128.splat<T>(<T>1)));
  }
}

export class Sign {
  apply<T>(x: v128, _y: v128): v128 {
    const one = v128.and(v128.ne<T>(x, signBits<T>()), v128.splat<T>(<T>1));
    return v128.or(v128.or(one, v128.and(x, signBits<T>())), v128.ne<T>(x, x));
  }
}

export class Fround {
  apply<T>(x: v128, _y: v128): v128 {
    return sizeof<T>() === 4 ? x : f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(x));
  }
}

// The exact vector `min` and `max` are slow on x64. The quick forms, taken both ways round, differ only for a NaN
// and for the two zeros.

export class Min {
  apply<T>(x: v128, y: v128): v128 {
    return v128.or(v128.pmin<T>(x, y), v128.pmin<T>(y, x));
  }
}

export class Max {
  apply<T>(x: v128, y: v128): v128 {
    const one = v128.pmax<T>(x, y);
    const other = v128.pmax<T>(y, x);
    return v128.xor(v128.or(one, other), v128.and(v128.xor(one, other), signBits<T>()));
  }
}

export class CopySign {
  apply<T>(x: v128, y: v128): v128 {
    return v128.or(v128.or(v128.abs<T>(x), v128.and(y, signBits<T>())), v128.ne<T>(y, y));
  }
}

export class Swapped<Operation> {
  apply<T>(x: v128, y: v128): v128 {
    return inline.always(changetype<Operation>(0).apply<T>(y, x));
  }
}

export function apply<Operation, T>(x: v128, y: v128): v128 {
  return inline.always(changetype<Operation>(0).apply<T>(x, y));
}
