//! The tokens that have been read and are still needed.
//!
//! Where tokens do not depend on their place, each is read once, and the buffer grows to look ahead.
//! Otherwise it ends with the next token, and looking ahead reads the source from another cursor.

use alloc::vec::Vec;

use ll1_machine::machine::Machine;
use ll1_machine::table::Table;
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::{Cursor, Phase};
use ll1_runtime::lex::source::{RawToken, Read, Skipped, TokenSource};
use ll1_runtime::token::{END, Kind, SKIPPED};

use super::broken::BrokenTokens;
use super::editor_cursor::EditorCursor;

/// How many tokens leave the window together, so that few reads pay for moving the rest.
const FORGOTTEN_AT_ONCE: usize = 32;

/// A window on a source. Every byte of a text belongs to exactly one of its tokens.
pub(crate) struct TokenBuffer<'source> {
    pub source: &'source mut dyn TokenSource,
    pub edits: Edits,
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
    /// If tokens depend on their place: where the source stood before the last token was read.
    before: Cursor,
}

/// How the tokens of a tree differ from those of its source.
#[derive(Default)]
pub(crate) struct Edits {
    pub broken: BrokenTokens,
    /// Where completion ends the input.
    pub editor_cursor: Option<EditorCursor>,
}

impl<'source> TokenBuffer<'source> {
    pub fn new(table: &Table, source: &'source mut dyn TokenSource) -> Self {
        Self {
            length: source.bytes().map_or(usize::MAX, <[u8]>::len),
            source,
            edits: Edits::default(),
            is_contextual: table.is_contextual,
            tokens: Vec::new(),
            kept: 0,
            next: 0,
            forgotten: 0,
            cursor: Cursor::default(),
            before: Cursor::default(),
        }
    }

    /// Whether the current token is the last that has been read, in a text that the fast path can count.
    pub fn allows_fast_path(&self) -> bool {
        self.next + 1 == self.tokens.len() && self.length < u32::MAX as usize
    }

    /// Moves `next` to a token that is not skipped, reading it as `machine` expects if need be.
    #[inline(always)]
    pub fn peek(&mut self, machine: &mut Machine) -> RawToken {
        loop {
            match self.tokens.get(self.next) {
                Some(token) if token.kind == SKIPPED => self.next += 1,
                Some(&token) => return token,
                None => return self.slide(machine.context()),
            }
        }
    }

    /// The point before the current token, for [`TokenSource::read`].
    pub fn before_next(&self) -> Cursor {
        if self.is_contextual { self.before } else { Cursor::at(self.forgotten + self.next) }
    }

    /// The token that [`peek`](Self::peek) has found, and the point after it.
    pub fn current(&self) -> Read {
        let after = if self.is_contextual {
            self.cursor
        } else {
            Cursor::at(self.forgotten + self.next + 1)
        };
        Read { token: self.tokens[self.next], after }
    }

    /// Lets go of the current token and all before it.
    pub fn take(&mut self) {
        self.next += 1;
        self.kept = self.next;
    }

    /// Drops the current token.
    pub fn drop_next(&mut self) {
        let token = &mut self.tokens[self.next];
        token.is_stray = true;
        self.source.ignore(self.before, &mut self.cursor, token.kind);
        self.before = self.cursor;
        self.next += 1;
    }

    /// Goes back to just after the last token, be that taken or dropped, for a `kind` to be put in
    /// there. Returns the point after that.
    pub fn make_room(&mut self, kind: Kind) -> Cursor {
        let mut cursor = self.before;
        self.source.insert(&mut cursor, kind);
        self.read_again_from(cursor);
        self.before_next()
    }

    /// Goes back to just after the last token, be that taken or dropped. If tokens depend on their
    /// place, the next is read from `cursor`.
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
    pub fn note_missing(&mut self, kind: Kind) {
        let phase = self.cursor.line.phase;
        self.source.insert(&mut self.cursor, kind);
        if !matches!(phase, Phase::Leaving { .. }) {
            self.cursor.line.phase = phase;
        }
    }

    /// Puts back `tokens`, which came just before those that are still needed. The first that is neither
    /// skipped nor stray was read from `cursor`.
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
            if self.source.bytes().is_none() {
                // A leaf has only the span of its token, and a list is ordered by index.
                (self.forgotten..)
                    .zip(&mut tokens)
                    .for_each(|(index, token)| token.order = index as u64);
            }
            tokens.extend_from_slice(&self.tokens[self.kept..]);
        }
        (self.tokens, self.kept) = (tokens, 0);
    }

    /// Reads a new current token. It first forgets those that are no longer needed, if there are enough.
    #[inline(always)]
    fn slide(&mut self, context: Context<'_>) -> RawToken {
        if self.kept >= FORGOTTEN_AT_ONCE {
            self.tokens.drain(..self.kept);
            self.forgotten += core::mem::take(&mut self.kept);
        }
        if self.is_contextual {
            self.before = self.cursor;
        }
        let token = self.extend(context);
        self.next = self.tokens.len() - 1;
        token
    }

    /// Appends the next token, and the skipped text before it.
    #[inline(always)]
    fn extend(&mut self, context: Context<'_>) -> RawToken {
        let token = self.edits.read(self.source, &mut self.cursor, context, Some(&mut self.tokens));
        self.tokens.push(token);
        token
    }
}

impl Edits {
    /// Reads a token of `source`, and edits it.
    #[inline(always)]
    fn read(
        &mut self,
        source: &mut dyn TokenSource,
        cursor: &mut Cursor,
        context: Context<'_>,
        skipped: Skipped<'_>,
    ) -> RawToken {
        if let Some(end) = self.editor_cursor.as_ref().and_then(|stop| stop.end(cursor)) {
            return end;
        }
        let mut token = source.read(cursor, context, skipped);
        if self.broken.may_be_broken(token) || self.editor_cursor.is_some() {
            self.edit(&mut token, cursor, source.bytes());
        }
        token
    }

    /// Edits `token`, which has been read up to `cursor`.
    #[inline(never)]
    fn edit(&mut self, token: &mut RawToken, cursor: &mut Cursor, text: Option<&[u8]>) {
        if text.is_some_and(|text| self.broken.delimit(text, token)) {
            cursor.at = token.end;
        }
        if let Some(stop) = &mut self.editor_cursor {
            stop.cut(token, cursor, text.is_some());
        }
    }
}

/// Reads ahead. Unless tokens depend on their place, a cursor counts the tokens that have entered the window.
impl TokenSource for TokenBuffer<'_> {
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, _: Skipped<'_>) -> RawToken {
        if self.is_contextual {
            return self.edits.read(self.source, cursor, context, None);
        }
        loop {
            let index = cursor.at - self.forgotten;
            if index == self.tokens.len() {
                self.extend(context);
            }
            let token = self.tokens[index];
            cursor.at += usize::from(token.kind != END);
            if token.kind != SKIPPED {
                return token;
            }
        }
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.source.bytes()
    }
}
