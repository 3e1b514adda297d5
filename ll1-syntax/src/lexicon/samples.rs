//! A short, plain text for each state of an automaton, and varied texts for each pattern.

use std::collections::{BTreeSet, VecDeque};

use super::nfa::Ranges;
use super::{Automaton, Lexicon, Pattern};
use crate::ast::Extension;

/// What a text is made of where there is a choice, the most natural first.
const PREFERRED: &str = concat!(
    "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW",
    r##"!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~"##,
    " \n\té"
);

/// How many random walks are made for each regex.
const WALKS: usize = 16;
/// The most random steps that a walk takes before it heads for an accepting state. It is small so
/// that generated numbers fit any type.
const MAX_WANDERING: usize = 6;

pub(super) struct Texts<'lexicon> {
    automaton: &'lexicon Automaton,
    /// The states, by the length and then the plainness of their texts.
    pub order: Vec<usize>,
    /// For each state but the start, the one before it and the unit between.
    steps: Vec<Option<(usize, u32)>>,
}

impl<'lexicon> Texts<'lexicon> {
    pub fn new(automaton: &'lexicon Automaton) -> Self {
        let representatives: Vec<_> =
            automaton.alphabet.letters.iter().map(representative).collect();
        let mut texts =
            Self { automaton, order: vec![0], steps: vec![None; automaton.states.len()] };
        let mut visited = 0;
        while let Some(&state) = texts.order.get(visited) {
            let mut edges = automaton.states[state].edges.clone();
            edges.sort_by_key(|&(letter, _)| representatives[letter].0);
            for (letter, next) in edges {
                if texts.steps[next].is_none() {
                    texts.steps[next] = Some((state, representatives[letter].1));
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
        units.reverse();
        encode(self.automaton, &units)
    }

    pub fn of_patterns(&self, patterns: &[Pattern]) -> Vec<Option<Vec<u8>>> {
        let mut samples: Vec<_> = patterns.iter().map(|pattern| pattern.literal.clone()).collect();
        for &state in &self.order {
            let Some(winner) = self.automaton.states[state].winner() else { continue };
            samples[winner].get_or_insert_with(|| {
                let mut text = self.of_state(state);
                if let Some(Extension::Until(closer)) = &patterns[winner].extension {
                    text.extend_from_slice(&closer.bytes);
                }
                text
            });
        }
        samples
    }
}

impl Lexicon {
    /// For each pattern, some different texts that it wins, the same in every build.
    ///
    /// They include the closing text of `until`, but not what a `then` function adds.
    pub fn varied_samples(&self) -> Vec<Vec<Vec<u8>>> {
        let states = &self.automaton.states;
        let sources = self.automaton.sources();
        let mut wins = vec![Vec::new(); self.patterns.len()];
        for (index, state) in states.iter().enumerate() {
            if let Some(pattern) = state.winner() {
                wins[pattern].push(index);
            }
        }
        let mut walker = Walker::new(&self.automaton);
        let of_pattern = |(index, pattern): (usize, &Pattern)| {
            let mut texts = BTreeSet::from_iter(self.samples[index].clone());
            if pattern.literal.is_some() || texts.is_empty() {
                return Vec::from_iter(texts);
            }
            // Make sure that a skipped space and newline are among the samples, since they separate
            // tokens.
            for blank in [b" ", b"\n"] {
                if pattern.is_plain_skip()
                    && self.longest_match(blank).is_some_and(|found| found.pattern == index)
                {
                    texts.insert(blank.into());
                }
            }
            let distances = distances(&sources, &wins[index]);
            for walk in 0..WALKS {
                let mut text = walker.text(&distances, 1 + walk % MAX_WANDERING);
                if let Some(Extension::Until(closer)) = &pattern.extension {
                    text.extend_from_slice(&b" xyz "[..walk % 6]);
                    text.extend_from_slice(&closer.bytes);
                }
                texts.insert(text);
            }
            Vec::from_iter(texts)
        };
        self.patterns.iter().enumerate().map(of_pattern).collect()
    }
}

/// How many units each state is from the nearest of `goals`: `usize::MAX` if it leads to none.
fn distances(sources: &[Vec<usize>], goals: &[usize]) -> Vec<usize> {
    let mut distances = vec![usize::MAX; sources.len()];
    for &goal in goals {
        distances[goal] = 0;
    }
    let mut pending = VecDeque::from(goals.to_vec());
    while let Some(state) = pending.pop_front() {
        for &source in &sources[state] {
            if distances[source] == usize::MAX {
                distances[source] = distances[state] + 1;
                pending.push_back(source);
            }
        }
    }
    distances
}

/// Makes random walks through an automaton.
struct Walker<'lexicon> {
    automaton: &'lexicon Automaton,
    /// The units of each letter that a text may show. Control characters and the like have none.
    plain: Vec<Vec<u32>>,
    seed: u64,
}

impl<'lexicon> Walker<'lexicon> {
    fn new(automaton: &'lexicon Automaton) -> Self {
        let units = (' '..='~').chain(['é']).map(u32::from);
        let plain = |ranges: &Ranges| units.clone().filter(|&unit| holds(ranges, unit)).collect();
        Self { automaton, plain: automaton.alphabet.letters.iter().map(plain).collect(), seed: 1 }
    }

    /// Wanders for some units among the states that lead to a goal, then goes straight to one.
    fn text(&mut self, distances: &[usize], wandering: usize) -> Vec<u8> {
        let (mut state, mut units) = (0, Vec::new());
        loop {
            let bound = if units.len() < wandering { usize::MAX } else { distances[state] };
            let (mut edges, mut odd) = (Vec::new(), None);
            for &(letter, next) in &self.automaton.states[state].edges {
                match distances[next] < bound {
                    true if self.plain[letter].is_empty() => odd = odd.or(Some((letter, next))),
                    true => edges.push((letter, next)),
                    false => {}
                }
            }
            // Sometimes choose evenly among target states, not letters, or strings would rarely
            // contain an escape.
            let mut choices = &edges[..];
            if !edges.is_empty() && self.below(3) == 0 {
                let runs: Vec<_> = edges.chunk_by(|one, other| one.1 == other.1).collect();
                choices = runs[self.below(runs.len())];
            }
            let Some((letter, next)) = choices.get(self.below(choices.len())).copied().or(odd)
            else {
                return encode(self.automaton, &units);
            };
            let index = self.below(self.plain[letter].len());
            let unit = self.plain[letter].get(index).copied();
            units.push(unit.unwrap_or(self.automaton.alphabet.letters[letter][0].0));
            state = next;
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.seed >> 32) * bound as u64) >> 32) as usize
    }
}

fn encode(automaton: &Automaton, units: &[u32]) -> Vec<u8> {
    if automaton.bytes {
        units.iter().map(|&unit| unit as u8).collect()
    } else {
        units.iter().copied().filter_map(char::from_u32).collect::<String>().into()
    }
}

/// The rank (lower is plainer) and the value of the unit that represents a letter in samples.
fn representative(ranges: &Ranges) -> (usize, u32) {
    let preferred = PREFERRED.chars().map(u32::from).enumerate().find(|each| holds(ranges, each.1));
    preferred.unwrap_or((PREFERRED.len() + ranges[0].0 as usize, ranges[0].0))
}

fn holds(ranges: &Ranges, unit: u32) -> bool {
    let first = ranges.partition_point(|&(_, high)| high < unit);
    ranges.get(first).is_some_and(|&(low, _)| low <= unit)
}
