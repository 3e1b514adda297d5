//! Contexts. A *context* is the exact set of tokens that can come next, in a grammar whose lexing
//! depends on it.
//!
//! The set after a token or a call is what the rest of its rule can start with and, if that rest can
//! be empty, the set after the rule. So a parser carries one set down its calls, and no merging of
//! contexts lets a distant rule change the answer.

use alloc::vec::Vec;

use ll1_runtime::lex::cursor::Context;
use ll1_runtime::token::Kind;
use ll1_runtime::token_set::bits;

use super::Address;

/// How to get the context after each instruction from that after its rule.
#[derive(Debug)]
pub struct Contexts<'table> {
    /// How many tokens the grammar has. That is also the bit of the end of the input.
    pub tokens: usize,
    /// Whether a context has a second set, of the tokens that can come after skipped text.
    pub has_no_skip: bool,
    /// The distinct contexts and masks as bit sets, concatenated. The first is empty.
    pub words: &'table [u64],
    /// A [`Site`] for each address.
    pub sites: &'table [u8],
}

/// A place in the code, just after a token or a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    /// The index in [`Contexts::words`] of what can come there within the rule.
    pub first: u32,
    /// The index of a mask: the tokens that carry over to this site from the context after the
    /// rule.
    pub keep: u32,
    /// Whether the rule has `#[no_skip]`.
    pub is_no_skip: bool,
}

impl Contexts<'_> {
    /// How many words a set takes in a grammar with so many tokens.
    pub const fn set_width(tokens: usize) -> usize {
        tokens / 64 + 1
    }

    /// How many words a context takes.
    #[inline]
    pub fn width(&self) -> usize {
        Self::set_width(self.tokens) << usize::from(self.has_no_skip)
    }

    #[inline]
    pub(crate) fn site(&self, at: Address) -> Site {
        let record = u64::from_le_bytes(self.sites.as_chunks().0[at as usize]);
        Site {
            first: record as u32,
            keep: (record << 1 >> 33) as u32,
            is_no_skip: record >> 63 == 1,
        }
    }

    /// Turns the context after a rule into that at the address `at` in it.
    #[inline]
    pub(crate) fn enter(&self, at: Address, context: &mut [u64]) {
        let Site { first, keep, .. } = self.site(at);
        let [first, keep] =
            [first, keep].map(|index| &self.words[index as usize * context.len()..]);
        for ((word, first), keep) in context.iter_mut().zip(first).zip(keep) {
            *word = *word & keep | first;
        }
    }

    /// `words` as a context of this grammar.
    #[inline]
    pub fn view<'words>(&self, words: &'words [u64]) -> Context<'words> {
        let width = Self::set_width(self.tokens);
        Context {
            touching: &words[..width],
            spaced: &words[words.len() - width..],
            end: self.tokens,
        }
    }

    /// The words of a context in which text may be skipped, and only `kind` or the end can come.
    pub fn only(&self, kind: Kind) -> Vec<u64> {
        let mut set = alloc::vec![0; Self::set_width(self.tokens)];
        bits::insert(&mut set, usize::from(kind).min(self.tokens));
        bits::insert(&mut set, self.tokens);
        set.repeat(1 + usize::from(self.has_no_skip))
    }
}

impl Site {
    /// Its record in [`Contexts::sites`].
    pub fn to_bytes(self) -> [u8; 8] {
        (u64::from(self.first) | u64::from(self.keep) << 32 | u64::from(self.is_no_skip) << 63)
            .to_le_bytes()
    }
}
