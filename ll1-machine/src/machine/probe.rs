//! Cheap copies of the machine's state, which try tokens out.

use alloc::vec::Vec;

use ll1_runtime::token::Kind;

use super::choices::{Choices, Chooser};
use super::contexts::ContextStack;
use super::stack::{MAX_UNINDEXED, Stack};
use super::{Frames, Machine, Rows, Sink, Terminal, loosest, step};
use crate::steps;
use crate::table::{Address, Fork, Level};

/// How many ways to take one token are listed. Each fork with a trial may double them.
const MAX_PATHS: usize = 32;

/// A state that the machine could get to, which shares the frames that it has not popped.
#[derive(Clone)]
pub struct Probe {
    pub(super) at: Address,
    pub(super) depth: usize,
    pub(super) pushed: Vec<Address>,
    pub(super) contexts: ContextStack,
    /// The fewest frames that it has had during its last step.
    lowest: usize,
}

/// One way for a probe to take a token.
#[derive(Clone)]
pub struct Path {
    /// The token, as it was lexed.
    pub kind: Kind,
    pub(super) choices: Choices,
    /// The state after the token.
    pub(super) probe: Probe,
}

impl PartialEq for Probe {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.at, self.depth) == (other.at, other.depth) && self.pushed == other.pushed
    }
}

impl Probe {
    /// The state at `at`, above `depth` frames of the machine.
    pub(super) fn new(at: Address, depth: usize) -> Self {
        Self { at, depth, pushed: Vec::new(), contexts: ContextStack::default(), lowest: depth }
    }

    /// Becomes the state at `at`, above `depth` frames of the machine.
    #[inline]
    pub(super) fn restart(&mut self, at: Address, depth: usize) {
        (self.at, self.depth, self.lowest) = (at, depth, depth);
        self.pushed.clear();
        self.contexts.forget_from(0);
    }

    /// How many frames it has.
    pub fn height(&self) -> usize {
        self.depth + self.pushed.len()
    }

    /// How many of those are its own, and so are copied with it.
    pub fn own_frames(&self) -> usize {
        self.pushed.len()
    }

    /// How many frames lie below the production that its last token went on with.
    pub fn lowest(&self) -> usize {
        self.lowest
    }

    /// The next address in the production above `frames` frames, which are at least [`lowest`](Self::lowest).
    #[inline]
    pub fn address(&self, frames: usize) -> Address {
        self.pushed.get(frames - self.depth).copied().unwrap_or(self.at)
    }

    #[inline]
    pub(super) fn step(
        &mut self,
        stack: &Stack,
        rows: &mut Rows,
        token: Terminal,
        chooser: &mut impl Chooser,
        sink: &mut impl Sink,
    ) -> bool {
        let next = step(rows, self.at, token, &mut Overlay::new(stack, self), chooser, sink);
        next.map(|next| self.at = next).is_some()
    }
}

impl<'table> Machine<'table> {
    /// Lets `probe` take a token that is in no fork. If it cannot, the probe must be discarded.
    #[inline]
    pub fn advance(&mut self, probe: &mut Probe, token: Terminal) -> bool {
        probe.step(&self.stack, &mut self.rows, token, &mut (), &mut ())
    }

    /// Lets `probe` take any token, with these `choices` at its forks.
    pub fn advance_by(
        &mut self,
        probe: &mut Probe,
        token: Terminal,
        choices: &mut Choices,
        sink: &mut impl Sink,
    ) -> bool {
        let is_taken = if self.stack.indexed > MAX_UNINDEXED && !choices.is_empty() {
            self.step_by_shortcuts(probe, token, choices, sink)
        } else {
            probe.step(&self.stack, &mut self.rows, token, choices, sink)
        };
        self.lowest_probed = self.lowest_probed.min(probe.lowest);
        is_taken
    }

