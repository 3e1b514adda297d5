//! Tests sixteen bytes at once in branch-free Rust, which compilers vectorise.

use core::ops::ControlFlow;

use super::{ByteClass, CHUNK_SIZE};

/// A mask of the bytes of a chunk that are outside the class, eight bits each. It is never zero.
#[derive(Clone, Copy)]
pub(super) struct Stops(u128);

impl Stops {
    #[inline]
    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize / 8
    }

    /// Whether [`first`](Self::first) is `offset`.
    #[inline]
    pub fn start_at(self, offset: usize) -> bool {
        self.first() == offset
    }
}

/// Scans the run of `class` from `at`. `Break` has the chunk in which the run ends. `Continue` has
/// the offset at which fewer than sixteen bytes remain.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_chunks(
    class: &ByteClass,
    bytes: &[u8],
    mut at: usize,
) -> ControlFlow<(usize, Stops), usize> {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match others(class, chunk) {
            0 => at += CHUNK_SIZE,
            others => return ControlFlow::Break((at, Stops(others))),
        }
    }
    ControlFlow::Continue(at)
}

/// Eight bits for each byte of `chunk` that is not in `class`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn others(class: &ByteClass, chunk: &[u8; CHUNK_SIZE]) -> u128 {
    let mut listed = [0; CHUNK_SIZE];
    for &(low, high) in class.ranges {
        for offset in 0..CHUNK_SIZE {
            listed[offset] |=
                u8::from(chunk[offset].wrapping_sub(low) <= high - low).wrapping_neg();
        }
    }
    let listed = u128::from_le_bytes(listed);
    if class.negated { listed } else { !listed }
}
