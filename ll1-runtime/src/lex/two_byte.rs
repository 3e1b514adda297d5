//! Tokens that the next two bytes settle, found without a branch.
//!
//! Where any of many operators can come, the processor cannot guess which. The parser must branch
//! on it once; a lexer that did so too would pay for the wrong guess twice.

use crate::token::Kind;

/// Sets of tokens, with a bit for each kind. No two tokens are in the sets of both of two bytes.
#[derive(Debug)]
pub struct ShortTokens {
    /// The tokens that start with each byte.
    pub by_first: [u64; 256],
    /// The tokens of two bytes that end with each byte, and those of one that stop before it.
    pub by_second: [u64; 256],
    /// The tokens of two bytes.
    pub long: u64,
}

impl ShortTokens {
    pub(crate) const NONE: &Self = &Self { by_first: [0; 256], by_second: [0; 256], long: 0 };

    /// The kind and the end of the token at `start`, if it is one of these.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
        let (&first, &second) = (bytes.get(start)?, bytes.get(start + 1)?);
        let found = self.by_first[usize::from(first)] & self.by_second[usize::from(second)];
        let end = start + 1 + usize::from(found & self.long != 0);
        (found != 0).then_some((found.trailing_zeros() as Kind, end))
    }
}
