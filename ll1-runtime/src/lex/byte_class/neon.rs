//! Tests sixteen bytes at once with NEON.

#![allow(unsafe_code)]

use core::arch::aarch64::{
    vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

use super::{ByteClass, CHUNK_SIZE};

/// A mask of the bytes of a chunk that are outside the class, four bits each. It is never zero.
#[derive(Clone, Copy)]
pub(super) struct Stops(u64);

impl Stops {
    pub const NAME: &str = "NEON";

    /// `None` if all of `chunk` is in `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(class: &ByteClass, chunk: &[u8; CHUNK_SIZE]) -> Option<Self> {
        // SAFETY: this module is compiled only where NEON is enabled. The one load needs no
        // alignment and reads exactly the sixteen bytes of `chunk`.
        let listed = unsafe {
            let vector = vld1q_u8(chunk.as_ptr());
            let mut listed = vdupq_n_u8(0);
            for &(low, high) in class.ranges {
                let within = if low == high {
                    vceqq_u8(vector, vdupq_n_u8(low))
                } else {
                    vcleq_u8(vsubq_u8(vector, vdupq_n_u8(low)), vdupq_n_u8(high - low))
                };
                listed = vorrq_u8(listed, within);
            }
            // NEON cannot gather one bit from each byte. A narrowing shift of each pair keeps four.
            let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(listed));
            vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
        };
        let others = if class.negated { listed } else { !listed };
        if others == 0 { None } else { Some(Self(others)) }
    }

    #[inline]
    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize / 4
    }

    /// Whether [`first`](Self::first) is `offset`. It is written so that the compiler cannot
    /// replace the predicted `offset` with the computed one.
    #[inline]
    pub fn start_at(self, offset: usize) -> bool {
        self.0 << (63 - 4 * offset) == 1 << 63
    }
}
