//! Where a token is read.

use crate::token::Kind;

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
    /// Recovery has inserted a newline token in the middle of the line. Without `indent`: it has dropped a line's first token.
    Ended,
}

/// The number that a source has given to an indented block. The default is the whole input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block(pub usize);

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
