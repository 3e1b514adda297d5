//! The choices that one token makes at the forks that it meets.

use alloc::vec::Vec;

use ll1_runtime::token::Kind;

use super::Sink;
use crate::table::{Address, ForkArm, RuleId, Table};

/// Tells a step which arm of a fork to take.
pub(crate) trait Chooser {
    /// `false` if it never chooses, which compiles the handling of forks away.
    const CHOOSES: bool = true;

    /// The arm, or `None` to refuse the token.
    fn choose<'table>(&mut self, table: &Table<'table>, fork: usize) -> Option<&'table ForkArm>;

    /// Records that a soft keyword is parsed as `kind`.
    fn take_as(&mut self, _kind: Kind) {}
}

impl Chooser for () {
    const CHOOSES: bool = false;

    fn choose<'table>(&mut self, _: &Table<'table>, _: usize) -> Option<&'table ForkArm> {
        None
    }
}

/// The arms chosen for one token. If it meets a fork twice, as it leaves nested rules, it
/// takes the same arm.
#[derive(Clone, Default, PartialEq)]
pub struct Choices {
    /// Each fork with the index of its arm.
    pub(crate) made: Vec<(usize, usize)>,
    /// The undecided fork at which the last step stopped.
    pub(crate) open: Option<usize>,
    /// The kind that the token is parsed as, if that differs from the kind it was lexed as.
    pub taken_as: Option<Kind>,
}

impl Choices {
    /// The index of the arm that is chosen at `fork`.
    pub(crate) fn at(&self, fork: usize) -> Option<usize> {
        self.made.iter().find(|&&(known, _)| known == fork).map(|&(_, arm)| arm)
    }

    /// Whether the token has met no fork.
    pub fn is_empty(&self) -> bool {
        self.made.is_empty()
    }

    /// Whether one of their forks has a trial.
    pub(super) fn meet_trial(&self, table: &Table) -> bool {
        let cells = table.forks.map_or(&[][..], |forks| forks.cells);
        self.made.iter().any(|&(fork, _)| cells[fork].arms[0].trial.is_some())
    }

    /// A copy of these choices, with `arm` chosen at `fork`.
    pub(crate) fn with(&self, fork: usize, arm: usize) -> Self {
        Self { made: [&self.made[..], &[(fork, arm)]].concat(), ..Self::default() }
    }
}

impl Chooser for Choices {
    fn choose<'table>(&mut self, table: &Table<'table>, fork: usize) -> Option<&'table ForkArm> {
        let arm = self.at(fork);
        self.open = arm.is_none().then_some(fork);
        Some(&table.forks?.cells[fork].arms[arm?])
    }

    fn take_as(&mut self, kind: Kind) {
        self.taken_as = Some(kind);
    }
}

/// Buffers the events of a step through a fork, since a rule opened there may turn out to match
/// nothing.
#[derive(Default)]
pub(super) struct Recording {
    events: Vec<Event>,
    /// The indices of the events that opened a node which is still open.
    open: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Event {
    Open(RuleId),
    OpenEmpty(RuleId),
    Predict(Address, Address),
    Close,
    Wrap,
    Omit(Address, Option<usize>),
    Pass(Address),
}

impl Recording {
    pub fn replay(&self, sink: &mut dyn Sink) {
        for &event in &self.events {
            match event {
                Event::Open(rule) => sink.open(rule),
                Event::OpenEmpty(rule) => sink.open_empty(rule),
                Event::Predict(at, production) => sink.predict(at, production),
                Event::Close => sink.close(),
                Event::Wrap => sink.wrap(),
                Event::Omit(at, next) => sink.omit(at, next),
                Event::Pass(at) => sink.pass(at),
            }
        }
    }
}

impl Sink for Recording {
    fn open(&mut self, rule: RuleId) {
        self.open.push(self.events.len());
        self.events.push(Event::Open(rule));
    }

    fn predict(&mut self, at: Address, production: Address) {
        self.events.push(Event::Predict(at, production));
    }

    fn close(&mut self) {
        if let Some(index) = self.open.pop()
            && let Event::Open(rule) = self.events[index]
        {
            self.events[index] = Event::OpenEmpty(rule);
        }
        self.events.push(Event::Close);
    }

    fn pass(&mut self, at: Address) {
        self.events.push(Event::Pass(at));
    }

    fn wrap(&mut self) {
        self.events.push(Event::Wrap);
    }

    fn omit(&mut self, at: Address, next: Option<usize>) {
        self.events.push(Event::Omit(at, next));
    }
}
