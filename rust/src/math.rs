//! JavaScript's results, where `core` has no such function or another rule. No operand is NaN.

use core::f64::consts::LN_2;

/// Rust's own runtime has these on wasm32-unknown-unknown, wasi-libc on WASI, and the C library elsewhere.
pub mod libm {
    extern "C" {
        // Generated: libm, by scripts/generate.js.
        pub fn atan2(a: f64, b: f64) -> f64;
        pub fn hypot(a: f64, b: f64) -> f64;
        pub fn acos(a: f64) -> f64;
        pub fn asin(a: f64) -> f64;
        pub fn atan(a: f64) -> f64;
        pub fn cbrt(a: f64) -> f64;
        pub fn cos(a: f64) -> f64;
        pub fn cosh(a: f64) -> f64;
        pub fn exp(a: f64) -> f64;
        pub fn expm1(a: f64) -> f64;
        pub fn log(a: f64) -> f64;
        pub fn log10(a: f64) -> f64;
        pub fn log1p(a: f64) -> f64;
        pub fn log2(a: f64) -> f64;
        pub fn sin(a: f64) -> f64;
        pub fn sinh(a: f64) -> f64;
        pub fn tan(a: f64) -> f64;
        pub fn tanh(a: f64) -> f64;
        // End of generated lines.
        pub fn pow(a: f64, b: f64) -> f64;
    }
}

const SIGN: u64 = 1 << 63;
const TWO_TO_32: f64 = 4294967296.0;
const TWO_TO_52: f64 = 4503599627370496.0;

/// Where `std` is linked, its methods of these names win, and each is one instruction.
trait WithoutStd {
    fn sqrt(self) -> f64;
    fn trunc(self) -> f64;
}

impl WithoutStd for f64 {
    fn sqrt(self) -> f64 {
        if self < 0.0 {
            return f64::NAN;
        }
        if self == 0.0 || self == f64::INFINITY {
            return self;
        }
        if self < f64::MIN_POSITIVE {
            return WithoutStd::sqrt(self * TWO_TO_52 * TWO_TO_52) / TWO_TO_52;
        }
        // The integer root has 54 bits, and the last one rounds: a root is never a tie.
        let exponent = (self.to_bits() >> 52) + 1023;
        let significand = self.to_bits() & ((1 << 52) - 1) | 1 << 52;
        let square = (significand as u128) << (54 + exponent % 2);
        let mut root = 0u64;
        for place in (0..54).rev() {
            let trial = (root | 1 << place) as u128;
            if trial * trial <= square {
                root = trial as u64;
            }
        }
        f64::from_bits(((exponent / 2 - 1) << 52) + (root + 1) / 2)
    }

    fn trunc(self) -> f64 {
        if abs(self) < TWO_TO_52 {
            copy_sign(self as i64 as f64, self)
        } else {
            self
        }
    }
}

#[inline]
pub fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

#[inline]
pub fn trunc(x: f64) -> f64 {
    x.trunc()
}

#[inline]
pub fn floor(x: f64) -> f64 {
    let whole = trunc(x);
    if whole > x {
        whole - 1.0
    } else {
        whole
    }
}

#[inline]
pub fn ceil(x: f64) -> f64 {
    -floor(-x)
}

#[inline]
pub fn round(x: f64) -> f64 {
    let above = ceil(x);
    if above - 0.5 > x {
        above - 1.0
    } else {
        above
    }
}

#[inline]
pub fn abs(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & !SIGN)
}

#[inline]
pub fn copy_sign(a: f64, b: f64) -> f64 {
    f64::from_bits(a.to_bits() & !SIGN | b.to_bits() & SIGN)
}

#[inline]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 {
        x
    } else {
        copy_sign(1.0, x)
    }
}

#[inline]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b || (a == b && a.is_sign_negative()) {
        a
    } else {
        b
    }
}

#[inline]
pub fn max(a: f64, b: f64) -> f64 {
    -min(-a, -b)
}

#[inline]
pub fn pow(a: f64, b: f64) -> f64 {
    if abs(a) == 1.0 && b.is_infinite() {
        f64::NAN
    } else {
        unsafe { libm::pow(a, b) }
    }
}

#[inline]
pub fn to_int32(x: f64) -> i32 {
    // An infinity gives NaN here, which the cast makes 0.
    (x - trunc(x / TWO_TO_32) * TWO_TO_32) as i64 as i32
}

#[inline]
pub fn imul(a: f64, b: f64) -> f64 {
    to_int32(a).wrapping_mul(to_int32(b)) as f64
}

#[inline]
pub fn clz32(x: f64) -> f64 {
    to_int32(x).leading_zeros() as f64
}

#[inline]
pub fn f16round(x: f64) -> f64 {
    if abs(x) >= 65520.0 {
        return copy_sign(f64::INFINITY, x);
    }
    // Adding a power of two whose last place is that of the f16 rounds to it.
    let shift = f64::from_bits(((max(abs(x), 1.0 / 16384.0).to_bits() >> 52) + 42) << 52);
    copy_sign(abs(x) + shift - shift, x)
}

#[inline]
pub fn acosh(x: f64) -> f64 {
    if x < 1.0 {
        return f64::NAN;
    }
    let t = x - 1.0;
    unsafe {
        if x > TWO_TO_32 {
            libm::log(x) + LN_2
        } else {
            libm::log1p(t + sqrt(t * (t + 2.0)))
        }
    }
}

#[inline]
pub fn asinh(x: f64) -> f64 {
    let t = abs(x);
    if t > TWO_TO_32 {
        return copy_sign(unsafe { libm::log(t) } + LN_2, x);
    }
    copy_sign(unsafe { libm::log1p(t + t * t / (1.0 + sqrt(1.0 + t * t))) }, x)
}

#[inline]
pub fn atanh(x: f64) -> f64 {
    let t = abs(x);
    if t > 1.0 {
        f64::NAN
    } else {
        copy_sign(0.5 * unsafe { libm::log1p(2.0 * t / (1.0 - t)) }, x)
    }
}
