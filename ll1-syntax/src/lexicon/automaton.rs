//! The deterministic automaton of several patterns, by the subset construction.

use std::collections::{HashMap, HashSet};

use ll1_core::graph::{reachable, reversed};
use regex_syntax::hir::Hir;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};

/// How many states the regexes may need. Each becomes code, and beyond ASCII, much code.
pub(super) const MAX_STATES: usize = 5_000;
/// How many NFA nodes the subset construction may visit.
const MAX_STEPS: usize = 10_000_000;

/// Matches several patterns at once, one unit at a time: a character, or a byte under `#[bytes]`.
pub struct Automaton {
    /// Its states. The first is the start.
    pub states: Vec<State>,
    pub(super) alphabet: Alphabet,
    pub(super) bytes: bool,
    /// What counts against [`MAX_STATES`].
    pub(super) size: usize,
}

/// A state of an [`Automaton`].
pub struct State {
    /// The patterns that match what has been read, in order.
    pub(super) accepts: Vec<usize>,
    /// The next state for each letter that has one, by letter.
    pub(crate) edges: Vec<(usize, usize)>,
}

impl Automaton {
    /// The automaton of `patterns`, unless it is past the limits.
    pub fn new(patterns: &[&Hir], bytes: bool) -> Option<Self> {
        let nfa = Nfa::new(patterns, bytes)?;
        let alphabet = Alphabet::new(&nfa.classes, bytes)?;
        // A pattern with no repetition or alternation adds at most a state for each of its bytes.
        let is_flat =
            |hir: &&&Hir| hir.kind().subs().iter().all(|part| part.kind().subs().is_empty());
        let flat_lengths =
            patterns.iter().filter(is_flat).filter_map(|hir| hir.properties().maximum_len());
        let free_states = flat_lengths.map(|length| length.min(64)).sum::<usize>();

        let mut closure =
            Closure { nfa: &nfa, visited: vec![0; nfa.nodes.len()], round: 0, steps: 0 };
        let mut subsets = vec![closure.of(nfa.starts.clone())];
        // The start state is left out of `known`, so no edge leads back to it: only it stands for
        // an empty match.
        let mut known: HashMap<Vec<usize>, usize> = HashMap::new();
        let mut states = Vec::new();
        // For each letter, the nodes that it leads to from the state at hand.
        let mut moves = vec![Vec::new(); alphabet.letters.len()];
        while let Some(subset) = subsets.get_mut(states.len()).map(std::mem::take) {
            let mut state = State { accepts: Vec::new(), edges: Vec::new() };
            let mut letters = Vec::new();
            for node in subset {
                match nfa.nodes[node] {
                    Node::Accept(pattern) => state.accepts.push(pattern),
                    Node::Unit { class, next } => {
                        closure.steps += alphabet.classes[class].len();
                        for &letter in &alphabet.classes[class] {
                            if moves[letter].is_empty() {
                                letters.push(letter);
                            }
                            moves[letter].push(next);
                        }
                    }
                    Node::Split(_) => {}
                }
            }
            let mut targets = HashMap::new();
            letters.sort_unstable();
            for letter in letters {
                let nodes = std::mem::take(&mut moves[letter]);
                let target = *targets.entry(nodes).or_insert_with_key(|nodes| {
                    *known.entry(closure.of(nodes.clone())).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    })
                });
                state.edges.push((letter, target));
            }
            states.push(state);
            if subsets.len() > MAX_STATES + free_states || closure.steps > MAX_STEPS {
                return None;
            }
        }
        let size = states.len().saturating_sub(free_states);
        let mut automaton = Self { states, alphabet, bytes, size };
        automaton.cut_dead_ends();
        automaton.size = size.max(automaton.wide_states());
        (automaton.size <= MAX_STATES).then_some(automaton)
    }

    /// The state that `unit` leads to from `state`.
    pub fn next(&self, state: &State, unit: u32) -> Option<usize> {
        state.after(self.alphabet.letter_of(unit))
    }

    /// For each byte, whether a match may start with it.
    pub fn first_bytes(&self) -> [bool; 256] {
        self.next_bytes(&self.states[0])
    }

    /// For each byte, whether a transition from `state` may start with it.
    pub(super) fn next_bytes(&self, state: &State) -> [bool; 256] {
        let has_wide = self.alphabet.wide_letters().any(|letter| state.after(letter).is_some());
        std::array::from_fn(|byte| match byte < 0x80 || self.bytes {
            true => self.next(state, byte as u32).is_some(),
            false => has_wide,
        })
    }

    /// For each byte, the patterns of which a match may start with it.
    pub fn patterns_by_first_byte(&self) -> Vec<Vec<usize>> {
        let start = &self.states[0];
        let targets = self.targets();
        let patterns_from = |roots: Vec<usize>| -> Vec<usize> {
            let reached = self.states.iter().zip(reachable(&targets, roots)).filter(|each| each.1);
            reached.flat_map(|(state, _)| &state.accepts).copied().collect()
        };
        let narrow = if self.bytes { 0x100 } else { 0x80 };
        let mut patterns: Vec<_> =
            (0..narrow).map(|byte| patterns_from(Vec::from_iter(self.next(start, byte)))).collect();
        let wide = self.alphabet.wide_letters().filter_map(|letter| start.after(letter));
        patterns.resize(0x100, patterns_from(wide.collect()));
        patterns
    }

    /// The first unit of each range of units that no pattern tells apart, in order, with its letter.
    pub(crate) fn letters(&self) -> &[(u32, usize)] {
        &self.alphabet.stretches
    }

    /// The transition from `state` on non-ASCII characters, if it is the same for all of them.
    pub fn next_beyond_ascii(&self, state: &State) -> Option<Option<usize>> {
        let mut targets = self.alphabet.wide_letters().map(|letter| state.after(letter));
        let first = targets.next()?;
        targets.all(|target| target == first).then_some(first)
    }

    /// The first and last unit of each range beyond ASCII, in order, with its *wide letter*: the
    /// index of its letter among those beyond ASCII.
    pub fn wide_ranges(&self) -> Vec<((u32, u32), usize)> {
        let (mut ranges, wide) = (Vec::new(), self.alphabet.wide_letters());
        // Each letter has its ranges in order.
        let mut taken = vec![0; wide.len()];
        for &(_, letter) in &self.alphabet.stretches {
            if let Some(index) = letter.checked_sub(wide.start) {
                ranges.push((self.alphabet.letters[letter][taken[index]], index));
                taken[index] += 1;
            }
        }
        ranges
    }

    /// The transition from `state` on each wide letter.
    pub fn wide_edges(&self, state: &State) -> Vec<Option<usize>> {
        self.alphabet.wide_letters().map(|letter| state.after(letter)).collect()
    }

    /// The first unit of `text`, and its length in bytes.
    pub(super) fn first_unit(&self, text: &[u8]) -> Option<(u32, usize)> {
        if self.bytes {
            return text.first().map(|&byte| (byte.into(), 1));
        }
        let character = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
        Some((character.into(), character.len_utf8()))
    }

    /// For each state, the states that its edges lead to, in order.
    pub(super) fn targets(&self) -> Vec<Vec<usize>> {
        let targets = |state: &State| {
            let mut targets: Vec<_> = state.edges.iter().map(|&(_, next)| next).collect();
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        self.states.iter().map(targets).collect()
    }

    /// For each state, the states with an edge to it, in order.
    pub(super) fn sources(&self) -> Vec<Vec<usize>> {
        reversed(&self.targets())
    }

    /// Removes the edges to dead states, which an empty class can create. logos does so too, and an
    /// invalid token must end at the same place in both.
    fn cut_dead_ends(&mut self) {
        let accepting =
            (0..self.states.len()).filter(|&state| self.states[state].winner().is_some());
        let is_live = reachable(&self.sources(), accepting.collect());
        for state in &mut self.states {
            state.edges.retain(|&(_, next)| is_live[next]);
        }
    }

    /// Roughly how many more states logos needs, which reads a character a byte at a time.
    fn wide_states(&self) -> usize {
        let wide = self.alphabet.wide_letters().start;
        let rows = self
            .states
            .iter()
            .map(|State { edges, .. }| &edges[edges.partition_point(|edge| edge.0 < wide)..]);
        // Many rows differ only in their targets, so the ranges of each set of letters are counted once.
        let (mut counts, mut ranges) = (HashMap::new(), 0);
        for row in rows.collect::<HashSet<_>>() {
            let mut by_target: HashMap<usize, Vec<usize>> = HashMap::new();
            for &(letter, target) in row {
                by_target.entry(target).or_default().push(letter);
            }
            for letters in by_target.into_values() {
                ranges += *counts
                    .entry(letters)
                    .or_insert_with_key(|letters| self.alphabet.range_count(letters));
            }
        }
        ranges / 3
    }
}

impl State {
    /// The first of the patterns that match what has been read.
    pub fn winner(&self) -> Option<usize> {
        self.accepts.first().copied()
    }

    /// The pattern that would win without the [`winner`](Self::winner).
    pub fn runner_up(&self) -> Option<usize> {
        self.accepts.get(1).copied()
    }

    pub(super) fn after(&self, letter: usize) -> Option<usize> {
        let index = self.edges.binary_search_by_key(&letter, |edge| edge.0).ok()?;
        Some(self.edges[index].1)
    }
}

struct Closure<'nfa> {
    nfa: &'nfa Nfa,
    /// The round in which each node was last seen.
    visited: Vec<usize>,
    round: usize,
    steps: usize,
}

impl Closure<'_> {
    /// The ε-closure of `pending`, sorted, and with only the nodes that read or accept.
    fn of(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        self.round += 1;
        let mut subset = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += 1;
            if std::mem::replace(&mut self.visited[node], self.round) != self.round {
                match &self.nfa.nodes[node] {
                    Node::Split(branches) => pending.extend_from_slice(branches),
                    _ => subset.push(node),
                }
            }
        }
        subset.sort_unstable();
        subset
    }
}
