// Builds the `checked` and `deferring` helpers that work on whole arrays.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { describe } from "../engine/describe.js";
import { FIRST, type Job, NO_SCALAR, type Operation, SECOND } from "./elementwise.js";
import { runChecked, runDeferring } from "./policies.js";
import { all, dot, max, mean, min, sum } from "./reductions.js";
import { assertAlike, assertNoPartialOverlap, assertOperand, type SameWidth } from "./validate.js";

interface BinaryHelper {
  <Values extends FloatArray>(a: number, b: Values, out?: SameWidth<Values>): SameWidth<Values>;
  <Values extends FloatArray>(
    a: Values,
    b: SameWidth<Values> | number,
    out?: SameWidth<Values>,
  ): SameWidth<Values>;
}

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

function binaryJob(operation: Operation, a: unknown, b: unknown, caller: string): Omit<Job, "out"> {
  if (!ArrayBuffer.isView(a) && isScalar(a)) {
    assertOperand(b, caller, "b");
    return { operation, a: b, b, scalar: a, scalarPlace: FIRST };
  }
  assertOperand(a, caller, "a");
  if (isScalar(b)) return { operation, a, b: a, scalar: b, scalarPlace: SECOND };
  assertAlike(a, b, caller, "b");
  return { operation, a, b, scalar: undefined, scalarPlace: NO_SCALAR };
}

function elementwise(namespace: string, run: (job: Job, boundary: Boundary) => void): Elementwise {
  function finish(job: Omit<Job, "out">, given: unknown, caller: string, boundary: Boundary): FloatArray {
    const { operation, a, b, scalar, scalarPlace } = job;
    const out = given === undefined ? new (isNarrow(a) ? Float32Array : Float64Array)(a.length) : given;
    assertAlike(a, out, caller, "out");
    assertNoPartialOverlap(out, a, caller);
    assertNoPartialOverlap(out, b, caller);
    run({ operation, a, b, scalar, scalarPlace, out }, boundary);
    return out;
  }

  // Results are named before they are returned: a tail call would take the boundary off the stack.
  function binary(operation: Operation): unknown {
    const caller = `${namespace}.${operation}`;
    return function helper(a: unknown, b: unknown, out?: unknown): FloatArray {
      const result = finish(binaryJob(operation, a, b, caller), out, caller, helper);
      return result;
    };
  }

  const [sqrtCaller, axpyCaller] = [`${namespace}.sqrt`, `${namespace}.axpy`];

  function sqrt(a: FloatArray, out?: unknown): FloatArray {
    assertOperand(a, sqrtCaller, "a");
    const job = { operation: "sqrt", a, b: a, scalar: undefined, scalarPlace: NO_SCALAR } as const;
    const result = finish(job, out, sqrtCaller, sqrt);
    return result;
  }

  function axpy(k: unknown, x: FloatArray, y: unknown, out?: unknown): FloatArray {
    if (!isScalar(k)) throw new TypeError(`${axpyCaller}: k must be a number, not ${describe(k)}`);
    assertOperand(x, axpyCaller, "x");
    assertAlike(x, y, axpyCaller, "y");
    const job = { operation: "axpy", a: x, b: y, scalar: k, scalarPlace: FIRST } as const;
    const result = finish(job, out, axpyCaller, axpy);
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
