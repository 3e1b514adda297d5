//! A short, plain text for each state of an automaton.

use super::{Automaton, Pattern};
use crate::ast::Extension;

/// What a text is made of where there is a choice, the most natural first.
const PREFERRED: &str = "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW";

pub(super) struct Texts<'lexicon> {
    automaton: &'lexicon Automaton,
    /// The states, by the length and then the plainness of their texts.
    pub order: Vec<usize>,
    /// For each state but the start, the one before it and the unit between.
    steps: Vec<Option<(usize, u32)>>,
}

impl<'lexicon> Texts<'lexicon> {
    pub fn new(automaton: &'lexicon Automaton) -> Self {
        let faces: Vec<_> = automaton.alphabet.letters.iter().map(|ranges| face(ranges)).collect();
        let mut texts =
            Self { automaton, order: vec![0], steps: vec![None; automaton.states.len()] };
        let mut visited = 0;
        while let Some(&state) = texts.order.get(visited) {
            let mut edges = automaton.states[state].edges.clone();
            edges.sort_by_key(|&(letter, _)| faces[letter]);
            for (letter, next) in edges {
                if texts.steps[next].is_none() {
                    texts.steps[next] = Some((state, faces[letter].1));
                    texts.order.push(next);
                }
            }
            visited += 1;
        }
        texts
    }

    pub fn of_state(&self, mut state: usize) -> Vec<u8> {
        let mut units = Vec::new();
        while let Some((before, unit)) = self.steps[state] {
            units.push(unit);
            state = before;
        }
        if self.automaton.bytes {
            units.iter().rev().map(|&unit| unit as u8).collect()
        } else {
            units.into_iter().rev().filter_map(char::from_u32).collect::<String>().into()
        }
    }

    pub fn of_patterns(&self, patterns: &[Pattern]) -> Vec<Option<Vec<u8>>> {
        let mut samples: Vec<_> = patterns.iter().map(|pattern| pattern.literal.clone()).collect();
        for &state in &self.order {
            let Some(winner) = self.automaton.states[state].winner() else { continue };
            samples[winner].get_or_insert_with(|| {
                let mut text = self.of_state(state);
                if let Some(Extension::Until(closer)) = &patterns[winner].extension {
                    text.extend(&closer.bytes);
                }
                text
            });
        }
        samples
    }
}

/// The unit that stands for a letter, after a number that is lower the plainer it is.
fn face(ranges: &[(u32, u32)]) -> (usize, u32) {
    let others = ('!'..='~').chain([' ', '\n', '\t', 'é']);
    let mut candidates = PREFERRED.chars().chain(others).map(u32::from).enumerate();
    let found =
        candidates.find(|(_, unit)| ranges.iter().any(|(low, high)| (low..=high).contains(&unit)));
    found.unwrap_or((usize::MAX, ranges[0].0))
}
