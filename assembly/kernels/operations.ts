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

export class Swapped<Operation> {
  apply<T>(x: v128, y: v128): v128 {
    return inline.always(changetype<Operation>(0).apply<T>(y, x));
  }
}

export function apply<Operation, T>(x: v128, y: v128): v128 {
  return inline.always(changetype<Operation>(0).apply<T>(x, y));
}
