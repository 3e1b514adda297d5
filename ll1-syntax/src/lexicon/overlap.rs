//! Patterns that tie on some text, and patterns that always lose.

use std::collections::HashSet;

use super::samples::Texts;
use super::{Automaton, Pattern, Tie};
use crate::diagnostic::Diagnostic;
use crate::messages::patterns as say;

/// Reports the patterns that always lose, and returns the ties.
pub(super) fn check(
    patterns: &[Pattern],
    automaton: &Automaton,
    texts: &Texts<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Tie> {
    let mut ties = Vec::new();
    // For each pattern: whether it needs no "never wins" error, and the first state in which it
    // loses.
    let mut settled = vec![false; patterns.len()];
    let mut first_loss = vec![None; patterns.len()];
    let mut tied = HashSet::new();
    for &state in &texts.order {
        let Some((&first, others)) = automaton.states[state].accepts.split_first() else {
            continue;
        };
        let winner = &patterns[first];
        settled[first] = true;
        for &other in others {
            let loser = &patterns[other];
            first_loss[other].get_or_insert((state, winner));
            if winner.is_plain_skip() && loser.is_plain_skip() {
                settled[other] = true;
            } else if winner.strength() == loser.strength() {
                settled[other] = true;
                if tied.insert((first, other)) {
                    let pair = [(first, winner), (other, loser)];
                    ties.push(Tie::new(automaton, pair, texts.of_state(state)));
                }
            }
        }
    }
    for (index, pattern) in patterns.iter().enumerate().filter(|&(index, _)| !settled[index]) {
        let loss = first_loss[index].map(|(state, winner)| (texts.of_state(state), &*winner.name));
        diagnostics.push(say::never_wins(pattern.place, &pattern.name, loss));
    }
    ties
}
