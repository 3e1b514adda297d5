//! What can come at a token that lookahead has read up to. Errors, `expected`, completion and repairs all ask here.
//!
//! A trial that reads as far as a token is *open* there: the text before does not settle it. A *reading*
//! of that text is a parse in which each open trial may have gone either way. A token can come if the text
//! with that token has a reading, and an error lies at the first token that leaves none.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;

use ll1_runtime::error::LineEnd;
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};
use ll1_runtime::token::{CURSOR, Kind};

use super::detour::Detour;
use super::edited::{CUT, Edit, Edited};
use super::expected::Expected;
use super::lookahead::pick;
use super::{Choices, Fault, Lookahead, Machine, Path, Probe, Terminal};
use crate::table::Address;

/// Each open trial doubles the readings. Each is reversed in one reading, and so many more are
/// followed, which is all of them for six open trials.
const MAX_COMBINATIONS: usize = 64;
/// How much a search may have read, and still follow those further readings.
const MAX_SPENT_ON_COMBINATIONS: usize = 1 << 16;

/// The readings of an input from one token on.
pub struct Readings<'run, 'table> {
    /// It is left as it was found.
    pub machine: &'run mut Machine<'table>,
    /// It is charged for the work, and forgets what it knows.
    pub lookahead: &'run mut Lookahead,
    /// A probe that stands before the first decision that depends on the token in question.
    pub start: &'run Probe,
    /// The token of that decision.
    pub first: Read,
}

/// A trial that a reading takes to have the other outcome.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reversal {
    /// The order of its first token.
    order: u64,
    entry: Address,
    /// The order of the token that settles it, and so ends the reading.
    reach: u64,
}

/// How far a reading has got.
struct Ending {
    /// The order of the token that it cannot take.
    order: u64,
    /// If that is a cut: its states, each with the token there. There are several if that token was to decide a fork.
    arrival: Vec<(Read, Probe)>,
    /// Its choices for each token that it has taken.
    choices: Vec<Choices>,
}

/// A state of a reading at a cut, and each way for it to take a token that can come there.
pub(super) struct Outlook {
    pub probe: Probe,
    /// The token that stands for the cut.
    pub cut: Terminal,
    pub paths: Vec<Path>,
}

impl Readings<'_, '_> {
    /// The error of a parse that has `refused` a token, after decisions that depend on tokens up to
    /// the order `reach`. There is none if the budget is too small to tell, unless `refused` is the first token.
    pub fn fault(
        &mut self,
        refused: RawToken,
        reach: u64,
        tokens: &mut dyn TokenSource,
    ) -> Option<Fault> {
        if self.lookahead.exceeded().is_some() && self.first.token.order < refused.order {
            return None;
        }
        let mut order = refused.order;
        self.search(tokens, order, reach, &mut |ending| {
            order = order.max(ending.order);
            order
        });
        let further = (order > refused.order && self.lookahead.exceeded().is_none())
            .then(|| self.fault_at(order, None, tokens));
        further.flatten().or_else(|| self.fault_at(refused.order, Some(refused), tokens))
    }

    /// The error at the token with this `order`, if a reading gets there. That is `token`, if it is known.
    fn fault_at(
        &mut self,
        order: u64,
        token: Option<RawToken>,
        tokens: &mut dyn TokenSource,
    ) -> Option<Fault> {
        let (outlooks, found) = self.outlooks(order, tokens);
        let (token, mut expected) = (token.or(found)?, Expected::default());
        outlooks.iter().for_each(|outlook| expected.add(self.machine, outlook));
        let line_end = self.line_end(token, &outlooks);
        (!outlooks.is_empty()).then_some(Fault {
            token,
            expected,
            limit: None,
            line_end,
            opener: None,
        })
    }

    /// Whether a line end before the refused `token` is to blame, or the lack of one. It is if the token could come
    /// otherwise, or if nothing can come as it is.
    fn line_end(&mut self, token: RawToken, outlooks: &[Outlook]) -> Option<LineEnd> {
        let mut variants = Terminal::on_any_line(self.machine.table(), token.kind);
        let other = variants.find(|other| other.starts_line != token.starts_line)?;
        let other = Terminal { is_spaced: other.is_spaced || token.is_spaced, ..other };
        let is_stuck = outlooks.iter().all(|outlook| outlook.paths.is_empty());
        let can_go_on = outlooks.iter().any(|Outlook { probe, .. }| match is_stuck {
            true => !self.machine.next_tokens(probe, other).is_empty(),
            false => {
                self.machine.can_take(probe, other) && !self.machine.can_take(probe, token.into())
            }
        });
        can_go_on.then_some(if token.starts_line { LineEnd::Forbidden } else { LineEnd::Missing })
    }

