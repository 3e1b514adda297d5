//! Sixteen lanes in plain Rust, with no branch inside, which compilers turn into vector code.

use core::ops::ControlFlow;

use super::{ByteClass, LANES};

/// The lanes of a chunk that end a run, eight bits each. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Stops(u128);

impl Stops {
    #[inline]
    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize / 8
    }

    /// Whether [`first`](Self::first) is `lane`.
    #[inline]
    pub fn start_at(self, lane: usize) -> bool {
        self.first() == lane
    }
}

/// Breaks with the chunk in which the run of `class` from `at` ends, or continues with where fewer
/// than sixteen bytes are left.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_chunks(
    class: &ByteClass,
    bytes: &[u8],
    mut at: usize,
) -> ControlFlow<(usize, Stops), usize> {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match others(class, chunk) {
            0 => at += LANES,
            others => return ControlFlow::Break((at, Stops(others))),
        }
    }
    ControlFlow::Continue(at)
}

/// Eight bits for each byte of `chunk` that is not in `class`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn others(class: &ByteClass, chunk: &[u8; LANES]) -> u128 {
    let mut listed = [0; LANES];
    for &(low, high) in class.ranges {
        for lane in 0..LANES {
            listed[lane] |= u8::from(chunk[lane].wrapping_sub(low) <= high - low).wrapping_neg();
        }
    }
    let listed = u128::from_le_bytes(listed);
    if class.negated { listed } else { !listed }
}
