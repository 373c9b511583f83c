//! Deferred exceptions and checked operations for wasm32. `link` from `snan/wasm` provides the imports.
//! On other targets, as under `cargo test`, a raise panics.
#![no_std]

#[cfg(feature = "std")]
extern crate std;

#[path = "snan.rs"]
mod snan;
pub use snan::*;
