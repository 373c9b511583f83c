// In a project that has snan installed:
// rustc --target wasm32-unknown-unknown -O --edition 2021 --crate-type rlib --crate-name snan --cfg 'feature="std"' "$(npm root)/snan/rust/src/lib.rs"
// rustc --target wasm32-unknown-unknown -O --edition 2021 --crate-type cdylib --extern snan=libsnan.rlib physics.rs
use snan::{checked, defer, defer32, unwrap};

const TOO_FAST: i32 = 1;
const LIGHT_SPEED: f64 = 299792458.0;

#[inline(never)]
fn lorentz_factor(speed: f64) -> f64 {
    if speed >= LIGHT_SPEED {
        return defer(TOO_FAST, speed, LIGHT_SPEED);
    }
    let beta = speed / LIGHT_SPEED;
    1.0 / (1.0 - beta * beta).sqrt()
}

#[no_mangle]
pub extern "C" fn momentum(mass: f64, speed: f64) -> f64 {
    unwrap(lorentz_factor(speed) * mass * speed)
}

#[no_mangle]
pub extern "C" fn beta(speed: f32) -> f32 {
    let speed = f64::from(speed);
    unwrap(if speed < LIGHT_SPEED {
        (speed / LIGHT_SPEED) as f32
    } else {
        defer32(TOO_FAST, speed, LIGHT_SPEED)
    })
}

#[no_mangle]
pub extern "C" fn density(mass: f64, volume: f64) -> f64 {
    checked::div(mass, volume)
}

// With Cargo.toml, `cargo test` runs these on the host, where a raise panics.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_body_at_rest_has_no_momentum() {
        assert_eq!(momentum(2.0, 0.0), 0.0);
    }

    #[test]
    #[should_panic(expected = "code 1 ")]
    fn nothing_is_faster_than_light() {
        unwrap(lorentz_factor(3e8) * 2.0);
    }
}
