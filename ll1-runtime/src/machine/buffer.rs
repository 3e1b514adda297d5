//! The tokens that have been read and are still needed.

use alloc::vec::Vec;

use crate::error::{Error, Locator};
use crate::lex::source::{ErrorSource, RawToken, TokenSource};
use crate::token::{SKIPPED, Vocabulary};

/// A token that the machine refused.
pub(crate) struct Fault {
    pub token: RawToken,
    /// How many tokens come before it.
    pub ordinal: usize,
    pub expected: Vec<&'static str>,
}

/// A window on a source.
pub(crate) struct TokenBuffer<'source, S: ?Sized> {
    pub source: &'source mut S,
    /// How many bytes the input has, or `usize::MAX` if it is not text.
    pub length: usize,
    pub tokens: Vec<RawToken>,
    /// The first token that is still needed.
    pub kept: usize,
    /// The first token that has not been parsed, skipped or dropped.
    pub next: usize,
    /// How many tokens have left the window.
    forgotten: usize,
}

impl Fault {
    pub fn into_error<'input, E>(
        self,
        source: &mut impl ErrorSource<'input, E>,
        vocabulary: &Vocabulary,
        locator: &mut Locator<'_>,
    ) -> Error<E> {
        let (token, cause) = source.offender(self.token, self.ordinal);
        Error::syntax(token, self.expected, vocabulary, locator).caused_by(cause)
    }
}

impl<'source, S: TokenSource + ?Sized> TokenBuffer<'source, S> {
    #[inline]
    pub fn new(source: &'source mut S) -> Self {
        let length = source.length().unwrap_or(usize::MAX);
        Self { source, length, tokens: Vec::new(), kept: 0, next: 0, forgotten: 0 }
    }

    /// Whether the current token is the last that has been read, in a text that a sprint can count.
    #[inline]
    pub fn allows_fast_path(&self) -> bool {
        self.next + 1 == self.tokens.len() && self.length < u32::MAX as usize
    }

    /// Moves `next` to a token that is not skipped, and returns that.
    #[inline(always)]
    pub fn peek(&mut self) -> RawToken {
        loop {
            match self.tokens.get(self.next) {
                Some(token) if token.kind == SKIPPED => self.next += 1,
                Some(&token) => return token,
                None => self.slide(),
            }
        }
    }

    /// The index of the first token after the one at `index`, which is not the end.
    #[inline]
    pub fn token_after(&mut self, mut index: usize) -> usize {
        loop {
            index += 1;
            if index == self.tokens.len() {
                self.source.fill(&mut self.tokens);
            }
            if self.tokens[index].kind != SKIPPED {
                return index;
            }
        }
    }

    /// Puts back `tokens`, which came just before those that are still needed.
    #[inline]
    pub fn unread(&mut self, mut tokens: Vec<RawToken>) {
        self.forgotten = self.forgotten + self.kept - tokens.len();
        self.next =
            tokens.iter().take_while(|token| token.is_stray || token.kind == SKIPPED).count();
        tokens.extend_from_slice(&self.tokens[self.kept..]);
        (self.tokens, self.kept) = (tokens, 0);
    }

    /// A fault at the token that [`peek`](Self::peek) gave.
    #[inline]
    pub fn fault(&self, expected: Vec<&'static str>) -> Fault {
        Fault { token: self.tokens[self.next], ordinal: self.forgotten + self.next, expected }
    }

    #[inline]
    fn slide(&mut self) {
        if self.kept > 0 {
            self.tokens.copy_within(self.kept.., 0);
            self.next -= self.kept;
            self.tokens.truncate(self.next);
            self.forgotten += core::mem::take(&mut self.kept);
        }
        self.source.fill(&mut self.tokens);
    }
}
