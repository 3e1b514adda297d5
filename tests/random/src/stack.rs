//! Room for the grammars whose actions build large values.
//!
//! In a debug build, one level of such a grammar can take 64 KiB. Under the default `max_stack`, an input
//! of 16 tokens would then be too deep, which no reference knows.

/// The `max_stack` of those grammars.
pub const MAX_STACK: usize = 64 << 20;

/// Runs `test` in a thread that has twice [`MAX_STACK`].
pub fn with_large_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(2 * MAX_STACK).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
