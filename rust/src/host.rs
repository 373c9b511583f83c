//! The imports that `link` provides. A NaN crosses as an integer, so that no engine can drop its payload.

#[derive(Clone, Copy)]
#[rustfmt::skip]
// Generated: numbers, by scripts/generate.js.
pub enum Operation {
    Unwrap, Add, Sub, Mul, Div, Rem, Pow, Atan2, Hypot, Min, Max, CopySign, Imul, Lt, Le, Gt, Ge, Compare,
    Clamp, Neg, ToInt32, Clz32, Fround, F16round, Abs, Acos, Acosh, Asin, Asinh, Atan, Atanh, Cbrt, Ceil,
    Cos, Cosh, Exp, Expm1, Floor, Log, Log10, Log1p, Log2, Round, Sign, Sin, Sinh, Sqrt, Tan, Tanh, Trunc,
}
// End of generated lines.

#[cfg(target_family = "wasm")]
macro_rules! imports_from {
    ($module:literal) => {
        #[link(wasm_import_module = $module)]
        extern "C" {
            pub fn defer(code: i32, a: f64, b: f64) -> u64;
            pub fn defer32(code: i32, a: f64, b: f64) -> u32;
            pub fn outermost() -> i32;
            pub fn hold(operation: i32, bits: u64);
            pub fn hold32(operation: i32, bits: u32);
            #[link_name = "holdFailure"]
            pub fn hold_failure(operation: i32, a: f64, b: f64, result: f64);
            pub fn release() -> !;
        }
    };
}

#[cfg(all(target_family = "wasm", not(snan_imports)))]
imports_from!("snan");

// An attribute takes only a literal, so `build.rs` writes that call with the author's name in it.
#[cfg(all(target_family = "wasm", snan_imports))]
include!(env!("SNAN_IMPORTS"));

#[cfg(not(target_family = "wasm"))]
pub use super::native::*;
