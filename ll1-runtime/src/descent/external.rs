//! Tokens from the user's own lexer, for the typed parser.

use core::ops::Range;

use super::parser::{Parser, Source};
use crate::lex::external::Classified;
use crate::token::{INVALID, Lexeme};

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
    fn token_id(&self, _: &Lexeme) -> usize {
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
