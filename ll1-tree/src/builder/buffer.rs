//! The tokens that have been read and are still needed.
//!
//! Where tokens do not depend on their place, each is read once, and the buffer grows to look ahead.
//! Otherwise it holds only the next token, and looking ahead reads the source from another cursor.

use alloc::vec::Vec;

use super::Machine;
use super::expected::Expected;
use super::lookahead::{Lookahead, Read};
use crate::error::{Error, Exceeded, Locator};
use crate::lex::source::{Cursor, RawToken, Rereadable, TokenSource};
use crate::table::{Context, Table};
use crate::token::{END, Kind, SKIPPED, Vocabulary};

/// A token at which the input fails.
pub(crate) struct Fault {
    pub token: RawToken,
    pub expected: Vec<&'static str>,
    /// The limit that the input goes past there, if that is why.
    pub limit: Option<Exceeded>,
    /// The start and the end of the token whose closer is likely missing.
    pub opener: Option<(usize, usize)>,
}

/// A window on a source.
pub(crate) struct TokenBuffer<'source, S: ?Sized> {
    pub source: &'source mut S,
    /// How many bytes the input has, or `usize::MAX` if it is not text.
    pub length: usize,
    pub is_contextual: bool,
    pub tokens: Vec<RawToken>,
    /// The first token that is still needed.
    pub kept: usize,
    /// The first token that has not been parsed, skipped or dropped.
    pub next: usize,
    /// How many tokens have left the window.
    forgotten: usize,
    /// Where the source stands.
    pub cursor: Cursor,
    /// If it is contextual: where it stood before the last token was read.
    before: Cursor,
    /// Room for the skipped text of tokens that are only looked at.
    scratch: Vec<RawToken>,
}

impl Fault {
    #[inline]
    pub fn syntax(token: RawToken, expected: &Expected) -> Self {
        Self { token, expected: expected.for_error(), limit: None, opener: None }
    }

    #[inline]
    pub fn limit(token: RawToken, limit: Exceeded) -> Self {
        Self { token, expected: Vec::new(), limit: Some(limit), opener: None }
    }

    /// Where the input fails and what could come there, now that `machine` has refused `token`.
    #[inline]
    pub fn furthest<const PLAIN: bool>(
        machine: &mut Machine,
        lookahead: &mut Lookahead,
        token: RawToken,
    ) -> (RawToken, Expected) {
        if !PLAIN {
            return lookahead.furthest_failure(machine, token);
        }
        let (mut expected, here) = (Expected::new(machine.table()), machine.probe());
        expected.add::<true>(machine, &here, false);
        (token, expected)
    }

    /// The error. `cause` is the lexer's own at the token.
    pub fn into_error<E>(
        self,
        cause: Option<E>,
        vocabulary: &Vocabulary,
        locator: &mut Locator<'_>,
    ) -> Error<E> {
        let token = self.token.lexeme();
        match self.limit {
            Some(limit) => Error::too_deep(limit, token.span(), locator),
            None => Error::syntax(token, self.expected, vocabulary, locator)
                .caused_by(cause)
                .opened_at(self.opener.map(|(start, end)| start..end), locator.text()),
        }
    }
}

impl<'source, S: TokenSource + ?Sized> TokenBuffer<'source, S> {
    #[inline]
    pub fn new(table: &Table, source: &'source mut S) -> Self {
        Self {
            length: source.length().unwrap_or(usize::MAX),
            source,
            is_contextual: table.contexts.is_some(),
            tokens: Vec::new(),
            kept: 0,
            next: 0,
            forgotten: 0,
            cursor: Cursor::default(),
            before: Cursor::default(),
            scratch: Vec::new(),
        }
    }

    /// Whether the current token is the last that has been read, in a text that the fast path can count.
    #[inline]
    pub fn allows_fast_path(&self) -> bool {
        self.next + 1 == self.tokens.len() && self.length < u32::MAX as usize && !self.is_contextual
    }

    /// Moves `next` to a token that is not skipped, reading it as `machine` expects if need be.
    #[inline(always)]
    pub fn peek<const PLAIN: bool>(&mut self, machine: &mut Machine) -> Read {
        loop {
            match self.tokens.get(self.next) {
                Some(token) if token.kind == SKIPPED => self.next += 1,
                Some(&token) => return Read { token, after: self.after_next() },
                None => self.slide(if PLAIN { Context::NONE } else { machine.context() }),
            }
        }
    }