    /// The tokens that are worth putting in before the one with this `order`, and the order of the
    /// token before that one.
    pub fn next_kinds(
        &mut self,
        order: u64,
        tokens: &mut dyn TokenSource,
    ) -> (BTreeSet<Kind>, Option<u64>) {
        let (mut cut, mut kinds) =
            (Edited::cut(self.machine.table(), tokens, order, None), BTreeSet::new());
        for (_, probe) in self.arrivals(&mut cut).into_iter().flatten() {
            kinds.extend(self.machine.next_kinds(&probe));
        }
        (kinds, cut.previous)
    }

    /// The choices of the parse for each token before `edit`, once that is made, if it takes them all.
    pub fn choices_before(
        &mut self,
        edit: Edit,
        tokens: &mut dyn TokenSource,
    ) -> Option<Vec<Choices>> {
        self.lookahead.forget();
        let mut edited = Edited::new(self.machine.table(), tokens, edit);
        let ending = self.follow(&[], edit.order, &mut Vec::new(), &mut edited);
        (ending.order == edit.order).then_some(ending.choices)
    }

    /// The choices of a reading for each token before the one with this `order`, if one takes them all.
    pub fn choices_up_to(
        &mut self,
        order: u64,
        tokens: &mut dyn TokenSource,
    ) -> Option<Vec<Choices>> {
        self.first_to_arrive(&mut Edited::cut(self.machine.table(), tokens, order, None))
    }

    /// What can come in place of the token with this `order`, or of a [`CURSOR`]; and that token.
    pub(super) fn outlooks(
        &mut self,
        order: u64,
        tokens: &mut dyn TokenSource,
    ) -> (Vec<Outlook>, Option<RawToken>) {
        let mut cut = Edited::cut(self.machine.table(), tokens, order, None);
        let (arrivals, found) = (self.arrivals(&mut cut), cut.found);
        let (mut outlooks, mut kinds_of_readings) = (Vec::new(), Vec::new());
        for arrival in arrivals {
            let mut kinds = BTreeSet::new();
            for (cut, probe) in arrival {
                let mut paths = self.machine.next_tokens(&probe, cut.token.into());
                paths.retain(|path| !path.takes_name());
                let outlook = Outlook { probe, cut: cut.token.into(), paths };
                kinds.append(&mut self.kinds_of(&outlook, cut, tokens));
                outlooks.push(outlook);
            }
            kinds_of_readings.push(kinds);
        }
        // A token that only some readings take may settle a trial against all of those.
        let mut kinds = BTreeSet::from_iter(kinds_of_readings.iter().flatten().copied());
        kinds.retain(|kind| {
            kinds_of_readings.iter().all(|own| own.contains(kind))
                || self.can_come(*kind, order, tokens)
        });
        outlooks.iter_mut().for_each(|each| each.paths.retain(|path| kinds.contains(&path.kind)));
        (outlooks, found)
    }

    /// The tokens of `outlook` but for those that, in place of `cut`, fail the trials which they start.
    fn kinds_of(
        &mut self,
        outlook: &Outlook,
        cut: Read,
        tokens: &mut dyn TokenSource,
    ) -> BTreeSet<Kind> {
        let (table, Self { machine, lookahead, .. }) = (self.machine.table(), self);
        let mut from_cut = Readings { machine, lookahead, start: &outlook.probe, first: cut };
        let possible = outlook.paths.chunk_by(|one, next| one.kind == next.kind).filter(|paths| {
            !paths.iter().any(|path| path.choices.meet_trial(table))
                || from_cut.can_come(paths[0].kind, CUT, tokens)
        });
        possible.map(|paths| paths[0].kind).collect()
    }

    /// Whether the text before the token with this `order`, and then a `kind`, has a reading or may have.
    fn can_come(&mut self, kind: Kind, order: u64, tokens: &mut dyn TokenSource) -> bool {
        let mut cut = Edited::cut(self.machine.table(), tokens, order, Some(kind));
        self.lookahead.exceeded().is_some()
            || self.first_to_arrive(&mut cut).is_some()
            || self.lookahead.exceeded().is_some()
    }

    /// The choices of the first reading that gets to the end of `cut`.
    fn first_to_arrive(&mut self, cut: &mut Edited<'_>) -> Option<Vec<Choices>> {
        let mut first = None;
        self.search_up_to(cut, &mut |ending| {
            first = (ending.order == CUT).then_some(ending.choices);
            first.is_some()
        });
        first
    }

