//! Chooses a repair, by how many tokens the parse takes after each.
//!
//! Each candidate reads on from a cursor of its own, since a repair can change how text is read.

use alloc::vec::Vec;

use super::fast_path::Tokens;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::{Lookahead, Read};
use crate::machine::{Choices, Machine, Probe};
use crate::table::Context;
use crate::token::{END, Kind};

/// How many tokens must be taken after a repair for the next fault to be an error of its own.
pub(super) const TOKENS_BETWEEN_ERRORS: usize = 3;
/// How many tokens ahead repairs are judged on, at most.
const MAX_PARSE_AHEAD: usize = 5000;
/// How many different states stay in a search.
const MAX_CANDIDATES: usize = 32;
/// How many more tokens than before a repair may make of the text up to the refused one.
const MAX_EXTRA_TOKENS: usize = 16;

/// A change at one token.
#[derive(Clone, Copy)]
pub(super) enum Repair {
    /// Takes this token before it.
    Insert(Kind),
    Drop,
    /// Takes this token in its place.
    Replace(Kind),
    /// Goes to its anchor, or drops it if it has none.
    Resynchronise,
}

/// A token that the machine has taken and the lagging one has not.
pub(super) struct Recent {
    pub before: Cursor,
    pub read: Read,
    pub choices: Option<Choices>,
}

/// What all searches in one input may read again. A token can be as long as the input.
pub(super) struct Allowance {
    bytes: usize,
    /// Their trials are bounded apart from those of the parse itself.
    lookahead: Lookahead,
}

