//! Tests sixteen bytes at once with SSE2. This is the only `unsafe` code of the project.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use core::ops::ControlFlow;

use super::{ByteClass, CHUNK_SIZE};

/// A mask of the bytes of a chunk that are outside the class, one bit each. It is never zero.
#[derive(Clone, Copy)]
pub(super) struct Stops(u32);

impl Stops {
    #[inline]
    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize
    }

    /// Whether [`first`](Self::first) is `offset`. It is written so that the compiler cannot
    /// replace the predicted `offset` with the computed one.
    #[inline]
    pub fn start_at(self, offset: usize) -> bool {
        self.0 << (31 - offset) == 1 << 31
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
    let Some(last) = bytes.len().checked_sub(CHUNK_SIZE) else { return ControlFlow::Continue(at) };
    while at <= last {
        // SAFETY: `at + CHUNK_SIZE <= bytes.len()`. The compiler does not see that, and would check again.
        let chunk = unsafe { &*bytes.as_ptr().add(at).cast::<[u8; CHUNK_SIZE]>() };
        match others(class, chunk) {
            0 => at += CHUNK_SIZE,
            others => return ControlFlow::Break((at, Stops(others))),
        }
    }
    ControlFlow::Continue(at)
}

/// A bit for each byte of `chunk` that is not in `class`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn others(class: &ByteClass, chunk: &[u8; CHUNK_SIZE]) -> u32 {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one load needs no alignment
    // and reads exactly the sixteen bytes of `chunk`.
    let listed = unsafe {
        let vector = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut listed = _mm_setzero_si128();
        for &(low, high) in class.ranges {
            let within = if low == high {
                _mm_cmpeq_epi8(vector, _mm_set1_epi8(low as i8))
            } else if high - low == u8::MAX {
                _mm_set1_epi8(-1)
            } else {
                // SSE2 compares only signed bytes, so the range is moved up to end at 127.
                let moved = _mm_add_epi8(vector, _mm_set1_epi8(127u8.wrapping_sub(high) as i8));
                _mm_cmpgt_epi8(moved, _mm_set1_epi8(126u8.wrapping_sub(high - low) as i8))
            };
            listed = _mm_or_si128(listed, within);
        }
        _mm_movemask_epi8(listed) as u32
    };
    if class.negated { listed } else { listed ^ 0xFFFF }
}
