//! Which tokens can start with each byte. Most tokens of a text have no contextual rival, and this
//! tells so without a scan.

use crate::token::Kind;

/// The tokens by their first byte. Each set has the layout of one set of a context.
#[derive(Debug)]
pub struct FirstBytes {
    /// The class of each byte. The bytes of a class start the same tokens and skips.
    pub classes: &'static [u8; 256],
    /// For each class, the set of tokens that can start with it, concatenated.
    pub tokens: &'static [u64],
    /// For each class, whether a skip can start with it.
    pub skips: &'static [bool],
    /// The set of all contextual tokens.
    pub contextual: &'static [u64],
    /// Those of them that can start with a byte that a skip can start with.
    pub like_skips: &'static [u64],
}

impl FirstBytes {
    /// Whether `set` has any contextual token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_contextual(&self, set: &[u64]) -> bool {
        any(set.iter().zip(self.contextual).map(|(set, contextual)| set & contextual))
    }

    /// Whether a contextual token of `set` can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_contextual(&self, set: &[u64], byte: u8) -> bool {
        any(self.starting(set, byte).zip(self.contextual).map(|(set, contextual)| set & contextual))
    }

    /// The same for the byte `at`, which starts a skip. Most sets settle it without that byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn contests_skip(&self, set: &[u64], bytes: &[u8], at: usize) -> bool {
        any(set.iter().zip(self.like_skips).map(|(set, like_skips)| set & like_skips))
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
        let mut words = self.starting(set, byte).zip(self.contextual).enumerate();
        let (mut index, mut rest) = (0, 0_u64);
        core::iter::from_fn(move || {
            while rest == 0 {
                (index, rest) = words.next().map(|(index, (set, own))| (index, set & own))?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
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

/// Whether a set has a member. It takes one branch, however many words there are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn any(words: impl Iterator<Item = u64>) -> bool {
    words.fold(0, |all, word| all | word) != 0
}
