// Builds the `checked`, `deferring` and `collecting` helpers that work on whole arrays.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { describe } from "../core/engine/describe.js";
import { isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { formulas } from "../generated/array-formulas.js";
import type { UnaryMath } from "../generated/operations.js";
import type { Job } from "./elementwise.js";
import type { SkipOptions } from "./kinds.js";
import type { Formula, Operand } from "./loop-types.js";
import { runChecked, runCollecting, runDeferring } from "./policies.js";
import { all, type DeferOptions, type Reductions, reductions } from "./reductions.js";
import { assertAlike, assertNoPartialOverlap, assertOperand, type SameWidth } from "./validate.js";

type UnaryHelper = <Values extends FloatArray>(a: Values, out?: SameWidth<Values>) => SameWidth<Values>;

interface BinaryHelper {
  <Values extends FloatArray>(a: number, b: Values, out?: SameWidth<Values>): SameWidth<Values>;
  <Values extends FloatArray>(
    a: Values,
    b: SameWidth<Values> | number,
    out?: SameWidth<Values>,
  ): SameWidth<Values>;
}

// biome-ignore format: a word list
type BinaryName =
  | "add" | "sub" | "mul" | "div" | "rem" | "pow" | "atan2" | "imul" | "copySign" | "hypot" | "minimum" | "maximum";

export interface Elementwise
  extends Readonly<Record<BinaryName, BinaryHelper>>,
    Readonly<Record<UnaryMath | "neg", UnaryHelper>> {
  clamp<Values extends FloatArray>(
    a: Values,
    low: SameWidth<Values> | number,
    high: SameWidth<Values> | number,
    out?: SameWidth<Values>,
  ): SameWidth<Values>;
  /** `k * x[i] + y[i]`. */
  axpy<Values extends FloatArray>(
    k: number,
    x: Values,
    y: SameWidth<Values>,
    out?: SameWidth<Values>,
  ): SameWidth<Values>;
}

/** `min` and `max` are reductions here. */
const RENAMED: Record<string, string | undefined> = { min: "minimum", max: "maximum" };
const ROLES: Record<string, readonly string[] | undefined> = {
  axpy: ["k", "x", "y"],
  clamp: ["a", "low", "high"],
};

function isScalar(value: unknown): boolean {
  return typeof value === "number" || (!ArrayBuffer.isView(value) && isException(value));
}

/** Returns the first array. */
function checkOperands(
  operation: string,
  operands: unknown[],
  roles: readonly string[],
  caller: string,
): FloatArray {
  let first: FloatArray | undefined;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i];
    if (operation === "axpy" && i === 0) {
      if (!isScalar(operand)) throw new TypeError(`${caller}: k must be a number, not ${describe(operand)}`);
    } else if (operation !== "axpy" && (first || i < operands.length - 1) && isScalar(operand)) {
      // Any operand may be a number, so long as one is an array.
    } else if (first) assertAlike(first, operand, caller, roles[i]);
    else {
      assertOperand(operand, caller, roles[i]);
      first = operand;
    }
  }
  return first as FloatArray;
}

type Run = (job: Job, boundary: Boundary) => void;

function helperFor(operation: string, formula: Formula, caller: string, run: Run): unknown {
  const roles = ROLES[operation] ?? ["a", "b"];
  // A rest parameter keeps a NaN's payload, which an array literal would drop.
  return function helper(...operands: unknown[]): FloatArray {
    const given = operands[formula.arity];
    while (operands.length > formula.arity) operands.pop();
    while (operands.length < formula.arity) operands.push(undefined);
    const first = checkOperands(operation, operands, roles, caller);
    const out =
      given === undefined ? new (isNarrow(first) ? Float32Array : Float64Array)(first.length) : given;
    assertAlike(first, out, caller, "out");
    for (const operand of operands)
      if (ArrayBuffer.isView(operand)) assertNoPartialOverlap(out, operand as FloatArray, caller);
    run({ operation, formula, operands: operands as Operand[], out }, helper);
    return out;
  };
}

function elementwise(namespace: string, run: Run): Elementwise {
  const helpers = Object.entries(formulas).map(([operation, formula]) => {
    const name = RENAMED[operation] ?? operation;
    const helper = helperFor(operation, formula, `${namespace}.${name}`, run);
    return [name, Object.defineProperty(helper, "name", { value: name })];
  });
  return Object.fromEntries(helpers);
}

/** Reductions and elementwise operations that raise the first failure, with its `index`. */
export const checked: Readonly<Elementwise & Reductions<SkipOptions> & { all: typeof all }> = Object.freeze({
  all,
  ...reductions("checked"),
  ...elementwise("checked", runChecked),
});

/** The same, but a reduction returns its failure, and each failed element gets its own exception. */
export const deferring: Readonly<Elementwise & Reductions<DeferOptions>> = Object.freeze({
  ...reductions("deferring"),
  ...elementwise("deferring", runDeferring),
});

/** The same as `deferring`, but a failed result lists every other failure behind it in its exception's `others`. */
export const collecting: typeof deferring = Object.freeze({
  ...reductions("collecting"),
  ...elementwise("collecting", runCollecting),
});
