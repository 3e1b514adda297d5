//! A bit set for each frame, and the search for the topmost frame whose set has some member.
//!
//! Beside its own set, frame `n`, counted from 1, keeps the union over the `n & -n` frames that end
//! with it, as in a Fenwick tree. So a search leaps over deep stacks, and a pop spoils nothing below.

use alloc::vec::Vec;

use ll1_runtime::token_set::bits;

pub(super) struct Marks {
    /// How many words one set takes.
    width: usize,
    /// For each frame, its own set and then its union.
    words: Vec<u64>,
}

impl Marks {
    /// No frames yet. A set will have members below `members`.
    pub fn new(members: usize) -> Self {
        Self { width: members.div_ceil(64), words: Vec::new() }
    }

    pub fn truncate(&mut self, frames: usize) {
        self.words.truncate(2 * frames * self.width);
    }

    /// Adds a frame with an empty set.
    pub fn push(&mut self) {
        let (width, start) = (self.width, self.words.len());
        self.words.resize(start + 2 * width, 0);
        let (below, union) = self.words.split_at_mut(start + width);
        for part in 0..(start / (2 * width) + 1).trailing_zeros() {
            bits::union_with(union, &below[start + width - ((2 * width) << part)..]);
        }
    }

    /// Adds `member` to the set of the top frame.
    pub fn mark(&mut self, member: usize) {
        let union = self.words.len() - self.width;
        for start in [union - self.width, union] {
            bits::insert(&mut self.words, 64 * start + member);
        }
    }

    /// The index of the topmost frame below `depth` whose set has any of `members`.
    #[inline]
    pub fn find<const N: usize>(&self, mut depth: usize, members: [usize; N]) -> Option<usize> {
        let has_any = |set| members.iter().any(|&member| bits::contains(set, member));
        loop {
            let top = depth.checked_sub(1)?;
            let (own, union) = self.words[2 * top * self.width..].split_at(self.width);
            if has_any(own) {
                return Some(top);
            }
            depth = if has_any(union) { top } else { depth & top };
        }
    }
}
