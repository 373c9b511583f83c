// The plain operations, listed once for `checked` and `deferring`, which differ only in their guards.
// Each is written to give NaN for a NaN operand, so that one test of the result covers every rare case.
import { core } from "../../engine/core.js";
import { sumPrecise } from "./sum-precise.js";

export type Unary = (x: number) => number;
export type Binary = (a: number, b: number) => number;
export type Ternary = (a: number, b: number, c: number) => number;
export type Variadic = (...values: number[]) => number;
export type Reduction = (values: Iterable<number>) => number;

/** Wraps a plain operation of each arity. */
export interface Guards {
  unary(name: string, compute: Unary): Unary;
  binary(name: string, compute: Binary): Binary;
  ternary(name: string, compute: Ternary): Ternary;
  variadic(name: string, compute: Variadic): Variadic;
  reduction(name: string, compute: (values: number[]) => number): Reduction;
}

// biome-ignore format: a word list
const UNARY_MATH = [
  "abs", "acos", "acosh", "asin", "asinh", "atan", "atanh", "cbrt", "ceil", "cos", "cosh", "exp", "expm1",
  "floor", "fround", "log", "log10", "log1p", "log2", "round", "sign", "sin", "sinh", "sqrt", "tan", "tanh",
  "trunc",
] as const;

export type Arithmetic = Readonly<
  Record<(typeof UNARY_MATH)[number] | "neg" | "clz32" | "f16round", Unary> &
    Record<"add" | "sub" | "mul" | "div" | "rem" | "pow" | "atan2" | "imul" | "copySign", Binary> &
    Record<"min" | "max" | "hypot", Variadic> & {
      clamp(x: number, low: number, high: number): number;
      sumPrecise: Reduction;
    }
>;

const F16_FORMAT = 2;

function f16round(x: number): number {
  const { wasm, float, bits } = core();
  float[0] = x;
  bits[0] = wasm.widen(wasm.narrow(bits[0], F16_FORMAT), F16_FORMAT);
  return float[0];
}

function copySign(magnitude: number, sign: number): number {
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

export function arithmetic({
  unary,
  binary,
  ternary,
  variadic,
  reduction,
}: Guards): Omit<Arithmetic, "add" | "sub" | "mul" | "div"> {
  const recent = Math as { f16round?: Unary; sumPrecise?: Reduction };
  const math = Object.fromEntries(UNARY_MATH.map((name) => [name, unary(name, Math[name])]));
  return {
    rem: binary("rem", (a, b) => a % b),
    neg: unary("neg", (x) => -x),
    atan2: binary("atan2", Math.atan2),
    pow: binary("pow", (a, b) => (a === a ? Math.pow(a, b) : a)),
    imul: binary("imul", (a, b) => (a === a && b === b ? Math.imul(a, b) : NaN)),
    clz32: unary("clz32", (x) => (x === x ? Math.clz32(x) : x)),
    f16round: unary("f16round", recent.f16round ?? f16round),
    copySign: binary("copySign", copySign),
    clamp: ternary("clamp", clamp),
    min: variadic("min", Math.min),
    max: variadic("max", Math.max),
    hypot: variadic("hypot", Math.hypot),
    sumPrecise: reduction("sumPrecise", recent.sumPrecise ?? sumPrecise),
    ...(math as Record<(typeof UNARY_MATH)[number], Unary>),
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
