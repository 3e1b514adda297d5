//! Decides the forks that a token meets: by the token after it, or by a trial.
//!
//! The machine has the whole stack, so it can follow every arm exactly. The furthest failure
//! of a dropped arm is kept, and reported if the parse fails no later than that.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_runtime::error::Exceeded;
use ll1_runtime::lex::cursor::{Context, Cursor, Phase};
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};
use ll1_runtime::token::{CURSOR, END, Kind};
use ll1_runtime::token_set::bits;

use super::expected::Expected;
use super::{Choices, Fault, Machine, Path, Probe, Sink, Terminal};
use crate::table::{Address, Fork, Instruction};

/// How many times the length of the input all trials of one parse may read.
const TRIAL_FACTOR: usize = 32;
/// How much more they may read.
const TRIAL_ALLOWANCE: usize = 1 << 16;
/// How many trials may run inside one another. Each takes native stack.
const MAX_TRIAL_DEPTH: usize = 100;

/// What lookahead has found in one parse.
#[derive(Default)]
pub struct Lookahead {
    /// Whether each trial matched, by the order of its first token and its address.
    outcomes: BTreeMap<(u64, Address), bool>,
    /// How much trials have read: bytes of a text, or else tokens.
    spent: usize,
    /// With an `extern` lexer: the index of the furthest token that any trial has read.
    furthest: usize,
    depth: usize,
    /// The limit that trials have gone past. From then on each fails at once.
    pub exceeded: Option<Exceeded>,
    /// The furthest token that no dropped arm could take.
    failure: Option<Failure>,
}

struct Failure {
    token: RawToken,
    expected: Expected,
    /// The trials that failed there. They share no frames with the machine, so their expected
    /// tokens can be computed later.
    /// Each has whether it skipped text before the token, which another reading may not have.
    trials: Vec<(Probe, bool)>,
}

impl Failure {
    fn at(token: RawToken) -> Self {
        Self { token, expected: Expected::default(), trials: Vec::new() }
    }
}

/// Whether the text of a soft `keyword` is a `name` where no contextual token can come. Under
/// `#[ignore_case]`, the regex may match only some of its spellings.
pub(crate) fn is_also(source: &mut dyn TokenSource, keyword: RawToken, name: Kind) -> bool {
    let mut cursor = Cursor::at(keyword.start);
    cursor.line.phase = Phase::HasToken;
    // A keyword that a repair puts in has no text.
    keyword.start == keyword.end || {
        let word = source.read(&mut cursor, Context::NONE, None);
        (word.kind, word.end) == (name, keyword.end)
    }
}

