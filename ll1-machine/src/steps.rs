//! Counts the machine's work, so that tests can show how it grows without timing it. It takes the
//! feature `count-steps`, and is otherwise compiled away.

#[cfg(feature = "count-steps")]
extern crate std;

#[cfg(feature = "count-steps")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Counts instructions that are run, frames that are copied or walked, or bytes that are searched.
#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "count-steps")]
    STEPS.set(STEPS.get() + _steps);
}

/// What `run` returns, and how many steps the machine takes for it.
#[cfg(feature = "count-steps")]
pub fn counted<T>(run: impl FnOnce() -> T) -> (T, usize) {
    let before = STEPS.get();
    (run(), STEPS.get() - before)
}
