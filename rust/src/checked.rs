//! The helpers of the TypeScript `checked`, for f64 and f32. One that is not called leaves no code.
//! An f32 is computed as an f64 and rounded, as in TypeScript.

use super::host::{self, Operation};
use super::{math, operands, stack, Float};

#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
fn fail(operation: Operation, a: f64, b: f64, result: f64) -> ! {
    unsafe { host::hold_failure(operation as i32, a, b, result) };
    stack::throw_held()
}

/// An infinity is a failure only where the operands are finite.
#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
fn result<T: Float>(operation: Operation, a: f64, b: f64, wide: f64) -> T {
    let rounded = T::round_from(wide);
    let value = rounded.widen();
    if !value.is_finite() && (value.is_nan() || (a.is_finite() && b.is_finite())) {
        fail(operation, a, b, value);
    }
    rounded
}

macro_rules! unary {
    ($($name:ident, $operation:ident, |$x:ident| $value:expr;)*) => {$(
        #[inline(always)]
        #[cfg_attr(not(target_family = "wasm"), track_caller)]
        pub fn $name<T: Float>(x: T) -> T {
            let ($x, _) = operands(Operation::$operation, x, x);
            result(Operation::$operation, $x, $x, $value)
        }
    )*};
}

macro_rules! binary {
    ($($name:ident, $operation:ident, |$a:ident, $b:ident| $value:expr;)*) => {$(
        #[inline(always)]
        #[cfg_attr(not(target_family = "wasm"), track_caller)]
        pub fn $name<T: Float>(a: T, b: T) -> T {
            let ($a, $b) = operands(Operation::$operation, a, b);
            result(Operation::$operation, $a, $b, $value)
        }
    )*};
}

macro_rules! relation {
    ($($name:ident, $operation:ident, |$a:ident, $b:ident| -> $type:ty $value:block;)*) => {$(
        #[inline(always)]
        #[cfg_attr(not(target_family = "wasm"), track_caller)]
        pub fn $name<T: Float>(a: T, b: T) -> $type {
            let ($a, $b) = operands(Operation::$operation, a, b);
            $value
        }
    )*};
}

binary! {
    // Generated: binary, by scripts/generate.js.
    add, Add, |a, b| a + b;
    sub, Sub, |a, b| a - b;
    mul, Mul, |a, b| a * b;
    div, Div, |a, b| a / b;
    rem, Rem, |a, b| a % b;
    pow, Pow, |a, b| math::pow(a, b);
    atan2, Atan2, |a, b| unsafe { math::libm::atan2(a, b) };
    hypot, Hypot, |a, b| unsafe { math::libm::hypot(a, b) };
    min, Min, |a, b| math::min(a, b);
    max, Max, |a, b| math::max(a, b);
    copy_sign, CopySign, |a, b| math::copy_sign(a, b);
    imul, Imul, |a, b| math::imul(a, b);
    // End of generated lines.
}

unary! {
    // Generated: unary, by scripts/generate.js.
    neg, Neg, |a| -a;
    clz32, Clz32, |a| math::clz32(a);
    fround, Fround, |a| a as f32 as f64;
    f16round, F16round, |a| math::f16round(a);
    abs, Abs, |a| math::abs(a);
    acos, Acos, |a| unsafe { math::libm::acos(a) };
    acosh, Acosh, |a| math::acosh(a);
    asin, Asin, |a| unsafe { math::libm::asin(a) };
    asinh, Asinh, |a| math::asinh(a);
    atan, Atan, |a| unsafe { math::libm::atan(a) };
    atanh, Atanh, |a| math::atanh(a);
    cbrt, Cbrt, |a| unsafe { math::libm::cbrt(a) };
    ceil, Ceil, |a| math::ceil(a);
    cos, Cos, |a| unsafe { math::libm::cos(a) };
    cosh, Cosh, |a| unsafe { math::libm::cosh(a) };
    exp, Exp, |a| unsafe { math::libm::exp(a) };
    expm1, Expm1, |a| unsafe { math::libm::expm1(a) };
    floor, Floor, |a| math::floor(a);
    log, Log, |a| unsafe { math::libm::log(a) };
    log10, Log10, |a| unsafe { math::libm::log10(a) };
    log1p, Log1p, |a| unsafe { math::libm::log1p(a) };
    log2, Log2, |a| unsafe { math::libm::log2(a) };
    round, Round, |a| math::round(a);
    sign, Sign, |a| math::sign(a);
    sin, Sin, |a| unsafe { math::libm::sin(a) };
    sinh, Sinh, |a| unsafe { math::libm::sinh(a) };
    sqrt, Sqrt, |a| math::sqrt(a);
    tan, Tan, |a| unsafe { math::libm::tan(a) };
    tanh, Tanh, |a| unsafe { math::libm::tanh(a) };
    trunc, Trunc, |a| math::trunc(a);
    // End of generated lines.
}

relation! {
    // Generated: relations, by scripts/generate.js.
    lt, Lt, |a, b| -> bool { a < b };
    le, Le, |a, b| -> bool { a <= b };
    gt, Gt, |a, b| -> bool { a > b };
    ge, Ge, |a, b| -> bool { a >= b };
    compare, Compare, |a, b| -> i32 { (a > b) as i32 - (a < b) as i32 };
    // End of generated lines.
}

#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
pub fn clamp<T: Float>(x: T, low: T, high: T) -> T {
    let (x, _) = operands(Operation::Clamp, x, x);
    let (low, high) = operands(Operation::Clamp, low, high);
    if low > high {
        fail(Operation::Clamp, low, high, x);
    }
    T::round_from(math::min(math::max(x, low), high))
}

/// JavaScript's `x | 0`: it wraps, where `as i32` saturates.
#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
pub fn to_int32<T: Float>(x: T) -> i32 {
    math::to_int32(operands(Operation::ToInt32, x, x).0)
}