    /// The point before the current token, for [`Rereadable::look`].
    #[inline]
    pub fn before_next(&self) -> Cursor {
        if self.is_contextual { self.before } else { Cursor::at(self.forgotten + self.next) }
    }

    #[inline]
    fn after_next(&self) -> Cursor {
        if self.is_contextual { self.cursor } else { Cursor::at(self.forgotten + self.next + 1) }
    }

    /// Is done with the current token and all before it.
    #[inline]
    pub fn take(&mut self) {
        self.next += 1;
        self.kept = self.next;
    }

    /// Drops the current token.
    #[inline]
    pub fn drop_next(&mut self) {
        let token = &mut self.tokens[self.next];
        token.is_stray = true;
        self.source.ignore(self.before, &mut self.cursor, token.kind);
        self.before = self.cursor;
        self.next += 1;
    }

    /// Goes back to just after the last token, be that taken or dropped, for a `kind` to be put in
    /// there. Returns the point after that.
    #[inline]
    pub fn make_room(&mut self, kind: Kind) -> Cursor {
        let mut cursor = self.before;
        self.source.insert(&mut cursor, kind);
        self.read_again_from(cursor);
        self.before_next()
    }

    /// Goes back to just after the last token, be that taken or dropped. If tokens depend on their
    /// place, the next is read from `cursor`.
    #[inline]
    pub fn read_again_from(&mut self, cursor: Cursor) {
        while self.next > self.kept && !self.tokens[self.next - 1].is_stray {
            self.next -= 1;
        }
        if self.is_contextual {
            self.tokens.truncate(self.next);
            (self.before, self.cursor) = (cursor, cursor);
        }
    }

    /// Notes that a `kind` is missing before the current token, which stays as it was read.
    #[inline]
    pub fn note_missing(&mut self, kind: Kind) {
        let phase = self.cursor.line.phase;
        self.source.insert(&mut self.cursor, kind);
        if !matches!(phase, crate::lex::indentation::Phase::Leaving { .. }) {
            self.cursor.line.phase = phase;
        }
    }

    /// Puts back `tokens`, which came just before those that are still needed. The first that is neither
    /// skipped nor stray was read from `cursor`.
    #[inline]
    pub fn unread(&mut self, mut tokens: Vec<RawToken>, cursor: Cursor) {
        self.next =
            tokens.iter().take_while(|token| token.is_stray || token.kind == SKIPPED).count();
        if self.is_contextual {
            tokens.truncate(
                tokens[..self.next]
                    .iter()
                    .rposition(|token| token.is_stray)
                    .map_or(0, |last| last + 1),
            );
            (self.next, self.cursor, self.before) = (tokens.len(), cursor, cursor);
        } else {
            self.forgotten = (self.forgotten + self.kept).saturating_sub(tokens.len());
            tokens.extend_from_slice(&self.tokens[self.kept..]);
        }
        (self.tokens, self.kept) = (tokens, 0);
    }

    #[inline]
    fn slide(&mut self, context: Context<'_>) {
        if self.kept > 0 {
            self.tokens.copy_within(self.kept.., 0);
            self.next -= self.kept;
            self.tokens.truncate(self.next);
            self.forgotten += core::mem::take(&mut self.kept);
        }
        self.before = self.cursor;
        self.source.read(&mut self.cursor, context, &mut self.tokens);
    }
}

impl<S: TokenSource + ?Sized> Rereadable for TokenBuffer<'_, S> {
    #[inline]
    fn look(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken {
        if self.is_contextual {
            self.scratch.clear();
            self.source.read(cursor, context, &mut self.scratch);
            return self.scratch[self.scratch.len() - 1];
        }
        loop {
            let index = cursor.at - self.forgotten;
            if index == self.tokens.len() {
                self.source.read(&mut self.cursor, context, &mut self.tokens);
            }
            let token = self.tokens[index];
            cursor.at += usize::from(token.kind != END);
            if token.kind != SKIPPED {
                return token;
            }
        }
    }

    #[inline]
    fn length(&self) -> Option<usize> {
        self.source.length()
    }
}
