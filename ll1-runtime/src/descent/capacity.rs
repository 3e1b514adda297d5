//! How much room to make for the items of a repetition.

use alloc::vec::Vec;

/// Predicts the length of one repetition of the grammar from its earlier matches.
///
/// Data is often regular: rows have the same number of fields, and points two coordinates. Once a
/// length repeats, making just that much room saves both regrowing and waste.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    last: u8,
    repeated: bool,
}

impl Capacity {
    pub const UNKNOWN: Self = Self { last: 0, repeated: false };
    /// The largest guess. It is small because nested lists may all guess wrong at once.
    const MOST: usize = 64;

    #[inline]
    pub fn guess(self, item_size: usize) -> usize {
        match self.repeated {
            _ if item_size > 1024 => 1,
            true => self.last.into(),
            // The first capacity that `Vec` itself would choose.
            false => 4,
        }
    }

    #[inline]
    pub fn learn(&mut self, length: usize) {
        let last = length.min(Self::MOST) as u8;
        *self = Self { last, repeated: last == self.last };
    }
}

/// `Vec::push` with reallocation moved out of line. The item is then written straight to its slot,
/// without the stack copy that would be needed to drop it if reallocation panicked.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(items: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grow_and_push<T>(items: &mut Vec<T>, item: T) {
        items.push(item);
    }
    if items.len() == items.capacity() { grow_and_push(items, item) } else { items.push(item) }
}
