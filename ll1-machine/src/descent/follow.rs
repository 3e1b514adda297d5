//! What can come next in a typed parser with contexts: the set that rule functions pass down their calls.

/// How many words make a [`Follow`] too wide to keep in registers.
const MIN_WIDE: usize = 4;

/// A context (the tokens that can come next) as a bit set.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub struct Follow<const WIDTH: usize>(pub [u64; WIDTH]);

impl<const WIDTH: usize> Follow<WIDTH> {
    /// The union of the two sets.
    #[inline]
    #[must_use]
    pub fn or(&self, other: &Self) -> Self {
        if WIDTH < MIN_WIDE { self.union(other) } else { self.wide_union(other) }
    }

    /// Out of line it is a few vector operations. Inlined, it takes a register for each word.
    #[inline(never)]
    fn wide_union(&self, other: &Self) -> Self {
        self.union(other)
    }

    #[inline]
    fn union(&self, other: &Self) -> Self {
        Self(core::array::from_fn(|index| self.0[index] | other.0[index]))
    }

    /// The intersection of the two sets.
    #[inline]
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        Self(core::array::from_fn(|index| self.0[index] & other.0[index]))
    }
}
