//! Tests sixteen bytes at once with SSE2.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use super::{ByteClass, CHUNK_SIZE};

/// A mask of the bytes of a chunk that are outside the class, one bit each. It is never zero.
#[derive(Clone, Copy)]
pub(super) struct Stops(u32);

impl Stops {
    pub const NAME: &str = "SSE2";

    /// `None` if all of `chunk` is in `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(class: &ByteClass, chunk: &[u8; CHUNK_SIZE]) -> Option<Self> {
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
        let others = if class.negated { listed } else { listed ^ 0xFFFF };
        if others == 0 { None } else { Some(Self(others)) }
    }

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
