//! Tokens from the user's own lexer.

use core::marker::PhantomData;
use core::ops::Range;

use crate::descent::parser::{Parser, Source};
use crate::token::{INVALID, Kind, Lexeme};

/// A token with its kind, or the lexer's error if that says anything; and the span.
pub(crate) type Classified<T, E> = (Result<(Kind, T), Option<E>>, Range<usize>);

/// The tokens of an `extern` lexer.
///
/// The iterator is a trait object so that the rules are compiled once, whatever callers pass.
pub struct External<'tokens, T, E> {
    tokens: &'tokens mut dyn Iterator<Item = Classified<T, E>>,
    current: Option<T>,
    error: Option<E>,
    /// Spans cannot tell tokens apart: an indent and a dedent may both be empty.
    count: usize,
}

impl<'tokens, T, E> External<'tokens, T, E> {
    /// Reads `tokens`, and never again after they end.
    pub fn new(tokens: &'tokens mut dyn Iterator<Item = Classified<T, E>>) -> Self {
        Self { tokens, current: None, error: None, count: 0 }
    }

    /// Gives each of the caller's tokens its kind, and converts the lexer's errors.
    pub fn classify<L: LexerError<E, How, FROM_UNIT>, How, const FROM_UNIT: bool>(
        tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
        kind_of: impl Fn(&T) -> Kind,
    ) -> impl Iterator<Item = Classified<T, E>> {
        tokens.into_iter().map(move |(token, span)| {
            (token.map(|token| (kind_of(&token), token)).map_err(L::convert), span)
        })
    }
}

impl<T, E> Source<E> for External<'_, T, E> {
    fn first(&mut self) -> Lexeme {
        let mut token = Lexeme { kind: INVALID, start: 0, end: 0 };
        self.advance(&mut token);
        token
    }

    fn advance(&mut self, token: &mut Lexeme) {
        self.count += 1;
        let Some((next, Range { start, end })) = self.tokens.next() else {
            *token = Lexeme::end_after(token.end);
            return;
        };
        let kind = match next {
            Ok((kind, value)) => {
                self.current = Some(value);
                self.error = None;
                kind
            }
            Err(error) => {
                self.error = error;
                INVALID
            }
        };
        *token = Lexeme { kind, start, end };
    }

    #[inline]
    fn stamp(&self, _: &Lexeme) -> usize {
        self.count
    }

    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    fn take_error(&mut self) -> Option<E> {
        self.error.take()
    }
}

impl<T, E, const ROWS: usize, const LISTS: usize> Parser<External<'_, T, E>, E, ROWS, LISTS> {
    /// Takes the current token, to move its data out.
    #[inline]
    pub fn take(&mut self) -> Option<T> {
        self.source.current.take()
    }
}

/// What an `extern` lexer may fail with, when the grammar's error type is `E`.
///
/// Anything that `?` converts into `E` reaches the caller as [`Action`](crate::ErrorKind::Action).
/// `()`, the default error of logos, is [`InvalidToken`](crate::ErrorKind::InvalidToken) unless it
/// converts too. The other two parameters are inferred; they keep these cases apart. Implement
/// `From`, and never this trait, whose hidden parts may change.
#[diagnostic::on_unimplemented(
    message = "the lexer's error `{Self}` does not convert into the grammar's error `{E}`",
    note = "implement `From<{Self}>` for the grammar's `type Error`, or `Error` for `{Self}` if it has none"
)]
pub trait LexerError<E, How, const FROM_UNIT: bool> {
    #[doc(hidden)]
    fn convert(self) -> Option<E>;
}

/// Marks errors that `?` converts.
pub enum Converted {}

/// Marks `()`, which says nothing.
pub enum Silent {}

#[diagnostic::do_not_recommend]
impl<L, E: From<L>, const FROM_UNIT: bool> LexerError<E, Converted, FROM_UNIT> for L {
    fn convert(self) -> Option<E> {
        Some(self.into())
    }
}

#[diagnostic::do_not_recommend]
impl<E> LexerError<E, Silent, false> for () {
    fn convert(self) -> Option<E> {
        None
    }
}

/// `UnitProbe::<E>::FROM_UNIT` says whether `()` converts into `E`: an inherent constant, where
/// it applies, is chosen before a trait's.
pub struct UnitProbe<E>(PhantomData<E>);

impl<E: From<()>> UnitProbe<E> {
    /// It does.
    pub const FROM_UNIT: bool = true;
}

/// The other half of [`UnitProbe`].
pub trait NotFromUnit {
    /// It does not.
    const FROM_UNIT: bool = false;
}

impl<E> NotFromUnit for UnitProbe<E> {}
