//! A repair that is being tried: it reads on from a cursor of its own, since it can change how text is read.

use alloc::vec::Vec;

use super::layout::Layout;
use super::page::Page;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::{Lookahead, Read};
use crate::machine::{Choices, Machine, Probe};
use crate::table::Context;
use crate::token::{CURSOR, END, Kind};
use crate::tree::fast_path::Tokens;

/// How many tokens a line may have that is dropped as a whole.
const MAX_LINE: usize = 256;

/// A change at one token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repair {
    /// Changes nothing. It competes where the token is only a suspect.
    Keep,
    /// Takes this token before it.
    Insert(Kind),
    /// Puts in several tokens between two lines.
    Supply(Supply),
    /// Drops so many tokens.
    Drop(usize),
    /// Takes this token in its place.
    Replace(Kind),
    /// Goes to its anchor, or drops it if it has none.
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
    pub choices: Option<Choices>,
}

/// A repair, and the state that it has led to.
#[derive(Clone)]
pub(super) struct Candidate {
    pub repair: Repair,
    /// How many tokens before the refused one it lies. Unless 0, the probe is the lagging machine's.
    pub back: usize,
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
    /// How many more tokens candidates may take. Once that is spent, they are judged on a few.
    pub tokens: usize,
    /// Their trials are bounded apart from those of the parse itself.
    lookahead: Lookahead,
}

/// The recent tokens and all after them. Unless they are contextual, a cursor counts from the first.
pub(super) struct Input<'parse, 'source> {
    pub recent: &'parse [Recent],
    pub buffer: &'parse mut Tokens<'source>,
}

/// Moves candidates. It has the machine at a refused token, and one that is some tokens behind it.
pub(super) struct Reader<'parse, 'source, const PLAIN: bool> {
    pub machine: &'parse mut Machine,
    pub lagging: &'parse mut Machine,
    pub input: Input<'parse, 'source>,
    pub allowance: &'parse mut Allowance,
    pub page: &'parse mut Page<'source>,
    /// Whether candidates keep their layouts up to date.
    pub minds_layout: bool,
}

impl Allowance {
    #[inline]
    pub fn new(length: Option<usize>) -> Self {
        let bytes = length.unwrap_or(0).saturating_mul(32).saturating_add(1 << 24);
        let tokens =
            length.map_or(usize::MAX, |length| length.saturating_mul(8).saturating_add(1 << 20));
        Self { bytes, tokens, lookahead: Lookahead::default() }
    }

    /// The choices for a token that a repair puts in.
    #[inline]
    pub fn choose(
        &mut self,
        machine: &mut Machine,
        read: Read,
        tokens: &mut Tokens<'_>,
    ) -> Option<Choices> {
        self.lookahead.forget();
        self.lookahead.choose(machine, read, tokens)
    }
}

impl Candidate {
    /// Whether the two will fare alike from here on.
    #[inline]
    pub fn is_level_with(&self, other: &Self) -> bool {
        (self.back == 0) == (other.back == 0)
            && self.probe == other.probe
            && self.cursor == other.cursor
    }
}

/// Lets `probe` take a token that another has taken in the same state.
#[inline]
pub(super) fn retake<const PLAIN: bool>(
    machine: &mut Machine,
    probe: &mut Probe,
    token: RawToken,
    choices: &Option<Choices>,
) {
    let is_taken = match choices {
        Some(choices) if !PLAIN => {
            machine.advance_by(probe, token.terminal(), &mut choices.clone(), &mut ())
        }
        _ => machine.advance(probe, token.terminal()),
    };
    debug_assert!(is_taken);
}

