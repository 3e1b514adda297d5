//! A table-driven DFA whose scans are memoised, so that lexing stays linear.
//!
//! Where the parser's context picks among several scans, a long match may be thrown away and the same
//! text be scanned again from the next token. Remembering what each state led to keeps that linear.

use alloc::vec::Vec;

use ll1_runtime::lex::lexer::first_unit;
use ll1_runtime::token::{INVALID, Kind};

/// The memo has one entry per this many bytes, so a repeated scan finds one within that distance.
const BLOCK: usize = 32;

/// An automaton over *letters*: sets of characters, or of bytes, that no pattern tells apart.
///
/// Each part is a list of pairs of little-endian 32-bit numbers.
#[derive(Debug)]
pub struct Automaton<'table> {
    /// For each range of units (characters or bytes), from 0 up: its first unit and its letter.
    pub letters: &'table [u8],
    /// For each state, the kind that has matched there or [`INVALID`], and where its edges end.
    pub states: &'table [u8],
    /// The transitions: a letter and a target state. Each state's are sorted by letter.
    pub edges: &'table [u8],
}

/// What the scans of one text have found.
#[derive(Default)]
pub(crate) struct Memo {
    /// For each block of the text, the scans that have entered it.
    blocks: Vec<Vec<Visit>>,
    /// The blocks that the running scan has entered: its state and its offset there.
    path: Vec<(u32, usize)>,
}

struct Visit {
    automaton: u16,
    state: u32,
    /// The longest match that ends in this block or later, or `INVALID` and where the scan got
    /// stuck.
    outcome: (Kind, usize),
}

impl Automaton<'_> {
    /// Appends a pair to one of the parts.
    pub fn write_pair(part: &mut Vec<u8>, pair: [u32; 2]) {
        pair.iter().for_each(|number| part.extend_from_slice(&number.to_le_bytes()));
    }

    fn next(&self, state: u32, unit: u32) -> Option<u32> {
        let letters = self.letters.as_chunks().0;
        let letter = pair(&letters[letters.partition_point(|range| pair(range)[0] <= unit) - 1])[1];
        let start = state.checked_sub(1).map_or(0, |before| self.state(before)[1]);
        let edges = &self.edges.as_chunks().0[start as usize..self.state(state)[1] as usize];
        let index = edges.binary_search_by_key(&letter, |edge| pair(edge)[0]).ok()?;
        Some(pair(&edges[index])[1])
    }

    fn state(&self, state: u32) -> [u32; 2] {
        pair(&self.states.as_chunks().0[state as usize])
    }
}

impl Memo {
    /// The longest match at `start` by the automaton numbered `index`, or `INVALID` and where it got
    /// stuck. `reach` rises to the last offset that was read.
    pub fn scan(
        &mut self,
        (index, automaton): (u16, &Automaton),
        (text, is_bytes): (&[u8], bool),
        start: usize,
        reach: &mut usize,
    ) -> (Kind, usize) {
        let (mut state, mut at, mut longest) = (0, start, None);
        self.path.clear();
        while at < text.len() {
            let (unit, width) = first_unit(&text[at..], is_bytes);
            let Some(next) = automaton.next(state, unit) else { break };
            (state, at) = (next, at + width);
            let kind = automaton.state(state)[0] as Kind;
            if kind != INVALID {
                longest = Some((kind, at));
            }
            if at / BLOCK == (at - width) / BLOCK {
                continue;
            }
            let mut visits = self.blocks.get(at / BLOCK).into_iter().flatten();
            match visits.find(|visit| (visit.automaton, visit.state) == (index, state)) {
                Some(&Visit { outcome, .. }) => {
                    longest = Some(outcome).filter(|&(kind, _)| kind != INVALID).or(longest);
                    at = outcome.1;
                    break;
                }
                None => self.path.push((state, at)),
            }
        }
        for &(state, offset) in &self.path {
            let outcome = longest.filter(|&(_, end)| end >= offset).unwrap_or((INVALID, at));
            self.blocks.resize_with(self.blocks.len().max(offset / BLOCK + 1), Vec::new);
            let visits = &mut self.blocks[offset / BLOCK];
            visits.reserve_exact(1);
            visits.push(Visit { automaton: index, state, outcome });
        }
        *reach = at.max(*reach);
        longest.unwrap_or((INVALID, at))
    }
}

fn pair(bytes: &[u8; 8]) -> [u32; 2] {
    let both = u64::from_le_bytes(*bytes);
    [both as u32, (both >> 32) as u32]
}
