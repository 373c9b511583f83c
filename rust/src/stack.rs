//! A throw skips the epilogues that pop the stack, so a raise first takes back what throws have left.
//!
//! Stable Rust cannot assign WebAssembly's stack pointer. But a prologue subtracts its frame's size from it,
//! modulo 2^32, so a function whose frame is a little under 4 GiB moves it up. Nothing touches that frame.

use super::host;
use core::ptr::{addr_of, addr_of_mut, read_volatile};

extern "C" {
    static __global_base: u8;
    static __data_end: u8;
    static __heap_base: u8;
}

/// Glue code may hold a few bytes at the top. Asking the host is slow, so some more may pile up first.
const RESERVE: usize = 1024;
const SLACK: usize = 4096;
const SHORT_STEP: usize = 1024;
const LONG_STEP: usize = 32 * 1024;

/// Emscripten's glue may keep data anywhere on the stack, and unwinding reads the frames that it leaves.
const MAY_RECLAIM: bool = cfg!(all(panic = "abort", not(target_os = "emscripten")));

/// The bytes between here and the top of the stack; 0 on a thread's or a coroutine's own stack.
#[inline(never)]
fn depth() -> usize {
    let marker = 0u8;
    // The volatile reads keep the marker on the stack, and hide from the optimiser what the symbols point to.
    let address = |pointer: *const u8| unsafe { read_volatile(&pointer) as usize };
    let here = address(&marker);
    #[allow(unused_unsafe)]
    let (data, data_end, heap) = unsafe {
        (address(addr_of!(__global_base)), address(addr_of!(__data_end)), address(addr_of!(__heap_base)))
    };
    if here < data {
        data - here
    } else if data_end <= here && here < heap {
        heap - here
    } else {
        0
    }
}

/// Throws the exception that the host holds.
#[cold]
#[inline(never)]
pub fn throw_held() -> ! {
    if MAY_RECLAIM && depth() > SLACK && unsafe { host::outermost() } != 0 {
        climb(usize::MAX);
    }
    unsafe { host::release() }
}

/// Measures each step, so one that gains nothing ends in a leak and no worse.
#[inline(never)]
fn climb(previous: usize) -> ! {
    let depth = depth();
    // A step starts a few small frames above the place that was measured.
    let room = depth.saturating_sub(RESERVE + 256);
    if depth < previous {
        unsafe { DEPTH = depth };
        if room >= LONG_STEP {
            long_step();
        } else if room >= SHORT_STEP {
            short_step();
        }
    }
    unsafe { host::release() }
}

/// Not an argument, because a debug build would store that in the step's frame.
static mut DEPTH: usize = 0;

#[inline(never)]
fn after_step(a: *const u8, b: *const u8, c: *const u8, d: *const u8) -> ! {
    // The addresses escape, so the optimiser keeps the frame.
    unsafe {
        read_volatile(&[a, b, c, d]);
        climb(DEPTH)
    }
}

macro_rules! step {
    ($name:ident, $bytes:expr) => {
        #[inline(never)]
        fn $name() -> ! {
            #[repr(C)]
            union Quarter {
                nothing: (),
                space: [u8; (1 << 30) - $bytes / 4],
            }
            let mut a = Quarter { nothing: () };
            let mut b = Quarter { nothing: () };
            let mut c = Quarter { nothing: () };
            let mut d = Quarter { nothing: () };
            after_step(addr_of_mut!(a) as _, addr_of_mut!(b) as _, addr_of_mut!(c) as _, addr_of_mut!(d) as _)
        }
    };
}
step!(short_step, SHORT_STEP);
step!(long_step, LONG_STEP);
