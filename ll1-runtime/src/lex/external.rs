//! Tokens from the user's own lexer.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::context::Context;
use super::cursor::Cursor;
use super::lexer_error::LexerError;
use super::source::{RawToken, Read, Skipped, TokenSource};
use crate::error::{Error, ErrorKind};
use crate::token::{END, INVALID, Kind, Lexeme};

/// A token with its kind, or the lexer's error (`None` for `()`), and the span.
pub type Classified<T, E> = (Result<(Kind, T), Option<E>>, Range<usize>);

/// Gives each of the caller's tokens its kind, and converts the lexer's errors into `E`.
pub fn classify<E, T, L: LexerError<E, How, FROM_UNIT>, How, const FROM_UNIT: bool>(
    tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
    kind_of: impl Fn(&T) -> Kind,
) -> impl Iterator<Item = Classified<T, E>> {
    tokens.into_iter().map(move |(token, span)| {
        (token.map(|token| (kind_of(&token), token)).map_err(L::convert), span)
    })
}

/// The tokens of an `extern` lexer. Without `REREADS` they can only be read once, in order. With it,
/// the kinds of those that have been passed are kept, and later ones are queued.
///
/// The iterator is a trait object so that the rules are compiled once, whatever callers pass.
pub struct External<'tokens, T, E, const REREADS: bool = false> {
    /// The lexer, until it has ended.
    tokens: Option<&'tokens mut dyn Iterator<Item = Classified<T, E>>>,
    /// How many tokens have been passed, the current one too. Spans cannot tell tokens apart: an
    /// indent and a dedent may both be empty.
    count: usize,
    kinds: Vec<Kind>,
    /// The span of the current token.
    span: Range<usize>,
    /// The lexer's own value for the current token.
    pub(crate) value: Option<T>,
    /// The later tokens that have been pulled from the lexer.
    ahead: VecDeque<(Lexeme, Option<T>)>,
    /// The lexer's errors (`None` for `()`), each with the index of its token.
    errors: VecDeque<(usize, Option<E>)>,
}

impl<'tokens, T, E, const REREADS: bool> External<'tokens, T, E, REREADS> {
    /// Reads `tokens`, and never again after they end.
    pub fn new(tokens: &'tokens mut dyn Iterator<Item = Classified<T, E>>) -> Self {
        let (kinds, ahead, errors) = Default::default();
        Self { tokens: Some(tokens), count: 0, kinds, span: 0..0, value: None, ahead, errors }
    }

    /// The source and its first token, for a typed parser.
    pub fn start(mut self) -> (Self, Lexeme) {
        let first = self.advance();
        (self, first)
    }

    /// `error`, which is at the token of this `index`, as the lexer's own error there if it has one.
    /// Errors must come in the order of their tokens.
    pub fn blame_at(&mut self, index: usize, error: Error<E>) -> Error<E> {
        if !matches!(error.kind(), ErrorKind::InvalidToken) {
            return error;
        }
        self.errors.drain(..self.errors.partition_point(|&(at, _)| at < index));
        let is_own = self.errors.front().is_some_and(|&(at, _)| at == index);
        match is_own.then(|| self.errors.pop_front()).flatten() {
            Some((_, cause)) => error.caused_by(cause),
            None => error.of_unlisted_token(),
        }
    }

    /// The first `error` of the input, as the lexer's own error if it has one there. No reader gets
    /// past an invalid token without an error, so the lexer has given at most one.
    pub fn blame(&mut self, error: Error<E>) -> Error<E> {
        self.blame_at(self.errors.front().map_or(0, |&(index, _)| index), error)
    }

    /// Makes the next token the current one.
    #[inline]
    pub(crate) fn advance(&mut self) -> Lexeme {
        let next =
            if REREADS { self.ahead.pop_front().or_else(|| self.pull()) } else { self.pull() };
        self.count += 1;
        let Some((token, value)) = next else { return Lexeme::end_after(self.span.end) };
        (self.span, self.value) = (token.start..token.end, value);
        if REREADS {
            self.kinds.push(token.kind);
        }
        token
    }

    #[inline]
    fn pull(&mut self) -> Option<(Lexeme, Option<T>)> {
        let Some((token, Range { start, end })) = self.tokens.as_mut()?.next() else {
            self.tokens = None;
            return None;
        };
        Some(match token {
            Ok((kind, value)) => (Lexeme { kind, start, end }, Some(value)),
            Err(error) => {
                self.errors.push_back((self.count + self.ahead.len(), error));
                (Lexeme { kind: INVALID, start, end }, None)
            }
        })
    }
}

impl<T, E, const REREADS: bool> TokenSource for External<'_, T, E, REREADS> {
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, _: Skipped<'_>) -> RawToken {
        if !REREADS {
            let token = self.advance();
            return self.place(&token).token;
        }
        let index = cursor.at;
        if index == self.count + self.ahead.len()
            && let Some(next) = self.pull()
        {
            self.ahead.push_back(next);
        }
        let ahead = index.checked_sub(self.count).and_then(|offset| self.ahead.get(offset));
        let (kind, span) = match (self.kinds.get(index), ahead) {
            // No error is reported before the current token, so earlier spans need not be right.
            (Some(&kind), _) => (kind, self.span.clone()),
            (None, Some((token, _))) => (token.kind, token.start..token.end),
            (None, None) => {
                let end = self.ahead.back().map_or(self.span.end, |(last, _)| last.end);
                (END, end..end)
            }
        };
        cursor.at += usize::from(kind != END);
        RawToken::listed(index, kind, span.start, span.end)
    }

    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    fn place(&self, current: &Lexeme) -> Read {
        let token =
            RawToken::listed(self.count - 1, current.kind, current.start, current.span().end);
        Read { token, after: Cursor::at(self.count) }
    }

    #[inline]
    fn token_id(&self, _: &Lexeme) -> usize {
        self.count
    }

    fn release(&mut self, cursor: Cursor) {
        while self.count < cursor.at {
            self.advance();
        }
    }
}
