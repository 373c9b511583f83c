// biome-ignore-all format: the list is generated

// Generated: numbers, by scripts/generate.js.
export enum Operation {
  Unwrap, Add, Sub, Mul, Div, Rem, Pow, Atan2, Hypot, Min, Max, CopySign, Imul, Lt, Le, Gt, Ge, Compare,
  Clamp, Neg, ToInt32, Clz32, Fround, F16round, Abs, Acos, Acosh, Asin, Asinh, Atan, Atanh, Cbrt, Ceil, Cos,
  Cosh, Exp, Expm1, Floor, Log, Log10, Log1p, Log2, Round, Sign, Sin, Sinh, Sqrt, Tan, Tanh, Trunc,
}
// End of generated lines.