impl<const PLAIN: bool> Reader<'_, '_, PLAIN> {
    /// Moves `site`, which makes no repair, past the next recent token.
    #[inline]
    pub fn pass_recent(&mut self, site: &mut Candidate) {
        let Recent { read, choices, .. } = &self.input.recent[site.time];
        retake::<PLAIN>(self.lagging, &mut site.probe, read.token, choices);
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
    #[inline]
    pub fn stand_at_refused(&mut self, site: &mut Candidate) {
        site.probe = self.machine.probe();
        site.cursor = match self.input.buffer.is_contextual {
            true => self.input.buffer.before_next(),
            false => Cursor::at(self.input.recent.len()),
        };
    }

    /// The tokens that `site` can take, but for the end.
    #[inline]
    pub fn kinds(&mut self, site: &Candidate) -> Vec<Kind> {
        let machine = if site.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let kinds = machine.tokens_to_try(&site.probe).into_iter().filter(|&kind| kind != END);
        kinds.filter(|&kind| machine.can_take::<PLAIN>(&site.probe, kind.into())).collect()
    }

    /// `site` with `repair` made at the token that is `read` there, if it can be.
    #[inline]
    pub fn repaired(&mut self, site: &Candidate, read: Read, repair: Repair) -> Option<Candidate> {
        let mut new = Candidate { repair, ..site.clone() };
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
                new.probe = self.machine.anchor(read.token.kind)?;
                new.layout.unwind(new.probe.height());
                None
            }
        };
        inserted.is_none_or(|kind| self.insert(&mut new, kind)).then_some(new)
    }

    /// `site` with the line dropped whose first token is `read` there.
    #[inline]
    pub fn without_line(&mut self, site: &Candidate, read: Read) -> Option<Candidate> {
        let mut new = self.repaired(site, read, Repair::Drop(1))?;
        for count in 1..MAX_LINE {
            let before = new.cursor;
            let token = self.look(&mut new)?;
            if token.start == token.end || token.kind == CURSOR || self.page.indent(token).is_some()
            {
                return Some(Candidate { repair: Repair::Drop(count), cursor: before, ..new });
            }
            self.ignore(&mut new, before, token);
        }
        None
    }

    /// Puts in the next token that `candidate` needs, unless that is the end.
    #[inline]
    pub fn supply_token(&mut self, candidate: &mut Candidate) -> Option<()> {
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let kind = machine.supply_token(&mut candidate.probe)?;
        self.input.buffer.source.insert(&mut candidate.cursor, kind);
        let token = RawToken::new(kind, 0, 0);
        candidate.layout.take(self.page, machine, &candidate.probe, token, candidate.time);
        Some(())
    }

    /// Gives `candidate`, which has been supplied `count` tokens since `before`, the state that the
    /// machine will have: that does not enter a rule which is missing as a whole.
    #[inline]
    pub fn omit(&mut self, candidate: &mut Candidate, before: &Probe, count: usize) {
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        candidate.probe = before.clone();
        machine.omit_from(&mut candidate.probe, count);
    }

    /// Whether `candidate` takes a `kind` that the input lacks.
    #[inline]
    pub fn insert(&mut self, candidate: &mut Candidate, kind: Kind) -> bool {
        self.input.buffer.source.insert(&mut candidate.cursor, kind);
        self.take(candidate, RawToken::new(kind, 0, 0))
    }

    /// Whether `candidate` takes its next token, or has taken all.
    #[inline]
    pub fn advance(&mut self, candidate: &mut Candidate) -> bool {
        if candidate.has_ended {
            return true;
        }
        let is_taken = self.look(candidate).is_some_and(|token| self.take(candidate, token));
        candidate.time += usize::from(is_taken);
        is_taken
    }

    /// Whether `candidate` takes `token`, after which its cursor stands.
    #[inline]
    pub fn take(&mut self, candidate: &mut Candidate, token: RawToken) -> bool {
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let is_taken = if PLAIN {
            machine.advance(&mut candidate.probe, token.terminal())
        } else {
            let (lookahead, read) =
                (&mut self.allowance.lookahead, Read { token, after: candidate.cursor });
            lookahead.forget();
            lookahead.advance(machine, &mut candidate.probe, read, &mut self.input)
        };
        self.allowance.tokens = self.allowance.tokens.saturating_sub(1);
        candidate.has_ended = is_taken && token.kind == END;
        if is_taken && self.minds_layout && token.kind != END {
            candidate.layout.take(self.page, machine, &candidate.probe, token, candidate.time);
        }
        is_taken
    }

    /// The next token of `candidate`, unless searches have read too much or it is out of the question.
    #[inline]
    pub fn look(&mut self, candidate: &mut Candidate) -> Option<RawToken> {
        if PLAIN || !self.input.buffer.is_contextual {
            return Some(self.input.look(&mut candidate.cursor, Context::NONE));
        } else if self.allowance.bytes == 0 {
            return None;
        }
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let from = candidate.cursor.at;
        let context = machine.context_of(&mut candidate.probe);
        let is_quoted = !context.allows_skipping();
        let token = self.input.look(&mut candidate.cursor, context);
        let has_read_all =
            token.kind == END || machine.table().vocabulary.closer(token.kind).is_some();
        let end =
            if has_read_all { self.input.buffer.length } else { token.end.max(token.reported.1) };
        self.allowance.bytes = self.allowance.bytes.saturating_sub(end.saturating_sub(from));
        // A quote that a repair puts in could turn any lines into text.
        let is_swallowed = is_quoted
            && candidate.layout.has_invented()
            && (self.page.breaks_line(token) || self.page.indent(token).is_some());
        (!is_swallowed).then_some(token)
    }

    #[inline]
    fn drop_next(&mut self, candidate: &mut Candidate) -> Option<()> {
        let before = candidate.cursor;
        let token = self.look(candidate).filter(|token| token.kind != END)?;
        self.ignore(candidate, before, token);
        Some(())
    }

    /// Drops `token`, which `candidate` has read from `before`.
    #[inline]
    fn ignore(&mut self, candidate: &mut Candidate, before: Cursor, token: RawToken) {
        self.input.buffer.source.ignore(before, &mut candidate.cursor, token.kind);
        candidate.layout.drop_token(self.page, self.machine, token);
        candidate.time += 1;
    }
}

impl Rereadable for Input<'_, '_> {
    #[inline]
    fn look(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken {
        if self.buffer.is_contextual {
            return self.buffer.look(cursor, context);
        } else if let Some(recent) = self.recent.get(cursor.at) {
            cursor.at += 1;
            return recent.read.token;
        }
        let refused = self.buffer.before_next().at;
        let mut inner = Cursor::at(refused + cursor.at - self.recent.len());
        let token = self.buffer.look(&mut inner, context);
        cursor.at = inner.at - refused + self.recent.len();
        // The orders of the recent tokens are made up, and must be lower.
        RawToken { order: token.order.saturating_add(self.recent.len() as u64), ..token }
    }

    #[inline]
    fn length(&self) -> Option<usize> {
        Rereadable::length(self.buffer)
    }
}
