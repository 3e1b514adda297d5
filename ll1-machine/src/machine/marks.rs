//! A set of tokens for each frame, and the search for the topmost frame that has some token.
//!
//! Beside its own set, frame `n`, counted from 1, keeps the union over the `n & -n` frames that end
//! with it, as in a Fenwick tree. So a search leaps over deep stacks, and a pop spoils nothing below.

use alloc::vec::Vec;

pub(super) struct Marks {
    /// How many words one set takes.
    width: usize,
    words: Vec<Word>,
}

#[derive(Clone, Copy)]
struct Word {
    own: u32,
    union: u32,
}

impl Marks {
    pub fn new(columns: usize) -> Self {
        Self { width: columns.div_ceil(32), words: Vec::new() }
    }

    pub fn truncate(&mut self, frames: usize) {
        self.words.truncate(frames * self.width);
    }

    /// Adds a frame with no marks.
    pub fn push(&mut self) {
        let (width, start) = (self.width, self.words.len());
        let parts = (start / width + 1).trailing_zeros();
        for index in start..start + width {
            let unions = (0..parts).map(|part| self.words[index - (width << part)].union);
            self.words.push(Word { own: 0, union: unions.fold(0, |all, union| all | union) });
        }
    }

    /// Marks a token in the top frame.
    pub fn mark(&mut self, column: usize) {
        let index = self.words.len() - self.width + column / 32;
        self.words[index].own |= 1 << (column % 32);
        self.words[index].union |= 1 << (column % 32);
    }

    /// Marks every token in the top frame.
    pub fn mark_all(&mut self) {
        let start = self.words.len() - self.width;
        self.words[start..].fill(Word { own: u32::MAX, union: u32::MAX });
    }

    /// The index of the topmost frame below `depth` in which `column` is marked.
    #[inline]
    pub fn find(&self, mut depth: usize, column: usize) -> Option<usize> {
        let bit = 1 << (column % 32);
        loop {
            let top = depth.checked_sub(1)?;
            let Word { own, union } = self.words[top * self.width + column / 32];
            if own & bit != 0 {
                return Some(top);
            }
            depth = if union & bit != 0 { top } else { depth & top };
        }
    }
}
