//! Tokens from the user's own lexer, for the typed parser.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::parser::{Parser, Source};
use super::table_aid::Revisit;
use crate::lex::external::Classified;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::Read;
use crate::table::Context;
use crate::token::{END, INVALID, Kind, Lexeme};

/// The tokens of an `extern` lexer. With `RECORDS`, their kinds are kept for rereading and
/// lookahead.
///
/// The iterator is a trait object so that the rules are compiled once, whatever callers pass.
pub struct External<'tokens, T, E, const RECORDS: bool> {
    tokens: &'tokens mut dyn Iterator<Item = Classified<T, E>>,
    current: Option<T>,
    error: Option<E>,
    /// Numbers the tokens. Spans cannot identify them: an indent and a dedent may both be empty.
    count: usize,
    record: Record<T, E>,
}

struct Record<T, E> {
    /// The kinds of the tokens up to the current one.
    kinds: Vec<Kind>,
    /// The span of the current token.
    span: Range<usize>,
    /// The later tokens that lookahead has already pulled from the lexer.
    ahead: VecDeque<Classified<T, E>>,
    has_ended: bool,
}

impl<'tokens, T, E, const RECORDS: bool> External<'tokens, T, E, RECORDS> {
    /// Reads `tokens`, and never again after they end.
    pub fn new(tokens: &'tokens mut dyn Iterator<Item = Classified<T, E>>) -> Self {
        let record =
            Record { kinds: Vec::new(), span: 0..0, ahead: VecDeque::new(), has_ended: false };
        Self { tokens, current: None, error: None, count: 0, record }
    }

    /// Replaces `token` with the one after it.
    fn advance(&mut self, token: &mut Lexeme) {
        self.count += 1;
        let next = if RECORDS {
            self.record.ahead.pop_front().or_else(|| self.pull())
        } else {
            self.tokens.next()
        };
        let Some((next, Range { start, end })) = next else {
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
        if RECORDS {
            self.record.kinds.push(kind);
            self.record.span = start..end;
        }
    }

    fn pull(&mut self) -> Option<Classified<T, E>> {
        let next = if self.record.has_ended { None } else { self.tokens.next() };
        self.record.has_ended = next.is_none();
        next
    }
}

impl<T, E, const RECORDS: bool> Source<E> for External<'_, T, E, RECORDS> {
    fn first(&mut self) -> Lexeme {
        let mut token = Lexeme { kind: INVALID, start: 0, end: 0 };
        self.advance(&mut token);
        token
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

impl<T, E> Rereadable for External<'_, T, E, true> {
    fn look(&mut self, cursor: &mut Cursor, _: Context<'_>) -> RawToken {
        let index = cursor.at;
        if index == self.record.kinds.len() + self.record.ahead.len() {
            let next = self.pull();
            self.record.ahead.extend(next);
        }
        let Record { kinds, span, ahead, .. } = &self.record;
        // No error is reported before the current token, so earlier spans need not be right.
        let (kind, span) = match index.checked_sub(kinds.len()).map(|offset| ahead.get(offset)) {
            None => (kinds[index], span.clone()),
            Some(Some((token, span))) => {
                (token.as_ref().map_or(INVALID, |token| token.0), span.clone())
            }
            Some(None) => {
                let end = ahead.back().map_or(span.end, |last| last.1.end);
                (END, end..end)
            }
        };
        cursor.at += usize::from(kind != END);
        RawToken::listed(index, kind, span.start, span.end)
    }

    fn length(&self) -> Option<usize> {
        None
    }
}

impl<T, E> Revisit<E> for External<'_, T, E, true> {
    fn current(&self, token: &Lexeme) -> Read {
        let token = RawToken::listed(self.count - 1, token.kind, token.start, token.span().end);
        Read { token, after: Cursor::at(self.count) }
    }

    fn is_current(&self, _: &Lexeme, _: RawToken, taken: usize) -> bool {
        taken + 1 >= self.count
    }

    fn cause(&mut self, token: RawToken) -> Option<E> {
        match (token.order as usize).checked_sub(self.record.kinds.len()) {
            None => self.error.take(),
            Some(offset) => self.record.ahead.remove(offset)?.0.err()?,
        }
    }
}

impl<T, E, const RECORDS: bool, const ROWS: usize, const LISTS: usize, A>
    Parser<External<'_, T, E, RECORDS>, E, ROWS, LISTS, A>
{
    /// Moves on to the next token.
    #[inline]
    pub fn advance(&mut self) {
        self.source.advance(&mut self.token);
    }

    /// Takes the current token, to move its data out.
    #[inline]
    pub fn take(&mut self) -> Option<T> {
        self.source.current.take()
    }
}
