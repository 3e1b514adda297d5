//! A repair that is being tried: it reads on from a cursor of its own, since it can change how text is read.

use alloc::vec::Vec;

use ll1_machine::machine::{Choices, Lookahead, Machine, Probe};
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read, Skipped, TokenSource};
use ll1_runtime::token::{CURSOR, END, Kind};

use super::layout::Layout;
use super::page::Page;
use super::revision::Revision;
use crate::builder::buffer::TokenBuffer;

/// How many tokens a line may have that is dropped as a whole.
const MAX_LINE: usize = 256;
/// A fork copies the frames of a probe. So many cost about as much as taking a token.
const FRAMES_PER_TOKEN: usize = 64;

/// A change at one token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repair {
    /// Changes nothing. It competes where the token is only a suspect.
    Keep,
    /// Puts in this token before the refused one.
    Insert(Kind),
    /// Puts in several tokens between two lines.
    Supply(Supply),
    /// Drops so many tokens.
    Drop(usize),
    /// Puts this token in the place of the refused one.
    Replace(Kind),
    /// Goes to the token's anchor, or drops the token if it has none.
    Resynchronise,
}

/// The tokens that end a line, or that make the missing header of a block.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Supply {
    /// Whether they stand in place of the token, which is the last of its line, and not before it.
    pub dropped: bool,
    /// The first token of a header.
    pub header: Option<Kind>,
    /// How many tokens of the shortest completion come next.
    pub count: usize,
    /// A last token, such as a separator or an opener.
    pub extra: Option<Kind>,
}

/// A token that the machine has taken and the lagging one has not.
pub(super) struct Recent {
    pub before: Cursor,
    pub read: Read,
    pub choices: Choices,
    /// The order of the furthest token that the choices depend on.
    pub reach: u64,
}

/// A repair, and the state that it has led to.
#[derive(Clone)]
pub(super) struct Attempt {
    pub repair: Repair,
    /// How many tokens before the refused one the repair or its revision starts. If that is not 0, `probe`
    /// belongs to the lagging machine.
    pub back: usize,
    /// The index of its revision, if it makes decisions again before the repair.
    pub revision: Option<usize>,
    pub probe: Probe,
    pub cursor: Cursor,
    pub layout: Layout,
    /// How many tokens it has passed, from the first recent one on.
    pub time: usize,
    pub has_ended: bool,
}

/// What all searches in one input may read again. A token can be as long as the input.
pub(super) struct Allowance {
    bytes: usize,
    /// How many more tokens attempts may take. Once that is spent, they are judged on a few.
    pub tokens: usize,
    /// A list does not tell its length, so it earns `tokens` as the parse goes: the index up to which it has.
    earned_to: Option<u64>,
    /// The trials of attempts are bounded apart from those of the parse itself.
    pub attempts: Lookahead,
    /// The lookahead that makes decisions again.
    pub revisions: Lookahead,
    /// The lookahead that finds where an error lies, and what could come there.
    pub faults: Lookahead,
}

/// The recent tokens and all after them. Unless they are contextual, a cursor counts from the first.
pub(super) struct Input<'parse, 'source> {
    pub recent: &'parse [Recent],
    pub buffer: &'parse mut TokenBuffer<'source>,
}

/// Moves attempts. It has the machine at a refused token, and one that is some tokens behind it.
pub(super) struct Reader<'parse, 'source> {
    pub machine: &'parse mut Machine<'source>,
    pub lagging: &'parse mut Machine<'source>,
    pub input: Input<'parse, 'source>,
    pub allowance: &'parse mut Allowance,
    pub page: &'parse mut Page<'source>,
    /// Whether attempts keep their layouts up to date.
    pub minds_layout: bool,
    pub revisions: Vec<Revision>,
}

impl Allowance {
    /// The allowance of the parse with this `lookahead`, of a text with this `length` or a list.
    pub fn new(length: Option<usize>, lookahead: &Lookahead) -> Self {
        let bytes = length.unwrap_or(0).saturating_mul(32).saturating_add(1 << 24);
        let tokens = length.unwrap_or(0).saturating_mul(8).saturating_add(1 << 20);
        let [attempts, revisions, faults] = [(); 3].map(|()| lookahead.for_errors());
        Self {
            bytes,
            tokens,
            earned_to: length.is_none().then_some(0),
            attempts,
            revisions,
            faults,
        }
    }

    /// Notes that the parse has got to the token with this `order`.
    pub fn move_to(&mut self, order: u64) {
        if let Some(earned_to) = self.earned_to.as_mut().filter(|earned_to| **earned_to < order) {
            let count = (order - core::mem::replace(earned_to, order)) as usize;
            self.tokens = self.tokens.saturating_add(count.saturating_mul(32));
        }
    }

