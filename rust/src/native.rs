//! Stands in for the imports outside WebAssembly, so that `cargo test` runs on the host.
//! A deferred value is a signalling NaN that holds its code, and a raise panics with that code.
//! The functions are `unsafe` only because the imports are.

// A code of 18 bits lies where narrowing keeps it. A longer one lies above a set bit, which narrowing clears.
const SHORT_CODE: u64 = 0x7ff3_0000_0000_0000;
const LONG_CODE: u64 = 0x7ff3_8000_0000_0000;
const HEAD_MASK: u64 = 0x7ff7_8000_0000_0000;
const NARROWED_BITS: u32 = 29;
const SPARE_BITS: u32 = 32 - 18;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    // Generated: names, by scripts/generate.js.
    "unwrap", "add", "sub", "mul", "div", "rem", "pow", "atan2", "hypot", "min", "max", "copySign", "imul",
    "lt", "le", "gt", "ge", "compare", "clamp", "neg", "toInt32", "clz32", "fround", "f16round", "abs",
    "acos", "acosh", "asin", "asinh", "atan", "atanh", "cbrt", "ceil", "cos", "cosh", "exp", "expm1",
    "floor", "log", "log10", "log1p", "log2", "round", "sign", "sin", "sinh", "sqrt", "tan", "tanh",
    "trunc",
    // End of generated lines.
];

#[rustfmt::skip]
const POLES: &[&str] = &[
    // Generated: poles, by scripts/generate.js.
    "atanh", "log", "log10", "log1p", "log2",
    // End of generated lines.
];

pub unsafe fn defer(code: i32, _a: f64, _b: f64) -> u64 {
    if code << SPARE_BITS >> SPARE_BITS == code {
        SHORT_CODE | u64::from((code as u32) << SPARE_BITS >> SPARE_BITS) << NARROWED_BITS
    } else {
        LONG_CODE | u64::from(code as u32) << 1 | 1
    }
}

pub unsafe fn defer32(code: i32, a: f64, b: f64) -> u32 {
    (defer(code, a, b) >> NARROWED_BITS) as u32 & 0x7fff_ffff
}

#[cold]
#[track_caller]
pub unsafe fn hold(operation: i32, bits: u64) {
    let name = NAMES[operation as usize];
    let code = match bits & HEAD_MASK {
        SHORT_CODE => ((bits >> NARROWED_BITS) as i32) << SPARE_BITS >> SPARE_BITS,
        LONG_CODE if bits & 1 == 1 => (bits >> 1) as i32,
        _ => panic!("snan: a NaN that holds no code was raised by {name}"),
    };
    panic!("snan: the exception with code {code} was raised by {name}")
}

#[track_caller]
pub unsafe fn hold32(operation: i32, bits: u32) {
    hold(operation, 0x7ff0_0000_0000_0000 | u64::from(bits) << NARROWED_BITS)
}

#[cold]
#[track_caller]
pub unsafe fn hold_failure(operation: i32, a: f64, b: f64, result: f64) {
    let name = NAMES[operation as usize];
    let kind = match name {
        "clamp" => "RangeError",
        _ if result.is_nan() => "InvalidOperation",
        _ if POLES.contains(&name) || (name == "div" && b == 0.0) || (name == "pow" && a == 0.0) => "DivisionByZero",
        _ => "Overflow",
    };
    if a == b {
        panic!("snan: {kind} in {name}, with {a:?}")
    }
    panic!("snan: {kind} in {name}, with {a:?} and {b:?}")
}

pub fn throw_held() -> ! {
    unreachable!("holding has panicked already")
}