impl Allowance {
    #[inline]
    pub fn new(length: Option<usize>) -> Self {
        let bytes = length.unwrap_or(0).saturating_mul(32).saturating_add(1 << 24);
        Self { bytes, lookahead: Lookahead::default() }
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

/// The machine at a refused token other than the end, and one that is some tokens behind it.
pub(super) struct Search<'parse, 'source, const PLAIN: bool> {
    machine: &'parse mut Machine,
    lagging: &'parse mut Machine,
    input: Input<'parse, 'source>,
    allowance: &'parse mut Allowance,
}

/// The recent tokens and all after them. Unless they are contextual, a cursor counts from the first.
struct Input<'parse, 'source> {
    recent: &'parse [Recent],
    buffer: &'parse mut Tokens<'source>,
}

/// A repair, and the state that it has led to.
struct Candidate {
    repair: Repair,
    /// How many tokens before the refused one it lies. Unless 0, the probe is the lagging machine's.
    back: usize,
    probe: Probe,
    cursor: Cursor,
    has_ended: bool,
}

impl<'parse, 'source, const PLAIN: bool> Search<'parse, 'source, PLAIN> {
    #[inline]
    pub fn new(
        machine: &'parse mut Machine,
        lagging: &'parse mut Machine,
        buffer: &'parse mut Tokens<'source>,
        recent: &'parse [Recent],
        allowance: &'parse mut Allowance,
    ) -> Self {
        Self { machine, lagging, input: Input { recent, buffer }, allowance }
    }

    /// The repair that gets furthest, and how far back it lies. Of equals, the nearest and the least drastic.
    #[inline]
    pub fn run(mut self, refused: Read) -> (Repair, usize) {
        let mut candidates = self.candidates(refused);
        let mut leader = (Repair::Resynchronise, 0);
        for distance in 0..MAX_PARSE_AHEAD {
            let Some(first) = candidates.first() else { break };
            // A repair counts once it has let a token of the input through.
            if distance > 0 || matches!(first.repair, Repair::Insert(_)) {
                leader = (first.repair, first.back);
            }
            if first.has_ended || candidates.len() == 1 && distance > 0 {
                break;
            }
            self.advance_all(&mut candidates);
        }
        leader
    }

    /// Each way past the `refused` token, the preferred first.
    #[inline]
    fn candidates(&mut self, mut refused: Read) -> Vec<Candidate> {
        let (recent, mut before) = (self.input.recent, self.input.buffer.before_next());
        if !self.input.buffer.is_contextual {
            (before, refused.after) = (Cursor::at(recent.len()), Cursor::at(recent.len() + 1));
        }
        let here = self.machine.probe();
        let mut candidates = self.changes(&here, before, refused, 0);
        if let Some(probe) = self.machine.anchor(refused.token.kind) {
            let mut candidate = Candidate::new(Repair::Resynchronise, 0, probe, refused.after);
            let token = RawToken { is_spaced: false, ..refused.token };
            if self.take(&mut candidate, token) {
                candidates.push(candidate);
            }
        }

        let (mut earlier, mut probe) = (Vec::new(), self.lagging.probe());
        for (place, Recent { before, read, choices }) in recent.iter().enumerate() {
            let mut nearer = self.changes(&probe, *before, *read, recent.len() - place);
            nearer.append(&mut earlier);
            earlier = nearer;
            self.advance_all(&mut earlier);
            match choices {
                Some(choices) if !PLAIN => self.lagging.advance_by(
                    &mut probe,
                    read.token.terminal(),
                    &mut choices.clone(),
                    &mut (),
                ),
                _ => self.lagging.advance(&mut probe, read.token.terminal()),
            };
        }
        if !PLAIN && self.input.buffer.is_contextual {
            let goal = refused.token.end.min(refused.token.start + 1);
            earlier.retain_mut(|candidate| {
                let mut extra = 0..MAX_EXTRA_TOKENS;
                while candidate.cursor.at < goal && !candidate.has_ended {
                    if extra.next().is_none() || !self.advance(candidate) {
                        return false;
                    }
                }
                true
            });
        }
        candidates.append(&mut earlier);
        candidates
    }

    /// Each way to get from `start` past the token that was `read` from `before`, by changing one token.
    #[inline]
    fn changes(
        &mut self,
        start: &Probe,
        before: Cursor,
        read: Read,
        back: usize,
    ) -> Vec<Candidate> {
        let machine = if back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let kinds = machine.table().kinds().filter(|&kind| kind != END);
        let kinds: Vec<Kind> =
            kinds.filter(|&kind| machine.can_take::<PLAIN>(start, kind.into())).collect();
        let mut dropped = read.after;
        self.input.buffer.source.ignore(before, &mut dropped, read.token.kind);

        let mut candidates = Vec::new();
        for &kind in &kinds {
            let mut candidate = Candidate::new(Repair::Insert(kind), back, start.clone(), before);
            if self.insert(&mut candidate, kind) && self.advance(&mut candidate) {
                candidates.push(candidate);
            }
        }
        candidates.push(Candidate::new(Repair::Drop, back, start.clone(), dropped));
        for kind in kinds {
            let mut candidate = Candidate::new(Repair::Replace(kind), back, start.clone(), dropped);
            if self.insert(&mut candidate, kind) {
                candidates.push(candidate);
            }
        }
        candidates
    }

    /// Keeps the candidates that take their next token, and only the first of those that end in the same state.
    #[inline]
    fn advance_all(&mut self, candidates: &mut Vec<Candidate>) {
        let mut kept = 0;
        for index in 0..candidates.len() {
            let (earlier, rest) = candidates.split_at_mut(index);
            if kept < MAX_CANDIDATES
                && self.advance(&mut rest[0])
                && !earlier[..kept].iter().any(|other| other.is_level_with(&rest[0]))
            {
                candidates.swap(kept, index);
                kept += 1;
            }
        }
        candidates.truncate(kept);
    }

    /// Whether `candidate` takes its next token, or has taken all.
    #[inline]
    fn advance(&mut self, candidate: &mut Candidate) -> bool {
        if candidate.has_ended {
            return true;
        }
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        if PLAIN || !self.input.buffer.is_contextual {
            let token = self.input.look(&mut candidate.cursor, Context::NONE);
            return self.take(candidate, token);
        } else if self.allowance.bytes == 0 {
            return false;
        }
        let from = candidate.cursor.at;
        let token =
            self.input.look(&mut candidate.cursor, machine.context_of(&mut candidate.probe));
        let end = if token.kind == END {
            self.input.buffer.length
        } else {
            token.end.max(token.reported.1)
        };
        self.allowance.bytes = self.allowance.bytes.saturating_sub(end - from);
        self.take(candidate, token)
    }

    #[inline]
    fn insert(&mut self, candidate: &mut Candidate, kind: Kind) -> bool {
        self.input.buffer.source.insert(&mut candidate.cursor, kind);
        self.take(candidate, RawToken::new(kind, 0, 0))
    }

    /// Whether `candidate` takes `token`, after which its cursor stands.
    #[inline]
    fn take(&mut self, candidate: &mut Candidate, token: RawToken) -> bool {
        let machine = if candidate.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        candidate.has_ended = token.kind == END;
        if PLAIN {
            return machine.advance(&mut candidate.probe, token.terminal());
        }
        let (lookahead, read) =
            (&mut self.allowance.lookahead, Read { token, after: candidate.cursor });
        lookahead.forget();
        lookahead.advance(machine, &mut candidate.probe, read, &mut self.input)
    }
}

impl Candidate {
    #[inline]
    fn new(repair: Repair, back: usize, probe: Probe, cursor: Cursor) -> Self {
        Self { repair, back, probe, cursor, has_ended: false }
    }

    /// Whether the two will fare alike from here on.
    #[inline]
    fn is_level_with(&self, other: &Self) -> bool {
        (self.back == 0) == (other.back == 0)
            && self.probe == other.probe
            && self.cursor == other.cursor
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
