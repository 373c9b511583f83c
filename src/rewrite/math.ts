import { MATH_ARITIES } from "../generated/operations.js";

/**
 * The functions of `Math` that take numbers, and how many; `undefined` for any number.
 * Fixed, not read from this engine's `Math`: the code may run on another.
 */
export const MATH_ARITY: ReadonlyMap<string, number | undefined> = new Map([
  ...MATH_ARITIES,
  ["sumPrecise", 1],
]);

export const MATH_CONSTANTS: readonly string[] = "E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2".split(" ");
