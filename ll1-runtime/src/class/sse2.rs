//! Sixteen lanes in SSE2. This is the only `unsafe` code of the project.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use super::{ByteClass, LANES};

/// How many bytes at the start of `chunk` are in `class`, unless all are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn leading_members(class: &ByteClass, chunk: &[u8; LANES]) -> Option<usize> {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one load needs no alignment
    // and reads exactly the sixteen bytes of `chunk`.
    let listed = unsafe {
        let lanes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut listed = _mm_setzero_si128();
        for &(low, high) in class.ranges {
            let within = if low == high {
                _mm_cmpeq_epi8(lanes, _mm_set1_epi8(low as i8))
            } else if high - low == u8::MAX {
                _mm_set1_epi8(-1)
            } else {
                // SSE2 compares only signed bytes, so the range is moved up to end at 127.
                let moved = _mm_add_epi8(lanes, _mm_set1_epi8(127u8.wrapping_sub(high) as i8));
                _mm_cmpgt_epi8(moved, _mm_set1_epi8(126u8.wrapping_sub(high - low) as i8))
            };
            listed = _mm_or_si128(listed, within);
        }
        _mm_movemask_epi8(listed) as u32
    };
    let others = if class.negated { listed } else { listed ^ 0xFFFF };
    (others != 0).then(|| others.trailing_zeros() as usize)
}
