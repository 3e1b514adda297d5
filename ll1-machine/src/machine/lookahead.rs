//! Decides the forks that a token meets: by [trials](super::trials), and then by the token after it.
//!
//! The machine has the whole stack, so it can follow every arm exactly.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::error::Exceeded;
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};
use ll1_runtime::token::{CURSOR, END};
use ll1_runtime::token_set::bits;

use super::budget::Budget;
use super::memo::Memo;
use super::{Choices, Machine, Path, Probe, Terminal};
use crate::table::{Address, Fork, Instruction};

/// What lookahead has found in one input, and what that has cost.
pub struct Lookahead {
    pub(super) memo: Memo,
    pub(super) budget: Budget,
    /// The order of the furthest token that the last decision has depended on.
    pub(super) reach: u64,
    has_met_cursor: bool,
}

/// Says whether the trial with an address matches at the token that is being decided.
pub(super) type Verdict<'run> =
    dyn FnMut(&mut Lookahead, &mut Machine, Address, &mut dyn TokenSource) -> bool + 'run;

impl Lookahead {
    /// The lookahead of a parse that may use `stack`.
    pub fn new(stack: StackBudget) -> Self {
        Self::with(Budget::of_parse(stack))
    }

    /// A lookahead for the work at the errors of this one's parse. It has a budget of its own.
    pub fn for_errors(&self) -> Self {
        Self::with(self.budget.for_errors())
    }

    fn with(budget: Budget) -> Self {
        Self { memo: Memo::default(), budget, reach: 0, has_met_cursor: false }
    }

    /// The limit that trials have gone past. From then on each fails at once.
    pub fn exceeded(&self) -> Option<Exceeded> {
        self.budget.exceeded
    }

    /// How much it has read: bytes of a text, or else tokens.
    pub fn spent(&self) -> usize {
        self.budget.spent
    }

    /// The order of the furthest token that the last [choice](Self::choose) has depended on.
    pub fn reach(&self) -> u64 {
        self.reach
    }

    /// Whether it has read up to a [`CURSOR`].
    pub fn has_met_cursor(&self) -> bool {
        self.has_met_cursor
    }

    /// Forgets what it has found, before it is given other tokens.
    pub fn forget(&mut self) {
        self.memo.clear();
    }

