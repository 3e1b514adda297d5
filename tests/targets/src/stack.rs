//! No input overflows the stack, which on wasm32 is 1 MiB at the bottom of memory.

use alloc::format;
use alloc::string::{String, ToString};
use core::hint::black_box;

use ll1::{Error, ErrorKind};

macro_rules! nesting {
    ($name:ident, $size:literal $(, $attribute:meta)*) => {
        ll1::grammar! {
            $(#[$attribute])*
            mod $name;
            pub rule v -> [u8; $size]
                = "(" v:v ")" { black_box(v) } | "x" { black_box([7; $size]) };
        }
    };
}
nesting!(tiny, 1);
nesting!(medium, 512);
nesting!(large, 4096);
nesting!(huge, 32768);
nesting!(raised, 512, max_depth(usize::MAX), max_stack(768 << 10));
#[cfg(target_family = "wasm")]
nesting!(unbounded, 512, max_depth(usize::MAX), max_stack(usize::MAX));

fn nest(levels: usize) -> String {
    format!("{}x{}", "(".repeat(levels), ")".repeat(levels))
}

/// Parses out of line, so that the frame of a check does not hold every large value at once.
#[inline(never)]
fn first_byte<const SIZE: usize>(
    parse: fn(&str) -> Result<[u8; SIZE], Error>,
    levels: usize,
) -> Result<u8, Error> {
    parse(&nest(levels)).map(|value| value[0])
}

#[track_caller]
fn too_deep(result: Result<u8, Error>) -> String {
    let error = result.unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooDeep), "{error}");
    error.message().to_string()
}

pub fn small_values_nest_up_to_max_depth() {
    assert_eq!(first_byte(tiny::v, 512).unwrap(), 7);
    assert_eq!(too_deep(first_byte(tiny::v, 513)), "nested too deeply: the limit is 512 levels");
}

pub fn large_values_are_too_deep() {
    assert_eq!(first_byte(medium::v, 50).unwrap(), 7);
    assert_eq!(first_byte(large::v, 5).unwrap(), 7);
    too_deep(first_byte(medium::v, 1000));
    assert!(too_deep(first_byte(large::v, 500)).ends_with(" bytes of stack"));
    assert!(too_deep(first_byte(huge::v, 500)).ends_with(" bytes of stack"));
}

pub fn the_caller_may_have_used_most_of_the_stack() {
    for step in 0..=56 {
        below(step, &|| {
            assert_eq!(first_byte(tiny::v, 20).unwrap(), 7);
            too_deep(first_byte(medium::v, 1000));
            too_deep(first_byte(large::v, 1000));
        });
    }
}

/// Runs `check` with `steps` times 16 KiB of the stack in use.
#[inline(never)]
fn below(steps: usize, check: &dyn Fn()) {
    let ballast = [0_u8; 16 << 10];
    black_box(&ballast);
    if steps == 0 {
        check()
    } else {
        below(steps - 1, check)
    }
    black_box(&ballast);
}

pub fn max_stack_holds_as_far_as_there_is_stack() {
    let message = too_deep(first_byte(raised::v, 10_000));
    assert_eq!(message, "nested too deeply: the limit is 786432 bytes of stack");
    #[cfg(target_family = "wasm")]
    assert!(too_deep(first_byte(unbounded::v, 10_000)).ends_with(" bytes of stack"));
}
