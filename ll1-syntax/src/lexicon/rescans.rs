//! Finds where a lexer can read any distance past a match, and then backtrack to it.
//!
//! That needs a cycle of non-accepting states after an accepting one. Input that triggers it at
//! every token is lexed in quadratic time, unless failures are memoised.

use ll1_core::graph::{on_cycles, reachable};

use super::Lexicon;

/// A state of the part of the automaton that [`Lexicon::rescanning_states`] gives.
pub struct RescanState {
    /// The pattern that has matched here.
    pub winner: Option<usize>,
    /// The first unit of each range, from 0 up, and where the range leads.
    pub edges: Vec<(u32, Target)>,
}

/// Where a unit leads from a [`RescanState`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// The state at this index.
    State(usize),
    /// A state that leads to no such cycle.
    Safe,
    /// The dead state.
    Stuck,
}

impl Lexicon {
    /// The states before, on and after such cycles, the start first. Most lexers have none.
    pub fn rescanning_states(&self) -> Vec<RescanState> {
        let states = &self.automaton.states;
        let accepts = |state: usize| states[state].winner().is_some();
        let (onward, back) = (self.automaton.targets(), self.automaton.sources());
        let after_match =
            reachable(&onward, (0..states.len()).filter(|&state| accepts(state)).collect());
        let in_vain = |state: usize| after_match[state] && !accepts(state);
        let vain_edges = (0..states.len()).map(|state| match in_vain(state) {
            true => onward[state].iter().copied().filter(|&next| in_vain(next)).collect(),
            false => Vec::new(),
        });
        let cycles = on_cycles(&vain_edges.collect::<Vec<_>>());

        let (before, after) = (reachable(&back, cycles.clone()), reachable(&onward, cycles));
        let kept: Vec<_> =
            (0..states.len()).filter(|&state| before[state] || after[state]).collect();
        let describe = |&state: &usize| {
            let target = |letter| match states[state].after(letter) {
                // Before any cycle, a failure is short and can be left to the lexer itself.
                None if after[state] => Target::Stuck,
                next => next
                    .and_then(|next| kept.binary_search(&next).ok())
                    .map_or(Target::Safe, Target::State),
            };
            let letters = self.automaton.letters().iter();
            let mut edges: Vec<_> = letters.map(|&(low, letter)| (low, target(letter))).collect();
            edges.dedup_by_key(|&mut (_, target)| target);
            RescanState { winner: states[state].winner(), edges }
        };
        kept.iter().map(describe).collect()
    }
}
