const words = (text: string): string[] => text.split(/\s+/);

const UNARY = words(`abs acos acosh asin asinh atan atanh cbrt ceil clz32 cos cosh exp expm1 f16round floor
  fround log log10 log1p log2 round sign sin sinh sqrt sumPrecise tan tanh trunc`);

/**
 * The functions of `Math` that take numbers, and how many; `undefined` for any number.
 * Fixed, not read from this engine's `Math`: the code may run on another.
 */
export const MATH_ARITY: ReadonlyMap<string, number | undefined> = new Map([
  ...UNARY.map((name) => [name, 1] as const),
  ...words("atan2 imul pow").map((name) => [name, 2] as const),
  ...words("hypot max min").map((name) => [name, undefined] as const),
]);

export const MATH_CONSTANTS: readonly string[] = words("E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2");
