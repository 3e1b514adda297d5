//! The choices that one token makes at the forks that it meets.

use alloc::vec::Vec;

use super::Sink;
use crate::table::{Address, Candidate, RuleId, Table};
use crate::token::Kind;

/// Tells a step which candidate of a fork to take.
pub(crate) trait Chooser {
    /// `false` if it never chooses, which compiles the handling of forks away.
    const CHOOSES: bool = true;

    /// The candidate, or `None` to refuse the token.
    fn choose(&mut self, table: &Table, fork: usize) -> Option<&'static Candidate>;

    /// Records that a soft keyword is parsed as `kind`.
    fn take_as(&mut self, _kind: Kind) {}
}

impl Chooser for () {
    const CHOOSES: bool = false;

    #[inline]
    fn choose(&mut self, _: &Table, _: usize) -> Option<&'static Candidate> {
        None
    }
}

/// The candidates chosen for one token. If it meets a fork twice, as it leaves nested rules, it
/// takes the same candidate.
#[derive(Clone, Default)]
pub(crate) struct Choices {
    /// Each fork with the index of its candidate.
    pub made: Vec<(usize, usize)>,
    /// The undecided fork at which the last step stopped.
    pub open: Option<usize>,
    /// The kind that the token is parsed as, if that differs from the kind it was lexed as.
    pub taken_as: Option<Kind>,
}

impl Choices {
    #[inline]
    pub fn at(&self, fork: usize) -> Option<usize> {
        self.made.iter().find(|&&(known, _)| known == fork).map(|&(_, candidate)| candidate)
    }

    /// A copy of these choices, with `candidate` chosen at `fork`.
    #[inline]
    pub fn with(&self, fork: usize, candidate: usize) -> Self {
        Self { made: [&self.made[..], &[(fork, candidate)]].concat(), ..Self::default() }
    }
}

impl Chooser for Choices {
    #[inline]
    fn choose(&mut self, table: &Table, fork: usize) -> Option<&'static Candidate> {
        let candidate = self.at(fork);
        self.open = candidate.is_none().then_some(fork);
        Some(&table.forks?.cells[fork].candidates[candidate?])
    }

    #[inline]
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
    Omit(Address),
    Pass(Address),
}

impl Recording {
    #[inline]
    pub fn replay(&self, sink: &mut dyn Sink) {
        for &event in &self.events {
            match event {
                Event::Open(rule) => sink.open(rule),
                Event::OpenEmpty(rule) => sink.open_empty(rule),
                Event::Predict(at, production) => sink.predict(at, production),
                Event::Close => sink.close(),
                Event::Wrap => sink.wrap(),
                Event::Omit(at) => sink.omit(at),
                Event::Pass(at) => sink.pass(at),
            }
        }
    }
}

impl Sink for Recording {
    #[inline]
    fn open(&mut self, rule: RuleId) {
        self.open.push(self.events.len());
        self.events.push(Event::Open(rule));
    }

    #[inline]
    fn predict(&mut self, at: Address, production: Address) {
        self.events.push(Event::Predict(at, production));
    }

    #[inline]
    fn close(&mut self) {
        if let Some(index) = self.open.pop()
            && let Event::Open(rule) = self.events[index]
        {
            self.events[index] = Event::OpenEmpty(rule);
        }
        self.events.push(Event::Close);
    }

    #[inline]
    fn pass(&mut self, at: Address) {
        self.events.push(Event::Pass(at));
    }

    #[inline]
    fn wrap(&mut self) {
        self.events.push(Event::Wrap);
    }

    #[inline]
    fn omit(&mut self, at: Address) {
        self.events.push(Event::Omit(at));
    }
}
