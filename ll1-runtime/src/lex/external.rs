//! Tokens from the user's own lexer.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use super::source::{Cursor, ErrorSource, RawToken, TokenSource};
use crate::table::Context;
use crate::token::{END, INVALID, Kind};

/// A token with its kind, or the lexer's error (`None` for `()`), and the span.
pub(crate) type Classified<T, E> = (Result<(Kind, T), Option<E>>, Range<usize>);

/// Gives each of the caller's tokens its kind, and converts the lexer's errors into `E`.
pub fn classify<E, T, L: LexerError<E, How, FROM_UNIT>, How, const FROM_UNIT: bool>(
    tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
    kind_of: impl Fn(&T) -> Kind,
) -> impl Iterator<Item = Classified<T, E>> {
    tokens.into_iter().map(move |(token, span)| {
        (token.map(|token| (kind_of(&token), token)).map_err(L::convert), span)
    })
}

/// The tokens of an `extern` lexer.
pub struct ExternalSource<I, E> {
    tokens: I,
    count: usize,
    /// Where the last token ended.
    end: usize,
    /// The lexer's errors, with their ordinals.
    errors: alloc::collections::VecDeque<(usize, E)>,
}

impl<I, E> ExternalSource<I, E> {
    /// Reads `tokens`, and never again after they end.
    pub fn new(tokens: I) -> Self {
        Self { tokens, count: 0, end: 0, errors: Default::default() }
    }
}

impl<T, E, I: Iterator<Item = Classified<T, E>>> TokenSource for ExternalSource<I, E> {
    fn read(&mut self, _: &mut Cursor, _: Context<'_>, tokens: &mut Vec<RawToken>) {
        let Some((token, span)) = self.tokens.next() else {
            return tokens.push(RawToken::listed(self.count, END, self.end, self.end));
        };
        let kind = token.map(|(kind, _)| kind).unwrap_or_else(|error| {
            self.errors.extend(error.map(|error| (self.count, error)));
            INVALID
        });
        self.count += 1;
        self.end = span.end;
        tokens.push(RawToken::listed(self.count - 1, kind, span.start, span.end));
    }
}

impl<'input, T, E, I: Iterator<Item = Classified<T, E>>> ErrorSource<'input, E>
    for ExternalSource<I, E>
{
    type Text = ();

    fn text(&self) -> &'input () {
        &()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        None
    }

    fn cause(&mut self, token: RawToken) -> Option<E> {
        let mut cause = None;
        while self.errors.front().is_some_and(|&(at, _)| at <= token.order as usize) {
            cause = self.errors.pop_front().filter(|&(at, _)| at == token.order as usize);
        }
        cause.map(|(_, error)| error)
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

/// Marks `()`, which carries no information.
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
    /// `()` converts into `E`.
    pub const FROM_UNIT: bool = true;
}

/// The fallback for [`UnitProbe`] when its inherent constant does not apply.
pub trait NotFromUnit {
    /// `()` does not convert into `E`.
    const FROM_UNIT: bool = false;
}

impl<E> NotFromUnit for UnitProbe<E> {}
