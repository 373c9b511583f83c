// The four operations of hot loops. They are written out because V8 keeps type feedback for each piece of
// source text: helpers from one factory share it, and a failure in one would slow down all.
import { deferFailure, failure } from "./failure.js";
import { fails } from "./operations.js";

// V8 will not hoist checks out of a loop into which a `throw` is inlined, even one that never ran. Until
// some result is not finite, it compiles `(test ? 0 : RARE).isRare` to a bail-out and a constant, and so
// drops the `throw`: 2.5 times faster on Node 26. `x - x < 1` tests for finite in a single branch.
type Verdict = { isRare?: true };
const RARE: Verdict = { isRare: true };

export function checkedAdd(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") throw failure(checkedAdd, "add", NaN, a, b);
  const x = a + b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b)) throw failure(checkedAdd, "add", x, a, b);
  return x;
}

export function checkedSub(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") throw failure(checkedSub, "sub", NaN, a, b);
  const x = a - b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b)) throw failure(checkedSub, "sub", x, a, b);
  return x;
}

export function checkedMul(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") throw failure(checkedMul, "mul", NaN, a, b);
  const x = a * b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b)) throw failure(checkedMul, "mul", x, a, b);
  return x;
}

export function checkedDiv(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") throw failure(checkedDiv, "div", NaN, a, b);
  const x = a / b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b)) throw failure(checkedDiv, "div", x, a, b);
  return x;
}

export function deferringAdd(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") return +deferFailure(deferringAdd, "add", NaN, a, b);
  const x = a + b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b))
    return +deferFailure(deferringAdd, "add", x, a, b);
  return x;
}

export function deferringSub(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") return +deferFailure(deferringSub, "sub", NaN, a, b);
  const x = a - b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b))
    return +deferFailure(deferringSub, "sub", x, a, b);
  return x;
}

export function deferringMul(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") return +deferFailure(deferringMul, "mul", NaN, a, b);
  const x = a * b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b))
    return +deferFailure(deferringMul, "mul", x, a, b);
  return x;
}

export function deferringDiv(a: number, b: number): number {
  if (typeof a !== "number" || typeof b !== "number") return +deferFailure(deferringDiv, "div", NaN, a, b);
  const x = a / b;
  if (((x - x < 1 ? 0 : RARE) as Verdict).isRare && fails(x, a, b))
    return +deferFailure(deferringDiv, "div", x, a, b);
  return x;
}
