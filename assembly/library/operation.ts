/** Compiled modules hold these numbers, so only ever append. `src/wasm/operations.ts` has the same list. */
// biome-ignore format: a word list
export enum Operation {
  Unwrap, Add, Sub, Mul, Div, Rem, Pow, Atan2, Hypot, Min,
  Max, CopySign, Imul, Lt, Le, Gt, Ge, Compare, Clamp, Neg,
  ToInt32, Clz32, Fround, F16round, Abs, Acos, Acosh, Asin, Asinh, Atan,
  Atanh, Cbrt, Ceil, Cos, Cosh, Exp, Expm1, Floor, Log, Log10,
  Log1p, Log2, Round, Sign, Sin, Sinh, Sqrt, Tan, Tanh, Trunc,
}
