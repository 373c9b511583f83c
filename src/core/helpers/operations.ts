// What `checked`, `deferring` and `collecting` share. Their fast paths come from scripts/helpers.js.
import type { UnaryMath } from "../../generated/operations.js";
import { core } from "../engine/core.js";
import type { Boundary } from "../exceptions/stack.js";
import { listOperands } from "./failure.js";
import { sumPrecise as sumPreciseFallback } from "./sum-precise.js";

export type Unary = (x: number) => number;
export type Binary = (a: number, b: number) => number;
export type Variadic = (...values: number[]) => number;
export type Reduction = (values: Iterable<number>) => number;

/** Makes a helper from its fast path, which calls `slow` with the operands whenever one of its tests fails. */
export type Guard = <Helper extends Boundary>(
  create: (slow: (...operands: unknown[]) => number) => Helper,
) => Helper;

/** Raises a failure, or returns it as a deferred number. */
export type Fail = (boundary: Boundary, name: string, result: number, operands: unknown[]) => number;

export type Arithmetic = Readonly<
  Record<UnaryMath | "neg", Unary> &
    Record<"add" | "sub" | "mul" | "div" | "rem" | "pow" | "atan2" | "imul" | "copySign", Binary> &
    Record<"min" | "max" | "hypot", Variadic> & {
      clamp(x: number, low: number, high: number): number;
      sumPrecise: Reduction;
    }
>;

const F16_FORMAT = 2;

function f16roundFallback(x: number): number {
  const { wasm, float, bits } = core();
  float[0] = x;
  bits[0] = wasm.widen(wasm.narrow(bits[0], F16_FORMAT), F16_FORMAT);
  return float[0];
}

type RecentMath = { f16round?: Unary; sumPrecise?: Reduction };

export function f16round(x: number): number {
  return ((Math as RecentMath).f16round ?? f16roundFallback)(x);
}

export function sumPrecise(values: number[]): number {
  return ((Math as RecentMath).sumPrecise ?? sumPreciseFallback)(values);
}

export function copySign(magnitude: number, sign: number): number {
  if (sign !== sign) return sign;
  return sign < 0 || Object.is(sign, -0) ? -Math.abs(magnitude) : Math.abs(magnitude);
}

export function crossedBounds(low: number, high: number): RangeError {
  return new RangeError(`clamp: the low bound ${low} is above the high bound ${high}`);
}

function clamp(x: number, low: number, high: number): number {
  if (low > high && x === x) throw crossedBounds(low, high);
  return Math.min(Math.max(x, low), high);
}

/** With `Math`, every operation whose fast path can turn down operands that are numbers other than NaN. */
const PLAIN: Record<string, Variadic | undefined> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  clamp,
  f16round,
};

/** A tail call would take frames off the stack on some engines. */
const notInTail = (value: number): number => value;

/** Builds a generated namespace. Its keys name the operations: a second copy of each name would fill the bundle. */
export function helpersWith<Helpers extends object>(
  createHelpers: (guard: Guard, sumPrecise: Reduction) => Helpers,
  fail: Fail,
  namespace: string,
): Helpers {
  const operations = new Map<unknown, { name: string; compute: Variadic }>();
  const guard: Guard = (create) => {
    // The slow path works the result out again: passing it would make each fast path longer.
    const slow = (...operands: unknown[]): number => {
      const { name, compute } = operations.get(helper) as { name: string; compute: Variadic };
      const result = operands.every(isOrdinary) ? compute(...operands) : NaN;
      return failsAmong(result, operands as number[])
        ? notInTail(fail(helper, name, result, operands))
        : result;
    };
    // No engine inlines through a proxy. Inlined, a slow path that has run would crowd out the fast paths.
    const helper = create(new Proxy(slow, {}));
    return helper;
  };
  const helpers = createHelpers(guard, sumPreciseWith(fail, `${namespace}.sumPrecise`));
  for (const [name, helper] of Object.entries(helpers))
    operations.set(helper, { name, compute: PLAIN[name] ?? Math[name as "max"] });
  return helpers;
}

function sumPreciseWith(fail: Fail, caller: string): Reduction {
  return function helper(values) {
    const operands = listOperands(caller, values);
    const result = operands.every(isOrdinary) ? sumPrecise(operands) : NaN;
    return failsAmong(result, operands) ? notInTail(fail(helper, "sumPrecise", result, operands)) : result;
  };
}

/** Whether an infinite result is a failure: IEEE 754 calls it exact when an operand is infinite too. */
export function fails(result: number, a: number, b: number): boolean {
  return result - result !== 0 && (result !== result || (a - a === 0 && b - b === 0));
}

/** The same for any number of operands. With none, the result is the operation's identity. */
export function failsAmong(result: number, operands: readonly number[]): boolean {
  return (
    result - result !== 0 && (result !== result || (operands.length > 0 && operands.every(Number.isFinite)))
  );
}

export function isOrdinary(operand: unknown): operand is number {
  return typeof operand === "number" && operand === operand;
}
