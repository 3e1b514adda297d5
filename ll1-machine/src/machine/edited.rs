//! An input with a change at one token, so that lookahead can be asked what it would decide then.

use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read, Skipped, TokenSource};
use ll1_runtime::token::{CURSOR, Kind};

use crate::table::{Forks, Table};

/// The order of the [`CURSOR`] with which a cut input ends. No rule takes that token.
pub(super) const CUT: u64 = u64::MAX;
/// The bit of [`Cursor::at`] that says that the change has just been passed.
const PASSED: usize = 1 << (usize::BITS - 1);

/// A change at one token.
#[derive(Clone, Copy)]
pub struct Edit {
    /// The order of that token.
    pub order: u64,
    /// What is put in before it.
    pub inserted: Option<Kind>,
    /// What becomes of it.
    pub fate: Fate,
}

/// What an [`Edit`] does to its token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// It stays.
    Kept,
    /// It is left out.
    Dropped,
    /// It is left out with all after it.
    Cut,
}

/// A source as it reads after an [`Edit`].
pub(super) struct Edited<'source> {
    source: &'source mut dyn TokenSource,
    forks: Option<&'source Forks<'source>>,
    edit: Edit,
    /// The token at the edit, once it has been read.
    pub found: Option<RawToken>,
    /// The order of the last token before the edit that has been read.
    pub previous: Option<u64>,
}

impl<'source> Edited<'source> {
    /// `source` with `edit`.
    pub fn new(table: &Table<'source>, source: &'source mut dyn TokenSource, edit: Edit) -> Self {
        Self { source, forks: table.forks, edit, found: None, previous: None }
    }

    /// `source` up to the token with this `order` or to a [`CURSOR`], and then `last` if there is one.
    pub fn cut(
        table: &Table<'source>,
        source: &'source mut dyn TokenSource,
        order: u64,
        last: Option<Kind>,
    ) -> Self {
        Self::new(table, source, Edit { order, inserted: last, fate: Fate::Cut })
    }

    /// `read`, or what stands in its place if it lies past a cut.
    pub fn cut_short(&mut self, read: Read) -> Read {
        let Read { token, after } = read;
        if token.order < self.edit.order && token.kind != CURSOR {
            self.previous = self.previous.max(Some(token.order));
            return read;
        }
        // The end lies after the last token, and one reading may skip what another takes as that.
        let is_further = self.found.is_none_or(|found| found.reported.0 < token.reported.0);
        if token.order == self.edit.order && is_further {
            self.found = Some(token);
        }
        let (kind, order) = self.edit.inserted.map_or((CURSOR, CUT), |kind| (kind, CUT - 1));
        Read { token: made_up(kind, order, token), after: Cursor { at: PASSED, ..after } }
    }

    fn next(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken {
        let (Edit { order, inserted, fate }, before) = (self.edit, *cursor);
        if fate == Fate::Cut && before.at == PASSED {
            return made_up(CURSOR, CUT, RawToken::new(CURSOR, 0, 0));
        }
        cursor.at &= !PASSED;
        let token = self.source.read(cursor, context, None);
        if fate == Fate::Cut {
            let read = self.cut_short(Read { token, after: *cursor });
            *cursor = read.after;
            return read.token;
        } else if token.order != order || before.at & PASSED != 0 {
            return token;
        }
        match fate {
            Fate::Dropped => self.source.ignore(before, cursor, token.kind),
            _ => *cursor = before,
        }
        let Some(kind) = inserted else { return self.source.read(cursor, context, None) };
        self.source.insert(cursor, kind);
        cursor.at |= PASSED;
        RawToken { is_spaced: false, starts_line: false, ..made_up(kind, order, token) }
    }
}

impl TokenSource for Edited<'_> {
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, _: Skipped<'_>) -> RawToken {
        let token = self.next(cursor, context);
        // A soft keyword that is put in is a name where the keyword cannot come, as its text would be.
        let name = self
            .forks
            .filter(|_| token.start == token.end)
            .and_then(|forks| forks.as_name(token.kind));
        let name = name.filter(|_| !context.allows(token.kind, token.gap()));
        RawToken { kind: name.unwrap_or(token.kind), ..token }
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.source.bytes()
    }

    fn is_also(&mut self, keyword: RawToken, name: Kind) -> bool {
        self.source.is_also(keyword, name)
    }
}

/// A token with no text, where `next` starts.
fn made_up(kind: Kind, order: u64, next: RawToken) -> RawToken {
    RawToken { order, ..RawToken::new(kind, next.start, next.start) }.spaced_like(next)
}
