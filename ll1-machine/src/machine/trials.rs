//! Runs a trial, for every reader of the table.
//!
//! A trial runs on the machine's own stack, above the frames of the parse. Its first frame needs the
//! end of the input, so no token and no context gets past it to those below.

use alloc::vec::Vec;

use ll1_runtime::lex::source::{Read, TokenSource};
use ll1_runtime::token::Kind;

use super::lookahead::pick;
use super::memo::Outcome;
use ll1_runtime::lex::context::{Context, Gap};

use super::{Choices, Lookahead, Machine, Probe, Terminal};
use crate::table::{Address, Table};

/// What one token does to a trial.
enum Progress {
    Taken,
    /// It is taken, and the trial's items can end there.
    Matched,
    Refused,
}

impl Lookahead {
    /// Whether the input from `first` on starts with a match of the code at `entry`.
    pub(crate) fn trial(
        &mut self,
        machine: &mut Machine,
        entry: Address,
        first: &Read,
        tokens: &mut dyn TokenSource,
    ) -> Outcome {
        let outer_reach = self.reach;
        let outcome = self.memo.outcome(entry, first).unwrap_or_else(|| {
            let (at, depth) = (machine.at, machine.stack.depth);
            self.budget.enter(machine.table());
            machine.at = entry;
            let outcome = self.run(machine, first, tokens);
            self.budget.depth -= 1;
            self.memo.abandon_calls(depth);
            machine.adopt(&Probe::new(at, depth));
            self.memo.remember(entry, first, outcome);
            outcome
        });
        self.reach = outer_reach.max(outcome.reach);
        outcome
    }

    /// Runs the trial at which `machine` stands.
    fn run(
        &mut self,
        machine: &mut Machine,
        first: &Read,
        tokens: &mut dyn TokenSource,
    ) -> Outcome {
        let (table, base, mut read) = (machine.table(), machine.stack.depth, *first);
        let (length, is_nested) = (tokens.bytes().map(<[u8]>::len), self.budget.depth > 1);
        let mut probe = machine.shallow_probe();
        // The calling rule has already checked the spacing before the first token.
        read.token.is_spaced = false;
        if let Some(name) = machine.name_in_trial(&probe, read.token.into())
            && tokens.is_also(read.token, name)
        {
            read.token.kind = name;
        }
        let mut outcome = Outcome { matches: false, reach: read.token.order };
        // A typed parser decides a trial of two tokens without the machine, and so for free.
        let (mut is_free, mut charged_to) = (!is_nested, read.token.end);
        while self.budget.exceeded.is_none() {
            self.reach = read.token.order;
            let progress = self.step(machine, &mut probe, &read, tokens);
            outcome.reach = outcome.reach.max(self.reach);
            if is_nested {
                self.memo.end_calls(machine, probe.lowest(), &read, self.reach, self.budget.spent);
            }
            match progress {
                Progress::Taken => machine.adopt(&probe),
                Progress::Matched => return Outcome { matches: true, ..outcome },
                Progress::Refused => break,
            }
            if is_nested {
                self.memo.start_calls(&probe, &read, self.budget.spent);
            }
            if let Some((next, reach)) = self.memo.skip_call(machine, base, &read) {
                outcome.reach = outcome.reach.max(reach);
                let Some(next) = next else { break };
                (read, charged_to) = (next, next.token.end);
                continue;
            }
            read.token = self.read(&mut read.after, machine.context(), tokens);
            if !core::mem::take(&mut is_free) {
                self.budget.charge(table, charged_to, &read.token, length);
                charged_to = read.token.end;
            }
        }
        self.memo.fail_calls(machine, base, self.budget.spent);
        outcome
    }

    /// Makes `probe` the state after `machine` has taken a token.
    #[inline]
    fn step(
        &mut self,
        machine: &mut Machine,
        probe: &mut Probe,
        read: &Read,
        tokens: &mut dyn TokenSource,
    ) -> Progress {
        machine.reset(probe);
        if machine.advance(probe, read.token.into()) {
            if machine.can_end(probe) { Progress::Matched } else { Progress::Taken }
        } else if machine.table().forks_on(read.token.kind) {
            self.step_at_fork(machine, probe, read, tokens)
        } else {
            Progress::Refused
        }
    }

    #[inline(never)]
    fn step_at_fork(
        &mut self,
        machine: &mut Machine,
        probe: &mut Probe,
        read: &Read,
        tokens: &mut dyn TokenSource,
    ) -> Progress {
        let outer = core::mem::replace(&mut machine.lowest_probed, usize::MAX);
        machine.reset(probe);
        let mut paths = self.paths(machine, probe, *read, tokens);
        let progress = if paths.iter_mut().any(|path| machine.can_end(&mut path.probe)) {
            Progress::Matched
        } else {
            let second = self.second_token(machine, &mut paths, read.after, tokens);
            pick(machine, paths, second, tokens).map_or(Progress::Refused, |path| {
                *probe = path.probe;
                Progress::Taken
            })
        };
        // A call that the decision has looked out of might match otherwise for another caller.
        self.memo.note_reach(self.reach);
        self.memo.abandon_calls(core::mem::replace(&mut machine.lowest_probed, outer));
        progress
    }
}

impl Machine<'_> {
    /// The name that a trial which starts at `probe` takes `token` for, if that is a soft keyword which it has no use for.
    fn name_in_trial(&mut self, probe: &Probe, token: Terminal) -> Option<Kind> {
        self.table().forks?.as_name(token.kind).filter(|_| !self.can_take(probe, token))
    }
}

/// A trial that is over after at most two tokens, as it runs on one first token.
pub struct ShortTrial {
    /// The name that it takes the first token for, if that is a soft keyword.
    pub name: Option<Kind>,
    /// The context of the second tokens with which it matches, or `None` if the first token is a match.
    pub seconds: Option<Vec<u64>>,
}

impl ShortTrial {
    /// The trial at `entry` on a `first` token, unless it can take a third or meets a fork.
    pub fn new(table: &Table<'_>, entry: Address, first: Terminal) -> Option<Self> {
        let (mut machine, mut probe) = (Machine::new(table, entry), Probe::new(entry, 0));
        let name = machine.name_in_trial(&probe, first);
        let first = Terminal { kind: name.unwrap_or(first.kind), ..first };
        if !machine.can_take(&probe, first) {
            return Some(Self { name, seconds: Some(alloc::vec![0; table.context_width()]) });
        }
        machine.advance(&mut probe, first).then_some(())?;
        if machine.can_end(&mut probe) {
            return Some(Self { name, seconds: None });
        }
        let words = machine.context_words(&mut probe).to_vec();
        let seconds = Context { words: &words, layout: table.layout() };
        for second in machine.next_kinds(&probe).flat_map(|kind| Terminal::on_any_line(table, kind))
        {
            let (mut after, mut choices) = (probe.clone(), Choices::default());
            let is_taken = machine.advance_by(&mut after, second, &mut choices, &mut ());
            let is_expected =
                seconds.allows(second.kind, Gap::of(second.is_spaced, second.starts_line));
            let is_settled = is_taken == is_expected && choices.open.is_none();
            (is_settled && (!is_taken || machine.can_end(&mut after))).then_some(())?;
        }
        Some(Self { name, seconds: Some(seconds.words.to_vec()) })
    }
}
