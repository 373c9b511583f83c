/** Indexed by the enum in `assembly/library/operation.ts`. Compiled modules hold the numbers, so only append. */
// biome-ignore format: a word list
export const OPERATIONS: readonly string[] = [
  "unwrap", "add", "sub", "mul", "div", "rem", "pow", "atan2", "hypot", "min",
  "max", "copySign", "imul", "lt", "le", "gt", "ge", "compare", "clamp", "neg",
  "toInt32", "clz32", "fround", "f16round", "abs", "acos", "acosh", "asin", "asinh", "atan",
  "atanh", "cbrt", "ceil", "cos", "cosh", "exp", "expm1", "floor", "log", "log10",
  "log1p", "log2", "round", "sign", "sin", "sinh", "sqrt", "tan", "tanh", "trunc",
];

export function isBinary(code: number): boolean {
  return code > OPERATIONS.indexOf("unwrap") && code < OPERATIONS.indexOf("neg");
}