impl Lookahead {
    /// The choices with which `machine` takes a token that is in some fork, if it does. There are
    /// none if they [depend on what follows the cursor](Self::has_met_cursor).
    pub fn choose(
        &mut self,
        machine: &mut Machine,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Option<Choices> {
        let here = machine.shallow_probe();
        let paths = self.paths(machine, &here, read, tokens);
        let path = self.pick(machine, paths, read, tokens)?;
        (!self.has_met_cursor()).then_some(path.choices)
    }

    /// The arm without a trial at `fork`, if the second token leaves just one. Each arm
    /// must take the token, and `follow` is the context after their row. The machine's state is not used.
    pub(crate) fn choose_in(
        &mut self,
        machine: &mut Machine,
        fork: usize,
        follow: &[u64],
        mut read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Option<usize> {
        let (table, keyword) = (machine.table(), read.token);
        let forks = table.forks?;
        // The calling rule has already checked the spacing before the first token.
        read.token.is_spaced = false;
        let (mut union, mut ways) = (alloc::vec![0; follow.len()], Vec::new());
        for (index, arm) in forks.cells[fork].arms.iter().enumerate() {
            read.token.kind = arm.kind;
            if arm.trial.is_some()
                || arm.kind != keyword.kind && !is_also(tokens, keyword, arm.kind)
            {
                continue;
            }
            for Path { probe, .. } in self.paths(machine, &Probe::new(arm.start, 0), read, tokens) {
                let mut context = follow.to_vec();
                probe
                    .pushed
                    .iter()
                    .chain([&probe.at])
                    .for_each(|&at| machine.sites.enter(at, &mut context));
                bits::union_with(&mut union, &context);
                ways.push((index, context));
            }
        }
        let second = tokens.read(&mut read.after, table.context(&union), None);
        ways.retain(|(_, context)| table.context(context).allows(second.kind, second.is_spaced));
        let is_plain = second.kind != END && forks.as_name(second.kind).is_none();
        let (first, last) = (ways.first()?.0, ways.last()?.0);
        (first == last && is_plain && self.exceeded.is_none()).then_some(first)
    }

    /// Whether it has read up to a [`CURSOR`] without deciding.
    pub fn has_met_cursor(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.token.kind == CURSOR)
    }

    /// Shifts a token, deciding any forks. If the token is rejected, `machine` is unchanged.
    pub(crate) fn shift(
        &mut self,
        machine: &mut Machine,
        read: Read,
        tokens: &mut dyn TokenSource,
        sink: &mut impl Sink,
    ) -> bool {
        let token = Terminal::from(read.token);
        if !machine.table().forks_on(token.kind) {
            return machine.shift(token, sink);
        }
        let choices = self.choose(machine, read, tokens);
        choices.map(|mut choices| machine.shift_by(token, &mut choices, sink)).is_some()
    }

    /// Advances `probe` by a token, deciding any forks. If the token is rejected, `probe` must be
    /// discarded.
    #[inline]
    pub fn advance(
        &mut self,
        machine: &mut Machine,
        probe: &mut Probe,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> bool {
        if !machine.table().forks_on(read.token.kind) {
            return machine.advance(probe, read.token.into());
        }
        let paths = self.paths(machine, probe, read, tokens);
        self.pick(machine, paths, read, tokens).map(|path| *probe = path.probe).is_some()
    }

    /// The ways for `probe` to take a token, but for those that a trial rules out.
    fn paths(
        &mut self,
        machine: &mut Machine,
        probe: &Probe,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Vec<Path> {
        let mut paths = machine.paths(probe, read.token.into(), &mut |machine, fork| {
            self.left_by_trials(machine, machine.fork(fork), read, tokens)
        });
        let name = paths.iter().find_map(|path| path.choices.taken_as);
        if name.is_some_and(|name| !is_also(tokens, read.token, name)) {
            paths.retain(|path| !path.takes_name());
        }
        paths
    }

    /// The arms of `fork` that are left once its trials have run.
    fn left_by_trials(
        &mut self,
        machine: &mut Machine,
        &Fork { token, arms, .. }: &Fork,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Range<usize> {
        let tried = arms.iter().take_while(|each| each.trial.is_some()).count();
        // In another letter case, a soft keyword may be no name. That can leave nothing to try.
        let name = arms.iter().find(|each| tried > 0 && each.kind != token);
        let is_name = name.is_none_or(|name| is_also(tokens, read.token, name.kind));
        let mut viable = (0..arms.len()).filter(|&at| is_name || arms[at].kind == token);
        let is_alone = !is_name && viable.clone().count() == 1;
        let matching = viable.find(|&at| {
            is_alone || arms[at].trial.is_some_and(|trial| self.trial(machine, trial, read, tokens))
        });
        matching.map_or(tried..arms.len(), |at| at..at + 1)
    }

    /// The one of `paths` that the token after `read` picks.
    fn pick(
        &mut self,
        machine: &mut Machine,
        mut paths: Vec<Path>,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Option<Path> {
        if paths.len() < 2 {
            return paths.pop();
        }
        let table = machine.table();
        let forks = table.forks?;
        let next = Self::second_token(machine, &mut paths, read.after, tokens);
        let second = next.token;
        let as_name = forks.as_name(second.kind).filter(|&name| is_also(tokens, second, name));
        let as_name = as_name.map(|kind| Terminal { kind, is_spaced: second.is_spaced });
        let chosen = [Terminal::from(second)]
            .into_iter()
            .chain(as_name)
            .find_map(|token| paths.iter().position(|path| machine.can_take(&path.probe, token)));
        // A trial may yet refuse the second token, and the error then lists what any path expects.
        let is_refused = chosen.is_none_or(|index| {
            table.forks_on(second.kind)
                && forks.has_trial_on(second.kind)
                && self.paths(machine, &paths[index].probe, next, tokens).is_empty()
        });
        if (is_refused || second.kind == END)
            && let Some(Failure { expected, .. }) = self.fail_at(second)
        {
            paths.iter().for_each(|path| expected.add(machine, &path.probe, second.is_spaced));
        }
        // If no path takes the second token, prefer one on which a prefix of the input can end
        // here.
        let ending = || paths.iter().position(|path| machine.can_take(&path.probe, END.into()));
        // The input is broken. A path that does not insist on one token leaves recovery the most room.
        let insists =
            |path: &Path| matches!(table.instruction(path.probe.at), Instruction::Token(_));
        let index = chosen
            .or_else(ending)
            .or_else(|| paths.iter().position(|path| !insists(path)))
            .unwrap_or(0);
        Some(paths.swap_remove(index))
    }

    /// The token at `cursor`, lexed in the union of the contexts of `paths`.
    fn second_token(
        machine: &mut Machine,
        paths: &mut [Path],
        mut cursor: Cursor,
        tokens: &mut dyn TokenSource,
    ) -> Read {
        let (table, mut union) = (machine.table(), Vec::new());
        for path in paths.iter_mut().filter(|_| table.is_contextual) {
            union.resize(table.context_width(), 0);
            bits::union_with(&mut union, machine.context_words(&mut path.probe));
        }
        Read { token: tokens.read(&mut cursor, table.context(&union), None), after: cursor }
    }

    /// Whether the input from `first` on starts with a match of the code at `entry`.
    pub(crate) fn trial(
        &mut self,
        machine: &mut Machine,
        entry: Address,
        first: Read,
        tokens: &mut dyn TokenSource,
    ) -> bool {
        let key = (first.token.order, entry);
        if self.depth == 0
            && self.outcomes.first_key_value().is_some_and(|(known, _)| known.0 < key.0)
        {
            self.outcomes = self.outcomes.split_off(&(key.0, 0));
        }
        if let Some(&outcome) = self.outcomes.get(&key) {
            return outcome;
        }
        if self.depth == MAX_TRIAL_DEPTH {
            self.exceeded.get_or_insert(Exceeded::TrialDepth(MAX_TRIAL_DEPTH));
        }
        self.depth += 1;
        let outcome = self.run_trial(machine, entry, first, tokens);
        self.depth -= 1;
        self.outcomes.insert(key, outcome);
        outcome
    }

    fn run_trial(
        &mut self,
        machine: &mut Machine,
        entry: Address,
        mut read: Read,
        tokens: &mut dyn TokenSource,
    ) -> bool {
        let mut probe = Probe::new(entry, 0);
        // The calling rule has already checked the spacing before the first token.
        read.token.is_spaced = false;
        if let Some(name) = machine.table().forks.and_then(|forks| forks.as_name(read.token.kind))
            && !machine.can_take(&probe, read.token.into())
            && is_also(tokens, read.token, name)
        {
            read.token.kind = name;
        }
        while self.exceeded.is_none() {
            let (paths, mut walked) = (self.paths(machine, &probe, read, tokens), 0);
            for path in &paths {
                match machine.can_end(&path.probe) {
                    (true, _) => return true,
                    (false, frames) => walked += frames,
                }
            }
            let Some(path) = self.pick(machine, paths, read, tokens) else {
                if let Some(failure) = self.fail_at(read.token) {
                    failure.trials.push((probe, read.token.is_spaced));
                }
                return false;
            };
            probe = path.probe;
            let from = read.token.end;
            read.token = tokens.read(&mut read.after, machine.context_of(&mut probe), None);
            // A deep stack is copied and walked for each token, which counts as reading.
            let length = tokens.bytes().map(<[u8]>::len);
            let bytes = length.map_or(0, |_| read.token.reported.1.saturating_sub(from));
            let cost = bytes.max(1) + (walked + probe.pushed.len()) / 256;
            self.spend(cost, read.token, length);
        }
        false
    }

    fn spend(&mut self, cost: usize, token: RawToken, length: Option<usize>) {
        (self.spent, self.furthest) =
            (self.spent.saturating_add(cost), self.furthest.max(token.order as usize));
        let allowed = length.unwrap_or(self.furthest).saturating_mul(TRIAL_FACTOR);
        if self.spent > allowed.saturating_add(TRIAL_ALLOWANCE) {
            self.exceeded.get_or_insert(Exceeded::TrialLength(TRIAL_FACTOR));
        }
    }

    /// The record of the failures at `token`, unless there has been one further on.
    fn fail_at(&mut self, token: RawToken) -> Option<&mut Failure> {
        if self.failure.as_ref().is_none_or(|known| known.token.order < token.order) {
            self.failure = Some(Failure::at(token));
        }
        let failure = self.failure.as_mut().filter(|known| known.token.order == token.order)?;
        // The end lies after the last token, and one arm may skip what another takes as that.
        if failure.token.reported.0 < token.reported.0 {
            failure.token = token;
        }
        Some(failure)
    }

    /// Where the input fails and what could come there, now that `machine` has refused `token`.
    pub fn furthest_failure(&mut self, machine: &mut Machine, token: RawToken) -> Fault {
        let failure = self.failure.take().filter(|failure| failure.token.order >= token.order);
        let Failure { token: furthest, mut expected, trials } =
            failure.unwrap_or(Failure::at(token));
        let here = (furthest.order == token.order).then(|| machine.probe());
        let token = if here.is_some() { token } else { furthest };
        for (probe, is_spaced) in trials.into_iter().chain(here.map(|here| (here, token.is_spaced)))
        {
            expected.add(machine, &probe, is_spaced);
        }
        Fault { token, expected, limit: None, opener: None }
    }

    /// Forgets what it has found, since recovery has changed the tokens.
    #[inline]
    pub fn forget(&mut self) {
        // This runs at every repair, and clearing even an empty map takes time.
        if !self.outcomes.is_empty() {
            self.outcomes.clear();
        }
        self.failure = None;
    }
}
