//! A source that stops at an editor's cursor.
//!
//! It yields a [`CURSOR`] before its end. No rule takes that, so neither lookahead nor a repair
//! favours a reading in which the input could end there.

use alloc::vec::Vec;

use super::source::{Cursor, RawToken, TokenSource};
use crate::table::{Context, Table};
use crate::token::{CURSOR, END, Kind};

/// The tokens of another source that end no later than an offset.
pub(crate) struct UpToCursor<'source> {
    source: &'source mut dyn TokenSource,
    offset: usize,
    newline: Option<Kind>,
    /// The first token that is left out.
    pub left_out: Option<RawToken>,
}

impl<'source> UpToCursor<'source> {
    #[inline]
    pub fn new(table: &Table, source: &'source mut dyn TokenSource, offset: usize) -> Self {
        let newline = table.vocabulary.indentation.map(|indentation| indentation.newline);
        Self { source, offset: offset.min(usize::MAX / 4), newline, left_out: None }
    }

    /// The `order` of the cursor, which takes the place of `token`. In a text it is the same for any
    /// token. In a list it is the token's index.
    #[inline]
    fn order_of(&self, token: RawToken) -> u64 {
        self.source
            .length()
            .map_or(token, |_| RawToken::new(CURSOR, self.offset, self.offset))
            .order
    }
}

impl TokenSource for UpToCursor<'_> {
    #[inline]
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, tokens: &mut Vec<RawToken>) {
        // The cursor counts as one byte, so that a `Cursor` shows whether it has been read.
        let after = self.offset + 1;
        if cursor.at >= after {
            return tokens.push(RawToken::end_of_text(after));
        }
        self.source.read(cursor, context, tokens);
        let Some(token) = tokens.last_mut() else { return };
        // Only the end of the text makes an empty newline token, and the cursor's line goes on.
        let is_end =
            token.kind == END || Some(token.kind) == self.newline && token.start == token.end;
        if is_end || token.end > self.offset {
            self.left_out = Some(*token);
            let (order, is_spaced) = (self.order_of(*token), token.is_spaced);
            *token = RawToken { order, is_spaced, ..RawToken::new(CURSOR, self.offset, after) };
            cursor.at = after;
        }
    }

    #[inline]
    fn length(&self) -> Option<usize> {
        self.source.length().map(|_| self.offset + 1)
    }

    #[inline]
    fn insert(&mut self, cursor: &mut Cursor, kind: Kind) {
        self.source.insert(cursor, kind);
    }

    #[inline]
    fn ignore(&mut self, before: Cursor, cursor: &mut Cursor, kind: Kind) {
        self.source.ignore(before, cursor, kind);
    }
}
