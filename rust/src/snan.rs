//! The whole library as one module: `#[path = "node_modules/snan/rust/src/snan.rs"] mod snan;`
#![allow(dead_code, unknown_lints, unexpected_cfgs)]

#[path = "checked.rs"]
pub mod checked;
#[path = "host.rs"]
mod host;
#[path = "math.rs"]
mod math;
#[cfg(not(target_family = "wasm"))]
#[path = "native.rs"]
mod native;
#[cfg(target_family = "wasm")]
#[path = "stack.rs"]
mod stack;

#[cfg(not(target_family = "wasm"))]
use self::native as stack;
use self::host::Operation;

/// `f64` or `f32`.
pub trait Float: Copy + PartialEq {
    #[doc(hidden)]
    fn widen(self) -> f64;
    #[doc(hidden)]
    fn round_from(wide: f64) -> Self;
    #[doc(hidden)]
    fn hold(self, operation: i32);
}

// Whatever calls the host is inlined even in a debug build, so that an exception's stack starts at the caller.
macro_rules! float {
    ($type:ty, $hold:ident) => {
        impl Float for $type {
            #[inline(always)]
            fn widen(self) -> f64 {
                self as f64
            }
            #[inline(always)]
            fn round_from(wide: f64) -> Self {
                wide as $type
            }
            #[inline(always)]
            #[cfg_attr(not(target_family = "wasm"), track_caller)]
            fn hold(self, operation: i32) {
                unsafe { host::$hold(operation, self.to_bits()) }
            }
        }
    };
}
float!(f64, hold);
float!(f32, hold32);

/// A signalling NaN for the exception that the host linked to `code`, with `a` and `b` as its details.
#[inline(always)]
pub fn defer(code: i32, a: f64, b: f64) -> f64 {
    f64::from_bits(unsafe { host::defer(code, a, b) })
}

/// The same, as an f32.
#[inline(always)]
pub fn defer32(code: i32, a: f64, b: f64) -> f32 {
    f32::from_bits(unsafe { host::defer32(code, a, b) })
}

/// Whether consuming the value would raise: any NaN.
#[inline(always)]
pub fn is_exception<T: Float>(x: T) -> bool {
    x != x
}

/// Returns the value, or raises its exception in the host. No destructor runs on the way out.
#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
pub fn unwrap<T: Float>(x: T) -> T {
    operands(Operation::Unwrap, x, x);
    x
}

/// Raises the first operand that is an exception.
#[inline(always)]
#[cfg_attr(not(target_family = "wasm"), track_caller)]
fn operands<T: Float>(operation: Operation, a: T, b: T) -> (f64, f64) {
    if is_exception(a) || is_exception(b) {
        (if is_exception(a) { a } else { b }).hold(operation as i32);
        stack::throw_held();
    }
    (a.widen(), b.widen())
}
