//! Tests sixteen bytes at once in branch-free Rust, which compilers vectorise.

use super::{ByteClass, CHUNK_SIZE};

/// A mask of the bytes of a chunk that are outside the class, eight bits each. It is never zero.
#[derive(Clone, Copy)]
pub(super) struct Stops(u128);

impl Stops {
    pub const NAME: &str = "portable";

    /// `None` if all of `chunk` is in `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(class: &ByteClass, chunk: &[u8; CHUNK_SIZE]) -> Option<Self> {
        let mut listed = [0; CHUNK_SIZE];
        for &(low, high) in class.ranges {
            for offset in 0..CHUNK_SIZE {
                listed[offset] |=
                    u8::from(chunk[offset].wrapping_sub(low) <= high - low).wrapping_neg();
            }
        }
        let listed = u128::from_le_bytes(listed);
        let others = if class.negated { listed } else { !listed };
        if others == 0 { None } else { Some(Self(others)) }
    }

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
