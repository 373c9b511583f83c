//! The helpers of the TypeScript `checked`, for f64 and f32. One that is not called leaves no code.
//! An f32 is computed as an f64 and rounded, as in TypeScript.

use super::host::{self, Operation};
use super::{math, operands, stack, Float};

#[inline(always)]
fn fail(operation: Operation, a: f64, b: f64, result: f64) -> ! {
    unsafe { host::hold_failure(operation as i32, a, b, result) };
    stack::throw_held()
}

/// An infinity is a failure only where the operands are finite.
#[inline(always)]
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
        pub fn $name<T: Float>(x: T) -> T {
            let ($x, _) = operands(Operation::$operation, x, x);
            result(Operation::$operation, $x, $x, $value)
        }
    )*};
}

macro_rules! binary {
    ($($name:ident, $operation:ident, |$a:ident, $b:ident| $value:expr;)*) => {$(
        #[inline(always)]
        pub fn $name<T: Float>(a: T, b: T) -> T {
            let ($a, $b) = operands(Operation::$operation, a, b);
            result(Operation::$operation, $a, $b, $value)
        }
    )*};
}

macro_rules! relation {
    ($($name:ident, $operation:ident, |$a:ident, $b:ident| -> $type:ty $value:block;)*) => {$(
        #[inline(always)]
        pub fn $name<T: Float>(a: T, b: T) -> $type {
            let ($a, $b) = operands(Operation::$operation, a, b);
            $value
        }
    )*};
}

binary! {
    add, Add, |a, b| a + b;
    sub, Sub, |a, b| a - b;
    mul, Mul, |a, b| a * b;
    div, Div, |a, b| a / b;
    rem, Rem, |a, b| a % b;
    pow, Pow, |a, b| math::pow(a, b);
    min, Min, |a, b| math::min(a, b);
    max, Max, |a, b| math::max(a, b);
    copy_sign, CopySign, |a, b| math::copy_sign(a, b);
    imul, Imul, |a, b| math::imul(a, b);
    atan2, Atan2, |a, b| unsafe { math::libm::atan2(a, b) };
    hypot, Hypot, |a, b| unsafe { math::libm::hypot(a, b) };
}

unary! {
    neg, Neg, |x| -x;
    fround, Fround, |x| x as f32 as f64;
    acosh, Acosh, |x| math::acosh(x);
    asinh, Asinh, |x| math::asinh(x);
    atanh, Atanh, |x| math::atanh(x);
    ceil, Ceil, |x| math::ceil(x);
    floor, Floor, |x| math::floor(x);
    sqrt, Sqrt, |x| math::sqrt(x);
    trunc, Trunc, |x| math::trunc(x);
    clz32, Clz32, |x| math::clz32(x);
    f16round, F16round, |x| math::f16round(x);
    abs, Abs, |x| math::abs(x);
    round, Round, |x| math::round(x);
    sign, Sign, |x| math::sign(x);
    acos, Acos, |x| unsafe { math::libm::acos(x) };
    asin, Asin, |x| unsafe { math::libm::asin(x) };
    atan, Atan, |x| unsafe { math::libm::atan(x) };
    cbrt, Cbrt, |x| unsafe { math::libm::cbrt(x) };
    cos, Cos, |x| unsafe { math::libm::cos(x) };
    cosh, Cosh, |x| unsafe { math::libm::cosh(x) };
    exp, Exp, |x| unsafe { math::libm::exp(x) };
    expm1, Expm1, |x| unsafe { math::libm::expm1(x) };
    log, Log, |x| unsafe { math::libm::log(x) };
    log10, Log10, |x| unsafe { math::libm::log10(x) };
    log1p, Log1p, |x| unsafe { math::libm::log1p(x) };
    log2, Log2, |x| unsafe { math::libm::log2(x) };
    sin, Sin, |x| unsafe { math::libm::sin(x) };
    sinh, Sinh, |x| unsafe { math::libm::sinh(x) };
    tan, Tan, |x| unsafe { math::libm::tan(x) };
    tanh, Tanh, |x| unsafe { math::libm::tanh(x) };
}

relation! {
    lt, Lt, |a, b| -> bool { a < b };
    le, Le, |a, b| -> bool { a <= b };
    gt, Gt, |a, b| -> bool { a > b };
    ge, Ge, |a, b| -> bool { a >= b };
    compare, Compare, |a, b| -> i32 { (a > b) as i32 - (a < b) as i32 };
}

#[inline(always)]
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
pub fn to_int32<T: Float>(x: T) -> i32 {
    math::to_int32(operands(Operation::ToInt32, x, x).0)
}
