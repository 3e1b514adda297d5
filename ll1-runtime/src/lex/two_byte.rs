//! Branch-free lookup of *short tokens*: those of one or two bytes that the next two bytes
//! determine.
//!
//! Where any of many operators can come, the branch on the token is unpredictable. The parser must
//! take that branch once. If the lexer branched too, each misprediction would be paid for twice.

use crate::token::Kind;

/// The lookup table of short tokens, as bit sets indexed by kind. For any two bytes, `by_first` and
/// `by_second` have at most one token in common.
#[derive(Debug)]
pub struct ShortTokens {
    /// The tokens that start with each byte.
    pub by_first: [u64; 256],
    /// For each byte, the two-byte tokens that end with it and the one-byte tokens that it cannot
    /// extend.
    pub by_second: [u64; 256],
    /// The tokens of two bytes.
    pub long: u64,
}

impl ShortTokens {
    pub(crate) const NONE: &Self = &Self { by_first: [0; 256], by_second: [0; 256], long: 0 };

    /// The kind and the end of the token at `start`, if it is one of these.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
        let (&first, &second) = (bytes.get(start)?, bytes.get(start + 1)?);
        let found = self.by_first[usize::from(first)] & self.by_second[usize::from(second)];
        let end = start + 1 + usize::from(found & self.long != 0);
        (found != 0).then_some((found.trailing_zeros() as Kind, end))
    }
}
