//! Which tokens can start with each byte. Most tokens of a text have no contextual rival, and this
//! tells so without a scan.

use ll1_runtime::token::Kind;
use ll1_runtime::token_set::bits::{any, contains, members};

/// The tokens by their first byte. Each set has the layout of one set of a context.
#[derive(Debug)]
pub struct FirstBytes<'table> {
    /// The class of each byte. The bytes of a class start the same tokens and skips.
    pub classes: &'table [u8; 256],
    /// For each class, the set of tokens that can start with it, concatenated.
    pub tokens: &'table [u64],
    /// For each class, whether a skip can start with it.
    pub skips: &'table [bool],
    /// The set of all contextual tokens.
    pub contextual: &'table [u64],
    /// The contextual tokens that can start with a *blank*: a byte that is by itself a match of a skip.
    pub like_blanks: &'table [u64],
    /// For the first and for the second byte of a text, a bit for each contextual token that can have it there.
    /// Tokens may share a bit.
    pub pairs: &'table [[u16; 256]; 2],
}

impl FirstBytes<'_> {
    /// Whether any contextual token may match at `start`. Two bytes rule out most names and comments, with a
    /// branch that is well predicted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn may_be_contested(&self, bytes: &[u8], start: usize) -> bool {
        let (Some(&first), Some(&second)) = (bytes.get(start), bytes.get(start + 1)) else {
            return true;
        };
        self.pairs[0][usize::from(first)] & self.pairs[1][usize::from(second)] != 0
    }

    /// Whether a contextual token of `set` can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_contextual(&self, set: &[u64], byte: u8) -> bool {
        any(self.starting(set, byte).zip(self.contextual).map(|(set, contextual)| set & contextual))
    }

    /// Whether a contextual token of `set` can start with the byte `at`, which is a blank. Most sets
    /// tell that without a look at the byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn contests_blank(&self, set: &[u64], bytes: &[u8], at: usize) -> bool {
        any(set.iter().zip(self.like_blanks).map(|(set, like_blanks)| set & like_blanks))
            && self.starts_contextual(set, bytes[at])
    }

    /// Whether a contextual token of `set` that is none of `others` can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_contextual_but(&self, set: &[u64], byte: u8, others: &[u64]) -> bool {
        let words = self.starting(set, byte).zip(self.contextual).zip(others);
        any(words.map(|((set, contextual), others)| set & contextual & !others))
    }

    /// The contextual tokens of `set` that can start with `byte`.
    #[inline]
    pub(crate) fn rivals(&self, set: &[u64], byte: u8) -> impl Iterator<Item = usize> {
        members(
            self.starting(set, byte).zip(self.contextual).map(|(set, contextual)| set & contextual),
        )
    }

    /// Whether a `kind` can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts(&self, kind: Kind, byte: u8) -> bool {
        contains(self.all_starting(byte), kind)
    }

    /// Whether any token of `set` can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_any(&self, set: &[u64], byte: u8) -> bool {
        any(self.starting(set, byte))
    }

    /// Whether `kind`, and no other token of `set`, can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_only(&self, set: &[u64], byte: u8, kind: Kind) -> bool {
        let own = |index| u64::from(index == usize::from(kind / 64)) << (kind % 64);
        !any(self.starting(set, byte).enumerate().map(|(index, word)| word ^ own(index)))
    }

    /// Whether an ordinary token or a skip can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_ordinary(&self, byte: u8) -> bool {
        let words = self.all_starting(byte).iter().zip(self.contextual);
        self.starts_skip(byte) | any(words.map(|(starting, contextual)| starting & !contextual))
    }

    /// Whether a skip can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_skip(&self, byte: u8) -> bool {
        self.skips[self.class(byte)]
    }

    /// The words of the set of those tokens of `set` that can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn starting(&self, set: &[u64], byte: u8) -> impl Iterator<Item = u64> {
        set.iter().zip(self.all_starting(byte)).map(|(set, starting)| set & starting)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all_starting(&self, byte: u8) -> &[u64] {
        let width = self.contextual.len();
        &self.tokens[self.class(byte) * width..][..width]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class(&self, byte: u8) -> usize {
        self.classes[usize::from(byte)].into()
    }
}