    /// The states of each reading at the end of `cut`. One that does not get there has none.
    fn arrivals(&mut self, cut: &mut Edited<'_>) -> Vec<Vec<(Read, Probe)>> {
        let mut arrivals = Vec::new();
        self.search_up_to(cut, &mut |ending| {
            arrivals.push(ending.arrival);
            false
        });
        arrivals
    }

    /// Follows the readings of `cut`, until the ending of one `is_enough`.
    fn search_up_to(&mut self, cut: &mut Edited<'_>, is_enough: &mut dyn FnMut(Ending) -> bool) {
        let Self { machine, lookahead, start, first } = self;
        let mut readings = Readings { machine, lookahead, start, first: cut.cut_short(*first) };
        readings.search(cut, CUT - 1, CUT, &mut |ending| CUT - u64::from(!is_enough(ending)));
    }

    /// Follows each reading that could get past the order `best`, up to the order `goal`. `visit` sees how
    /// each ends, and returns a new `best`. The first reading is the parse itself.
    fn search(
        &mut self,
        tokens: &mut dyn TokenSource,
        mut best: u64,
        goal: u64,
        visit: &mut dyn FnMut(Ending) -> u64,
    ) {
        self.lookahead.forget();
        let (mut pending, mut reversed) = (alloc::vec![Vec::new()], BTreeSet::new());
        let (mut combinations, mut count, spent) = (VecDeque::new(), 0, self.lookahead.spent());
        while let Some(reversals) = pending.pop().or_else(|| {
            let is_cheap = self.lookahead.spent() - spent < MAX_SPENT_ON_COMBINATIONS;
            combinations.pop_front().filter(|_| is_cheap)
        }) {
            let deadline = reversals.iter().map(|each: &Reversal| each.reach).fold(goal, u64::min);
            if deadline <= best {
                continue;
            }
            let mut asked = Vec::new();
            best = visit(self.follow(&reversals, deadline, &mut asked, tokens));
            if self.lookahead.exceeded().is_some() {
                return;
            }
            // A trial before the last reversal is left to the reading that reverses it first.
            let from = reversals.last().map_or(0, |last| last.order);
            for next in asked.into_iter().filter(|next| next.reach > best && next.order >= from) {
                let Err(index) = reversals.binary_search(&next) else { continue };
                let more = || [&reversals[..index], &[next], &reversals[index..]].concat();
                if reversed.insert(next) {
                    pending.push(more());
                } else if count < MAX_COMBINATIONS && !combinations.contains(&more()) {
                    combinations.push_back(more());
                    count += 1;
                }
            }
        }
    }

    /// Follows the reading with these `reversals` up to the order `deadline`, and lists the trials that it has `asked`.
    fn follow(
        &mut self,
        reversals: &[Reversal],
        deadline: u64,
        asked: &mut Vec<Reversal>,
        tokens: &mut dyn TokenSource,
    ) -> Ending {
        let (mut read, Self { machine, lookahead, start, .. }) = (self.first, self);
        let (table, length) = (machine.table(), tokens.bytes().map(<[u8]>::len));
        let (mut detour, mut choices, mut furthest) = (Detour::new(machine), Vec::new(), 0);
        detour.adopt(machine, start);
        let states = loop {
            let here = machine.shallow_probe();
            if read.token.order >= deadline {
                break alloc::vec![here];
            }
            let mut paths = lookahead.paths_by(
                machine,
                &here,
                read.token,
                tokens,
                &mut |lookahead, machine, entry, tokens| {
                    let outcome = lookahead.trial(machine, entry, &read, tokens);
                    let trial = Reversal { order: read.token.order, entry, reach: outcome.reach };
                    asked.push(trial);
                    outcome.matches != reversals.binary_search(&trial).is_ok()
                },
            );
            let second = lookahead.second_token(machine, &mut paths, read.after, tokens);
            if let Some(cut) = second.filter(|second| second.kind == CURSOR) {
                read.token = cut;
                choices.push(paths[0].choices.clone());
                break Vec::from_iter(paths.into_iter().map(|path| path.probe));
            }
            furthest = second.map_or(furthest, |second| second.order);
            let Some(path) = pick(machine, paths, second, tokens) else { break Vec::new() };
            detour.adopt(machine, &path.probe);
            choices.push(path.choices);
            let from = read.token.end;
            read.token = tokens.read(&mut read.after, machine.context(), None);
            lookahead.budget.charge(table, from, &read.token, length);
        };
        let arrived = states.iter().filter(|_| read.token.kind == CURSOR);
        let arrival = arrived.map(|state| (read, detour.export(machine, state))).collect();
        lookahead.budget.spend(table, detour.undo(machine), length);
        Ending { order: furthest.max(read.token.order).min(deadline), arrival, choices }
    }
}