    /// Up to `limit` ways for `probe` to take `token`. `open` gives the arms to try at a fork.
    pub(super) fn paths(
        &mut self,
        probe: &Probe,
        token: Terminal,
        limit: usize,
        open: &mut dyn FnMut(&mut Self, usize) -> core::ops::Range<usize>,
    ) -> Vec<Path> {
        // Most tokens meet no fork, and then `pending` allocates nothing.
        let (mut paths, mut first, mut pending) =
            (Vec::new(), Some(Choices::default()), Vec::new());
        while let Some(mut choices) = first.take().or_else(|| pending.pop())
            && paths.len() < limit
        {
            let mut after = probe.clone();
            steps::count(probe.pushed.len());
            if self.advance_by(&mut after, token, &mut choices, &mut ()) {
                paths.push(Path { kind: token.kind, choices, probe: after });
            } else if let Some(fork) = choices.open {
                for arm in open(self, fork).rev() {
                    // While the keyword can still come, the forks further on say whether it is a name.
                    let twin = self.fork(fork).as_keyword(arm);
                    if twin.is_none_or(|twin| {
                        !self.takes_keyword(probe, token, choices.with(fork, twin))
                    }) {
                        pending.push(choices.with(fork, arm));
                    }
                }
            }
        }
        paths
    }

    /// Whether `probe` can take a soft keyword as such, with `choices` and any others.
    fn takes_keyword(&mut self, probe: &Probe, keyword: Terminal, choices: Choices) -> bool {
        let mut pending = alloc::vec![choices];
        while let Some(mut choices) = pending.pop() {
            if self.advance_by(&mut probe.clone(), keyword, &mut choices, &mut ()) {
                return true;
            } else if let Some(fork) = choices.open {
                let arms = self.fork(fork).arms.iter().enumerate();
                let own = arms.filter(|(_, arm)| arm.kind == keyword.kind);
                pending.extend(own.map(|(index, _)| choices.with(fork, index)));
            }
        }
        false
    }

    pub(super) fn fork(&self, index: usize) -> &'table Fork<'table> {
        &self.table().forks.expect("a step has met a fork").cells[index]
    }

    /// The ways for `probe` to take `token`, whatever comes after it.
    pub(super) fn all_paths(&mut self, probe: &Probe, token: Terminal) -> Vec<Path> {
        self.paths(probe, token, MAX_PATHS, &mut every_arm)
    }

    /// Whether `probe` can take `token` in any way.
    pub(super) fn can_take(&mut self, probe: &Probe, token: Terminal) -> bool {
        let mut choices = Choices::default();
        self.advance_by(&mut probe.clone(), token, &mut choices, &mut ())
            || choices.open.is_some() && !self.paths(probe, token, 1, &mut every_arm).is_empty()
    }
}

fn every_arm(machine: &mut Machine, fork: usize) -> core::ops::Range<usize> {
    0..machine.fork(fork).arms.len()
}

/// The frames of a probe, on top of those that it shares.
pub(super) struct Overlay<'machine> {
    pub stack: &'machine Stack,
    pub probe: &'machine mut Probe,
}

impl<'machine> Overlay<'machine> {
    /// The frames of `probe`, for one step.
    pub fn new(stack: &'machine Stack, probe: &'machine mut Probe) -> Self {
        probe.lowest = probe.height();
        Self { stack, probe }
    }
}

impl Frames for Overlay<'_> {
    #[inline]
    fn push(&mut self, address: Address) {
        self.probe.contexts.forget_from(self.probe.pushed.len());
        self.probe.pushed.push(address);
    }

    #[inline(always)]
    fn pop(&mut self, rows: &mut Rows, token: Terminal) -> Option<Address> {
        let address = match self.probe.pushed.pop() {
            Some(address) => address,
            None => {
                self.probe.depth = self.stack.next_stop(rows.table, self.probe.depth, token)?;
                self.stack.frames[self.probe.depth]
            }
        };
        self.probe.lowest = self.probe.lowest.min(self.probe.height());
        Some(address)
    }

    #[inline]
    fn loosest(&mut self, rows: &Rows) -> Level {
        match self.probe.pushed.last() {
            Some(&address) => loosest(rows, address),
            None => self.stack.loosest_above(rows, self.probe.depth),
        }
    }
}
