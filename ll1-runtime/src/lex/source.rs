//! Every token of an input, skipped and broken ones too, for the [machine](crate::machine).
//!
//! A source is a trait object, so that little is compiled for each grammar.

use alloc::vec::Vec;

use crate::token::{Kind, Lexeme};

/// A token, skipped text, text that is neither, or the end.
#[derive(Clone, Copy, Debug)]
pub struct RawToken {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) kind: Kind,
    /// Whether recovery has dropped it.
    pub(crate) is_stray: bool,
}

/// Where tokens come from.
pub trait TokenSource {
    /// Appends tokens through the next token, or the end. It is not called again after [`END`].
    fn fill(&mut self, tokens: &mut Vec<RawToken>);

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize> {
        None
    }
}

/// A source that can word the errors in its input.
pub trait ErrorSource<'input, E>: TokenSource {
    /// `str`, `[u8]`, or `()` for an `extern` lexer.
    type Text: ?Sized;

    /// The input.
    fn text(&self) -> &'input Self::Text;
    /// The input, if it is text.
    fn bytes(&self) -> Option<&'input [u8]>;
    /// The token that the typed parser would stop at, and the lexer's own error there.
    /// Faults come in order.
    fn offender(&mut self, token: RawToken, ordinal: usize) -> (Lexeme, Option<E>);
}

impl RawToken {
    #[inline]
    pub(crate) fn new(kind: Kind, start: usize, end: usize) -> Self {
        Self { start, end, kind, is_stray: false }
    }

    #[inline]
    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.start, end: self.end }
    }
}
