// The imports that `link` provides. asc names the import module after this file.
// A NaN crosses as an integer, so that no engine can drop its payload.

export declare function defer(code: i32, a: f64, b: f64): u64;
export declare function defer32(code: i32, a: f64, b: f64): u32;
export declare function raise(operation: i32, bits: u64): void;
export declare function raise32(operation: i32, bits: u32): void;
export declare function fail(operation: i32, a: f64, b: f64, result: f64): void;
export declare function outermost(): bool;
export declare function deferFailure(operation: i32, a: f64, b: f64, result: f64): u64;
export declare function deferFailure32(operation: i32, a: f64, b: f64, result: f64): u32;
export declare function isDeferred(bits: u64): bool;
