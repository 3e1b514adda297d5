//! How much room to make for the items of a repetition.

use alloc::vec::Vec;

/// What one repetition of the grammar has shown of its length so far.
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
    /// Lists that are open inside one another may all guess wrong, so a guess is kept small.
    const MOST: usize = 64;

    #[inline]
    pub fn guess(self, item_size: usize) -> usize {
        match self.repeated {
            _ if item_size > 1024 => 1,
            true => self.last.into(),
            // As `Vec` itself would start.
            false => 4,
        }
    }

    #[inline]
    pub fn learn(&mut self, length: usize) {
        let last = length.min(Self::MOST) as u8;
        *self = Self { last, repeated: last == self.last };
    }
}

/// `Vec::push` with the growing in a call of its own. An item then goes straight to its place,
/// and not by way of a copy on the stack that is dropped should the growing panic.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(items: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grow_and_push<T>(items: &mut Vec<T>, item: T) {
        items.push(item);
    }
    if items.len() == items.capacity() { grow_and_push(items, item) } else { items.push(item) }
}
