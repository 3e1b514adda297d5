//! Where a token is read, and what can come there.

use crate::token::{END, Kind};
use crate::token_set::bits;

/// A position between two tokens, with all the lexer state needed to resume there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// In a text, the end of the last token. In a list of tokens, the index of the next.
    pub at: usize,
    /// The state of `indent`.
    pub line: Line,
}

/// What `indent` knows at a [`Cursor`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// How far the line has been read.
    pub phase: Phase,
    /// How many of the brackets that `indent` lists are open.
    pub brackets: usize,
    /// The innermost open block.
    pub block: Block,
}

/// How far a line has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum Phase {
    /// The line has no token yet, and its depth has not been compared with that of the block.
    #[default]
    Start,
    /// Blocks are being closed down to `block`, for the token at `offset`.
    Leaving { block: Block, offset: usize },
    /// The line has no token yet, but has opened or closed its blocks, for the text at `offset`.
    Measured { offset: usize },
    /// The line has a token, so its end is a token too.
    HasToken,
    /// Recovery has inserted a newline token in the middle of the line.
    Ended,
}

/// The number that a source has given to an indented block. The default is the whole input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block(pub usize);

/// The tokens that can come at one point of an input, as [`bits`].
#[derive(Clone, Copy, Debug)]
pub struct Context<'words> {
    /// The tokens that can come straight after the last one.
    pub touching: &'words [u64],
    /// The tokens that can come after skipped text. Without `#[no_skip]`, it is the same slice.
    pub spaced: &'words [u64],
    /// The column of the end of the input.
    pub end: usize,
}

impl Cursor {
    /// A point in an input without `indent`.
    #[inline]
    pub fn at(at: usize) -> Self {
        Self { at, ..Self::default() }
    }
}

impl Line {
    /// Counts `kind` if it is one of `brackets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count_bracket(&mut self, kind: Kind, brackets: &[[Kind; 2]]) {
        for &[opener, closer] in brackets {
            if kind == opener {
                return self.brackets += 1;
            } else if kind == closer {
                return self.brackets = self.brackets.saturating_sub(1);
            }
        }
    }
}

impl<'words> Context<'words> {
    /// For a grammar whose tokens do not depend on their place.
    pub const NONE: Self = Self { touching: &[], spaced: &[], end: 0 };

    /// The context whose one or two sets are `words`, in a grammar whose end has the column `end`.
    #[inline]
    pub fn new(words: &'words [u64], end: usize) -> Self {
        let width = Self::set_width(end);
        Self { touching: &words[..width], spaced: &words[words.len() - width..], end }
    }

    /// How many words a set takes in a grammar whose end has the column `end`.
    pub const fn set_width(end: usize) -> usize {
        end / 64 + 1
    }

    /// The tokens that can come after skipped text if `is_spaced`, or else all.
    #[inline]
    pub fn set(&self, is_spaced: bool) -> &[u64] {
        if is_spaced { self.spaced } else { self.touching }
    }

    /// Whether `kind` can come: after skipped text if `is_spaced`, or else directly after the last
    /// token.
    #[inline]
    pub fn allows(&self, kind: Kind, is_spaced: bool) -> bool {
        let column = if kind == END { self.end } else { kind.into() };
        bits::contains(self.set(is_spaced), column)
    }

    /// Whether the grammar has `#[no_skip]` rules.
    #[inline]
    pub fn minds_spacing(&self) -> bool {
        !core::ptr::eq(self.touching, self.spaced) && !self.spaced.is_empty()
    }

    /// Whether anything can come after skipped text.
    #[inline]
    pub fn allows_skipping(&self) -> bool {
        !self.minds_spacing() || bits::any(self.spaced.iter().copied())
    }
}
