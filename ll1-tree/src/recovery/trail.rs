//! The tokens since the last repair, and a second machine that lags behind the parse among them.
//!
//! The wrong token is often a little before the refused one, and lookahead may have read the refused one
//! from further back still. The lagging machine catches up from the tree's leaves at each error, so valid
//! input pays little.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ll1_machine::machine::{Choices, Machine, Terminal};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read};
use ll1_runtime::token::Kind;

use super::attempt::{Recent, retake};
use super::layout::Layout;
use super::page::Page;
use super::proposals::MAX_BACKTRACK;
use crate::builder::{Builder, Checkpoint};

/// How many tokens before the refused one a repair at a line's start may lie.
const WINDOW: usize = 96;

/// What the leaves do not tell of the tokens that the lagging machine has yet to take.
pub(super) struct Trail {
    /// Where the lagging machine stands, unless it has been left behind.
    start: Option<Checkpoint>,
    /// If tokens depend on their place: the last ones, each with the point before it and its reach.
    history: VecDeque<(Cursor, Read, u64)>,
    decisions: Vec<Decision>,
    /// The tokens that start a line or are words, which only assertions mind, each with the index of its leaf.
    cases: Vec<(usize, Terminal)>,
}

/// A token that has met a fork.
pub(super) struct Decision {
    /// The index of its leaf.
    pub leaf: usize,
    /// Its kind as it was read.
    pub kind: Kind,
    pub choices: Choices,
    /// The order of the furthest token that the choices depend on.
    pub reach: u64,
}

/// The lagging machine, and how its tokens lie on the page.
pub(super) struct Lagging<'source> {
    pub machine: Machine<'source>,
    pub layout: Layout,
    pub page: Page<'source>,
}

impl Trail {
    /// A trail from `start` on. With none, it keeps no decisions.
    pub fn new(start: Option<Checkpoint>) -> Self {
        Self { start, history: VecDeque::new(), decisions: Vec::new(), cases: Vec::new() }
    }

    /// Starts again, as a [`new`](Self::new) one does.
    pub fn restart(&mut self, start: Option<Checkpoint>) {
        self.start = start;
        self.history.clear();
        self.decisions.clear();
        self.cases.clear();
    }

    /// Keeps a token that starts a line or is a word, which its `leaf` does not tell.
    pub fn note_case(&mut self, leaf: usize, token: Terminal) {
        if self.start.is_some() {
            self.cases.push((leaf, token));
        }
    }

    pub fn note_decision(&mut self, decision: Decision) {
        if self.start.is_some() {
            self.decisions.push(decision);
        }
    }

    /// Keeps a token that depends on its place, and was `read` from `before`.
    pub fn note_token(&mut self, before: Cursor, read: Read, reach: u64) {
        let history = &mut self.history;
        history.push_back((before, read, reach));
        while history.len() > WINDOW
            && history[0].2 < history[history.len() - MAX_BACKTRACK].1.token.order
        {
            history.pop_front();
        }
    }

    /// The order of the furthest token that a decision depends on.
    pub fn reach(&self) -> Option<u64> {
        self.decisions.iter().map(|decision| decision.reach).max()
    }

    /// How many of the last tokens a search needs: those that it may repair, and all since the first decision
    /// that depends on one of them.
    pub fn window(&self, builder: &Builder<'_>, page: &Page<'_>) -> usize {
        let least = if page.has_lines() { WINDOW } else { MAX_BACKTRACK };
        let Some(start) = self.start.filter(|_| !self.decisions.is_empty()) else { return least };
        let tokens = tokens_since(builder, start);
        let earliest = tokens.clone().find(|&(left, ..)| left <= MAX_BACKTRACK);
        let depends = |decision: &&Decision| {
            earliest.is_some_and(|(.., token)| decision.reach >= token.order)
        };
        let Some(first) = self.decisions.iter().find(depends) else { return least };
        let since = tokens.filter(|&(_, _, leaf, _)| leaf >= first.leaf).count();
        least.max(if builder.buffer.is_contextual { since.min(self.history.len()) } else { since })
    }

    /// Brings the lagging machine to within `window` tokens. Returns those, and the place before each.
    pub fn catch_up(
        &mut self,
        builder: &Builder<'_>,
        Lagging { machine, layout, page }: &mut Lagging<'_>,
        window: usize,
    ) -> (Vec<Checkpoint>, Vec<Recent>) {
        let (mut places, mut recent) = (Vec::new(), Vec::new());
        let Some(start) = self.start else {
            *layout = Layout::default();
            return (places, recent);
        };
        let (mut probe, mut decisions) = (machine.probe(), self.decisions.iter().peekable());
        let (no_choices, mut passed) = (Choices::default(), 0);
        for (left, place, leaf, mut token) in tokens_since(builder, start) {
            let decision = decisions.next_if(|decision| decision.leaf == leaf);
            let (choices, reach) =
                decision.map_or((&no_choices, 0), |each| (&each.choices, each.reach));
            token.kind = decision.map_or(token.kind, |decision| decision.kind);
            if left > window {
                if let Ok(index) = self.cases.binary_search_by_key(&leaf, |each| each.0) {
                    let Terminal { kind, starts_line, .. } = self.cases[index].1;
                    token = RawToken { kind, starts_line, ..token };
                }
                retake(machine, &mut probe, token, choices);
                layout.take(page, machine, &probe, token, 0);
                passed += usize::from(decision.is_some());
                continue;
            }
            let index = recent.len();
            let (before, read) = match self.history.len().checked_sub(left) {
                Some(last) => (self.history[last].0, self.history[last].1),
                None => (Cursor::at(index), Read { token, after: Cursor::at(index + 1) }),
            };
            places.push(place);
            recent.push(Recent { before, read, choices: choices.clone(), reach });
        }
        machine.adopt(&probe);
        self.decisions.drain(..passed);
        self.start = Some(places.first().map_or_else(|| builder.checkpoint(), |&place| place));
        (places, recent)
    }
}

/// The tokens that `builder` has taken since `start`. Each comes with how many are left, itself too, the
/// place before it, and the index of its leaf.
fn tokens_since(
    builder: &Builder<'_>,
    start: Checkpoint,
) -> impl Iterator<Item = (usize, Checkpoint, usize, RawToken)> + Clone {
    let (tokens, refused) = (builder.tokens_since(start), builder.buffer.current().token);
    let is_text = builder.buffer.source.bytes().is_some();
    (1..=tokens.clone().count()).rev().zip(tokens).map(move |(left, (place, leaf, token))| {
        // A leaf has only the span of its token, and a list is ordered by index.
        let order = if is_text { token.order } else { refused.order - left as u64 };
        (left, place, leaf, RawToken { order, ..token })
    })
}