    /// The choices for a token that a repair puts in.
    pub fn choose(
        &mut self,
        machine: &mut Machine,
        read: Read,
        tokens: &mut TokenBuffer<'_>,
    ) -> Option<Choices> {
        self.attempts.forget();
        self.attempts.choose(machine, read, tokens)
    }
}

impl Attempt {
    /// Whether the two will fare alike from here on.
    pub fn is_level_with(&self, other: &Self) -> bool {
        (self.back == 0) == (other.back == 0)
            && self.probe == other.probe
            && self.cursor == other.cursor
    }
}

/// Lets `probe` take a token that another has taken in the same state.
pub(super) fn retake(machine: &mut Machine, probe: &mut Probe, token: RawToken, choices: &Choices) {
    let is_taken = match choices.is_empty() {
        true => machine.advance(probe, token.into()),
        false => machine.advance_by(probe, token.into(), &mut choices.clone(), &mut ()),
    };
    debug_assert!(is_taken);
}

impl Reader<'_, '_> {
    /// Moves `site`, which makes no repair, past the next recent token.
    pub fn pass_recent(&mut self, site: &mut Attempt) {
        let Recent { read, choices, .. } = &self.input.recent[site.time];
        retake(self.lagging, &mut site.probe, read.token, choices);
        if self.minds_layout {
            site.layout.take(self.page, self.lagging, &site.probe, read.token, site.time);
        }
        (site.time, site.back) = (site.time + 1, site.back - 1);
        match self.input.recent.get(site.time) {
            Some(next) => site.cursor = next.before,
            None => self.stand_at_refused(site),
        }
    }

    /// Puts `site` just before the refused token.
    pub fn stand_at_refused(&mut self, site: &mut Attempt) {
        site.probe = self.machine.probe();
        site.cursor = match self.input.buffer.is_contextual {
            true => self.input.buffer.before_next(),
            false => Cursor::at(self.input.recent.len()),
        };
    }

    /// The tokens that are worth putting in at `site`.
    pub fn kinds(&mut self, site: &Attempt) -> impl Iterator<Item = Kind> + use<> {
        let machine = if site.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        machine.next_kinds(&site.probe)
    }

    /// `site` with `repair` made at the token that is `read` there, if it can be.
    pub fn repaired(&mut self, site: &Attempt, read: Read, repair: Repair) -> Option<Attempt> {
        let mut new = Attempt { repair, ..site.clone() };
        if let Repair::Drop(_) | Repair::Replace(_) | Repair::Supply(Supply { dropped: true, .. }) =
            repair
        {
            new.cursor = read.after;
            self.ignore(&mut new, site.cursor, read.token);
        }
        let inserted = match repair {
            Repair::Keep => None,
            Repair::Insert(kind) | Repair::Replace(kind) => Some(kind),
            Repair::Drop(count) => {
                (1..count).try_for_each(|_| self.drop_next(&mut new))?;
                None
            }
            Repair::Supply(Supply { header, count, extra, .. }) => {
                header.is_none_or(|kind| self.insert(&mut new, kind)).then_some(())?;
                let before = new.probe.clone();
                (0..count).try_for_each(|_| self.supply_token(&mut new))?;
                self.omit(&mut new, &before, count);
                extra
            }
            Repair::Resynchronise => {
                new.probe = self.machine.anchor(read.token.into())?;
                new.layout.unwind(new.probe.height());
                None
            }
        };
        inserted.is_none_or(|kind| self.insert(&mut new, kind)).then_some(new)
    }

    /// `site` with the line dropped whose first token is `read` there.
    pub fn without_line(&mut self, site: &Attempt, read: Read) -> Option<Attempt> {
        let mut new = self.repaired(site, read, Repair::Drop(1))?;
        for count in 1..MAX_LINE {
            let before = new.cursor;
            let token = self.look(&mut new)?;
            if token.start == token.end || token.kind == CURSOR || self.page.indent(token).is_some()
            {
                return Some(Attempt { repair: Repair::Drop(count), cursor: before, ..new });
            }
            self.ignore(&mut new, before, token);
        }
        None
    }

    /// Puts in the next token that `attempt` needs, unless that is the end.
    pub fn supply_token(&mut self, attempt: &mut Attempt) -> Option<()> {
        let machine = if attempt.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let kind = machine.supply_token(&mut attempt.probe)?;
        self.input.insert(&mut attempt.cursor, kind);
        let token = RawToken::new(kind, 0, 0);
        attempt.layout.take(self.page, machine, &attempt.probe, token, attempt.time);
        Some(())
    }

    /// Gives `attempt`, which has been supplied `count` tokens since `before`, the state that the
    /// machine will have: that does not enter a rule which is missing as a whole.
    pub fn omit(&mut self, attempt: &mut Attempt, before: &Probe, count: usize) {
        let machine = if attempt.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        attempt.probe = before.clone();
        machine.omit_from(&mut attempt.probe, count);
    }

