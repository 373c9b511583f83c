import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { describe } from "../engine/describe.js";
import type { Job, Operation } from "./elementwise.js";
import { runChecked, runDeferring } from "./policies.js";
import { all, dot, max, mean, min, sum } from "./reductions.js";
import { assertAlike, assertNoPartialOverlap, assertOperand, type SameWidth } from "./validate.js";

type BinaryHelper = <Values extends FloatArray>(
  a: Values,
  b: SameWidth<Values> | number,
  out?: SameWidth<Values>,
) => SameWidth<Values>;

export interface Elementwise extends Readonly<Record<"add" | "sub" | "mul" | "div", BinaryHelper>> {
  sqrt<Values extends FloatArray>(a: Values, out?: SameWidth<Values>): SameWidth<Values>;
  /** `k * x[i] + y[i]`. */
  axpy<Values extends FloatArray>(
    k: number,
    x: Values,
    y: SameWidth<Values>,
    out?: SameWidth<Values>,
  ): SameWidth<Values>;
}

function isScalar(value: unknown): value is number {
  return typeof value === "number" || isException(value);
}

function elementwise(namespace: string, run: (job: Job, boundary: Boundary) => void): Elementwise {
  function finish(job: Omit<Job, "out">, given: unknown, caller: string, boundary: Boundary): FloatArray {
    const { operation, a, b, scalar } = job;
    const out = given === undefined ? new (isNarrow(a) ? Float32Array : Float64Array)(a.length) : given;
    assertAlike(a, out, caller, "out");
    assertNoPartialOverlap(out, a, caller);
    assertNoPartialOverlap(out, b, caller);
    run({ operation, a, b, scalar, out }, boundary);
    return out;
  }

  // Results are named before they are returned: a tail call would take the boundary off the stack.
  function binary(operation: Operation): unknown {
    const caller = `${namespace}.${operation}`;
    return function helper(a: FloatArray, b: unknown, out?: unknown): FloatArray {
      assertOperand(a, caller, "a");
      const scalar = isScalar(b) ? b : undefined;
      if (scalar === undefined) assertAlike(a, b, caller, "b");
      const job = { operation, a, b: scalar === undefined ? (b as FloatArray) : a, scalar };
      const result = finish(job, out, caller, helper);
      return result;
    };
  }

  const [sqrtCaller, axpyCaller] = [`${namespace}.sqrt`, `${namespace}.axpy`];

  function sqrt(a: FloatArray, out?: unknown): FloatArray {
    assertOperand(a, sqrtCaller, "a");
    const result = finish({ operation: "sqrt", a, b: a, scalar: undefined }, out, sqrtCaller, sqrt);
    return result;
  }

  function axpy(k: unknown, x: FloatArray, y: unknown, out?: unknown): FloatArray {
    if (!isScalar(k)) throw new TypeError(`${axpyCaller}: k must be a number, not ${describe(k)}`);
    assertOperand(x, axpyCaller, "x");
    assertAlike(x, y, axpyCaller, "y");
    const result = finish({ operation: "axpy", a: x, b: y, scalar: k }, out, axpyCaller, axpy);
    return result;
  }

  return {
    add: binary("add"),
    sub: binary("sub"),
    mul: binary("mul"),
    div: binary("div"),
    sqrt,
    axpy,
  } as Elementwise;
}

const reductions = { all, sum, mean, min, max, dot };

/** Reductions and elementwise operations that raise the first failure, with its `index`. */
export const checked: Readonly<Elementwise & typeof reductions> = Object.freeze({
  ...reductions,
  ...elementwise("checked", runChecked),
});

/** Elementwise operations in which each failed element gets its own exception, and the rest are computed. */
export const deferring: Readonly<Elementwise> = Object.freeze(elementwise("deferring", runDeferring));
