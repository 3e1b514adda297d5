//! The token sources of the [machine](crate::machine). They also yield skipped and invalid text.
//!
//! A source is a trait object, so that little is compiled for each grammar.

use alloc::vec::Vec;

use super::indentation::Line;
use crate::table::Context;
use crate::token::{Kind, Lexeme, Terminal};

/// A token, skipped text, text that is neither, or the end.
#[derive(Clone, Copy, Debug)]
pub struct RawToken {
    /// Its first byte.
    pub start: usize,
    /// One past its last byte.
    pub end: usize,
    /// The span that an error at it reports. Recovery may skip more than that.
    pub reported: (usize, usize),
    /// A number that grows from each token of an input to the next.
    pub(crate) order: usize,
    /// What it is.
    pub kind: Kind,
    /// See [`Terminal::is_spaced`].
    pub is_spaced: bool,
    /// Whether recovery has dropped it.
    pub(crate) is_stray: bool,
}

/// A position between two tokens, with all the lexer state needed to resume there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// In a text, the end of the last token. In a list of tokens, the index of the next.
    pub at: usize,
    pub(crate) line: Line,
}

/// Where tokens come from.
pub trait TokenSource {
    /// Appends the skipped text at `cursor` and the next token or the end, and moves `cursor` past them.
    ///
    /// Only the source of a grammar with [`Contexts`](crate::table::Contexts) is asked for any part
    /// of its input twice.
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, tokens: &mut Vec<RawToken>);

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize> {
        None
    }

    /// Moves `cursor` as if a `kind` that the input lacks had been read.
    fn insert(&mut self, _cursor: &mut Cursor, _kind: Kind) {}

    /// Undoes the effect on indentation of a `kind` that was read up to `cursor` and that recovery
    /// drops.
    fn ignore(&mut self, _before: Cursor, _cursor: &mut Cursor, _kind: Kind) {}

    /// Says that more text may follow, so that its end does not end a line or a block.
    fn leave_open(&mut self, _is_open: bool) {}
}

/// A source that can supply the text and the lexer errors for messages.
pub trait ErrorSource<'input, E>: TokenSource {
    /// `str`, `[u8]`, or `()` for an `extern` lexer.
    type Text: ?Sized;

    /// The input.
    fn text(&self) -> &'input Self::Text;
    /// The input, if it is text.
    fn bytes(&self) -> Option<&'input [u8]>;
    /// The lexer's own error at `token`, if it has one. It is asked for tokens in their order.
    fn cause(&mut self, _token: RawToken) -> Option<E> {
        None
    }
}

/// Tokens that can be read from any point, as often as is needed to look ahead.
pub trait Rereadable {
    /// The token or the end that follows `cursor`, which moves past it.
    fn look(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken;

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize>;
}

impl RawToken {
    /// A token of a text.
    #[inline]
    pub fn new(kind: Kind, start: usize, end: usize) -> Self {
        // Even numbers are kept for the empty tokens of `indent`, which precede a token at the same
        // offset.
        let order = start.wrapping_mul(2) | 1;
        Self { start, end, reported: (start, end), order, kind, is_spaced: false, is_stray: false }
    }

    /// The token at `index` in a list of tokens.
    #[inline]
    pub fn listed(index: usize, kind: Kind, start: usize, end: usize) -> Self {
        Self { order: index, ..Self::new(kind, start, end) }
    }

    #[inline]
    pub(crate) fn terminal(self) -> Terminal {
        Terminal { kind: self.kind, is_spaced: self.is_spaced }
    }

    /// The token as an error shows it.
    #[inline]
    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.reported.0, end: self.reported.1 }
    }
}

impl Cursor {
    /// A point in an input without `indent`.
    #[inline]
    pub(crate) fn at(at: usize) -> Self {
        Self { at, ..Self::default() }
    }
}