    /// Whether `attempt` takes a `kind` that the input lacks.
    pub fn insert(&mut self, attempt: &mut Attempt, kind: Kind) -> bool {
        self.input.insert(&mut attempt.cursor, kind);
        self.take(attempt, RawToken::new(kind, 0, 0))
    }

    /// Whether `attempt` takes its next token, or has taken all.
    pub fn advance(&mut self, attempt: &mut Attempt) -> bool {
        if attempt.has_ended {
            return true;
        }
        let is_taken = self.look(attempt).is_some_and(|token| self.take(attempt, token));
        attempt.time += usize::from(is_taken);
        is_taken
    }

    /// Whether `attempt` takes `token`, after which its cursor stands.
    pub fn take(&mut self, attempt: &mut Attempt, token: RawToken) -> bool {
        let machine = if attempt.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let copied =
            if machine.table().forks_on(token.kind) { attempt.probe.own_frames() } else { 0 };
        let read = Read { token, after: attempt.cursor };
        let is_taken =
            self.allowance.attempts.advance(machine, &mut attempt.probe, read, &mut self.input);
        self.allowance.tokens = self.allowance.tokens.saturating_sub(1 + copied / FRAMES_PER_TOKEN);
        attempt.has_ended = is_taken && token.kind == END;
        if is_taken && self.minds_layout && token.kind != END {
            attempt.layout.take(self.page, machine, &attempt.probe, token, attempt.time);
        }
        is_taken
    }

    /// Whether `attempt` takes `token`, which is of the input and not its end, with these `choices`.
    pub fn take_by(&mut self, attempt: &mut Attempt, token: RawToken, choices: &Choices) -> bool {
        let machine = if attempt.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let is_taken =
            machine.advance_by(&mut attempt.probe, token.into(), &mut choices.clone(), &mut ());
        if is_taken && self.minds_layout {
            attempt.layout.take(self.page, machine, &attempt.probe, token, attempt.time);
        }
        attempt.time += 1;
        is_taken
    }

    /// The next token of `attempt`, unless searches have read too much or it is out of the question.
    pub fn look(&mut self, attempt: &mut Attempt) -> Option<RawToken> {
        if !self.input.buffer.is_contextual {
            return Some(self.input.read(&mut attempt.cursor, Context::NONE, None));
        } else if self.allowance.bytes == 0 {
            return None;
        }
        let machine = if attempt.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let from = attempt.cursor.at;
        let context = machine.context_of(&mut attempt.probe);
        let is_quoted = !context.allows_skipping();
        let token = self.input.read(&mut attempt.cursor, context, None);
        let has_read_all =
            token.kind == END || machine.table().vocabulary.closer(token.kind).is_some();
        let end =
            if has_read_all { self.input.buffer.length } else { token.end.max(token.reported.1) };
        self.allowance.bytes = self.allowance.bytes.saturating_sub(end.saturating_sub(from));
        // A quote that a repair puts in could turn any lines into text.
        let is_swallowed = is_quoted
            && attempt.layout.has_invented()
            && (self.page.breaks_line(token) || self.page.indent(token).is_some());
        (!is_swallowed).then_some(token)
    }

    fn drop_next(&mut self, attempt: &mut Attempt) -> Option<()> {
        let before = attempt.cursor;
        let token = self.look(attempt).filter(|token| token.kind != END)?;
        self.ignore(attempt, before, token);
        Some(())
    }

    /// Drops `token`, which `attempt` has read from `before`.
    fn ignore(&mut self, attempt: &mut Attempt, before: Cursor, token: RawToken) {
        self.input.ignore(before, &mut attempt.cursor, token.kind);
        attempt.layout.drop_token(self.page, self.machine, token);
        attempt.time += 1;
    }
}

impl TokenSource for Input<'_, '_> {
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, _: Skipped<'_>) -> RawToken {
        if self.buffer.is_contextual {
            return self.buffer.read(cursor, context, None);
        } else if let Some(recent) = self.recent.get(cursor.at) {
            cursor.at += 1;
            return recent.read.token;
        }
        let refused = self.buffer.before_next().at;
        let mut inner = Cursor::at(refused + cursor.at - self.recent.len());
        let token = self.buffer.read(&mut inner, context, None);
        cursor.at = inner.at - refused + self.recent.len();
        token
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.buffer.bytes()
    }

    fn insert(&mut self, cursor: &mut Cursor, kind: Kind) {
        self.buffer.source.insert(cursor, kind);
    }

    fn ignore(&mut self, before: Cursor, cursor: &mut Cursor, kind: Kind) {
        self.buffer.source.ignore(before, cursor, kind);
    }
}
