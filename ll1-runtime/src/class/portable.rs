//! Sixteen lanes in plain Rust, with no branch inside, which compilers turn into vector code.

use super::{ByteClass, LANES};

/// How many bytes at the start of `chunk` are in `class`, unless all are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn leading_members(class: &ByteClass, chunk: &[u8; LANES]) -> Option<usize> {
    let mut listed = [0; LANES];
    for &(low, high) in class.ranges {
        for lane in 0..LANES {
            listed[lane] |= u8::from(chunk[lane].wrapping_sub(low) <= high - low).wrapping_neg();
        }
    }
    let listed = u128::from_le_bytes(listed);
    let others = if class.negated { listed } else { !listed };
    (others != 0).then(|| others.trailing_zeros() as usize / 8)
}