    /// The choices with which `machine` takes a token that is in some fork, if it does. No earlier
    /// token will be asked about.
    pub fn choose(
        &mut self,
        machine: &mut Machine,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Option<Choices> {
        self.move_to(read.token);
        let here = machine.shallow_probe();
        self.decide(machine, &here, read, tokens).map(|path| path.choices)
    }

    /// Notes that the parse has got to `token`.
    pub(crate) fn move_to(&mut self, token: RawToken) {
        self.memo.forget_before(token.order);
        self.reach = token.order;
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
        self.move_to(keyword);
        // The calling rule has already checked the spacing before the first token.
        read.token.is_spaced = false;
        let (mut union, mut ways) = (alloc::vec![0; follow.len()], Vec::new());
        for (index, arm) in forks.cells[fork].arms.iter().enumerate() {
            read.token.kind = arm.kind;
            if arm.trial.is_some() || arm.kind != keyword.kind && !tokens.is_also(keyword, arm.kind)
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
        ways.retain(|(_, context)| table.context(context).allows(second.kind, second.gap()));
        let is_plain = second.kind != END && forks.as_name(second.kind).is_none();
        let (first, last) = (ways.first()?.0, ways.last()?.0);
        (first == last && is_plain && self.exceeded().is_none()).then_some(first)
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
        self.decide(machine, probe, read, tokens).map(|path| *probe = path.probe).is_some()
    }

    /// The way in which `probe` takes a token, if it does.
    fn decide(
        &mut self,
        machine: &mut Machine,
        probe: &Probe,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Option<Path> {
        let mut paths = self.paths(machine, probe, read, tokens);
        let second = self.second_token(machine, &mut paths, read.after, tokens);
        pick(machine, paths, second, tokens)
    }

    /// The ways for `probe` to take a token, but for those that a trial rules out.
    pub(super) fn paths(
        &mut self,
        machine: &mut Machine,
        probe: &Probe,
        read: Read,
        tokens: &mut dyn TokenSource,
    ) -> Vec<Path> {
        self.paths_by(machine, probe, read.token, tokens, &mut |this, machine, entry, tokens| {
            this.trial(machine, entry, &read, tokens).matches
        })
    }

    /// The ways for `probe` to take `token`, but for those that a `verdict` rules out.
    pub(super) fn paths_by(
        &mut self,
        machine: &mut Machine,
        probe: &Probe,
        token: RawToken,
        tokens: &mut dyn TokenSource,
        verdict: &mut Verdict<'_>,
    ) -> Vec<Path> {
        let mut paths = machine.paths(probe, token.into(), usize::MAX, &mut |machine, fork| {
            self.left_by_trials(machine, machine.fork(fork), &token, tokens, verdict)
        });
        let name = paths.iter().find_map(|path| path.choices.taken_as);
        if name.is_some_and(|name| !tokens.is_also(token, name)) {
            paths.retain(|path| !path.takes_name());
        }
        paths
    }

    /// The arms of `fork` that are left once its trials have had their `verdict`.
    fn left_by_trials(
        &mut self,
        machine: &mut Machine,
        &Fork { token: column, arms, .. }: &Fork,
        token: &RawToken,
        tokens: &mut dyn TokenSource,
        verdict: &mut Verdict<'_>,
    ) -> Range<usize> {
        let tried = arms.iter().take_while(|each| each.trial.is_some()).count();
        // In another letter case, a soft keyword may be no name. That can leave nothing to try.
        let name = arms.iter().find(|each| tried > 0 && each.kind != column);
        let is_name = name.is_none_or(|name| tokens.is_also(*token, name.kind));
        let viable = (0..arms.len()).filter(|&at| is_name || arms[at].kind == column);
        let is_alone = !is_name && viable.clone().count() == 1;
        for at in viable {
            if is_alone || arms[at].trial.is_some_and(|trial| verdict(self, machine, trial, tokens))
            {
                return at..at + 1;
            }
        }
        tried..arms.len()
    }

    /// If there are several `paths`: the token at `cursor`, lexed in the union of their contexts.
    pub(super) fn second_token(
        &mut self,
        machine: &mut Machine,
        paths: &mut [Path],
        mut cursor: Cursor,
        tokens: &mut dyn TokenSource,
    ) -> Option<RawToken> {
        if paths.len() < 2 {
            return None;
        }
        let (table, mut union) = (machine.table(), Vec::new());
        for path in paths.iter_mut().filter(|_| table.is_contextual) {
            union.resize(table.context_width(), 0);
            bits::union_with(&mut union, machine.context_words(&mut path.probe));
        }
        Some(self.read(&mut cursor, table.context(&union), tokens))
    }

    /// The token at `cursor`, on which the decision then depends.
    #[inline]
    pub(super) fn read(
        &mut self,
        cursor: &mut Cursor,
        context: Context<'_>,
        tokens: &mut dyn TokenSource,
    ) -> RawToken {
        let token = tokens.read(cursor, context, None);
        self.reach = self.reach.max(token.order);
        self.has_met_cursor |= token.kind == CURSOR;
        token
    }
}

/// The one of `paths` that their [`second`](Lookahead::second_token) token picks.
pub(super) fn pick(
    machine: &mut Machine,
    mut paths: Vec<Path>,
    second: Option<RawToken>,
    tokens: &mut dyn TokenSource,
) -> Option<Path> {
    let Some(second) = second else { return paths.pop() };
    let table = machine.table();
    if second.is_spaced {
        // Any other path would read the skipped text again, as something else.
        paths.retain_mut(|path| machine.context_of(&mut path.probe).allows_skipping());
    }
    let as_name = table.forks?.as_name(second.kind).filter(|&name| tokens.is_also(second, name));
    let as_name = as_name.map(|kind| Terminal { kind, ..second.into() });
    // If no path takes the second token, a prefix of the input may end here.
    let mut wanted = [second.into()].into_iter().chain(as_name).chain([END.into()]);
    let chosen =
        wanted.find_map(|token| paths.iter().position(|path| machine.can_take(&path.probe, token)));
    // The input is broken. A path that does not insist on one token leaves recovery the most room.
    let insists = |path: &Path| matches!(table.instruction(path.probe.at), Instruction::Token(_));
    let index = chosen.or_else(|| paths.iter().position(|path| !insists(path)));
    Some(paths.swap_remove(index.unwrap_or(0)))
}
