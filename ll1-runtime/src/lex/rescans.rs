//! Keeps longest-match lexing linear in the length of the input.
//!
//! With `/` as a token and `/* … */` as one regex, a lexer reads to the end of `/* /* /* …` from
//! each `/`, and then backtracks. For such patterns the macro emits the part of the DFA where that
//! can happen. That part runs first and memoises its failures, and the lexer then sees only the
//! text of the match.

use alloc::vec::Vec;

use super::lexer::first_unit;

/// The memo has one entry per this many bytes, so a repeated run finds one within that distance.
const BLOCK: usize = 16;

/// The dead state, from which nothing matches.
pub const STUCK: u16 = 0xFFFF;
/// Stands for every omitted state: those from which a scan cannot backtrack far.
pub const SAFE: u16 = 0xFFFE;

/// The states of a lexer from which it may have to backtrack any distance, and those that lead to
/// them.
#[derive(Debug)]
pub struct Rescans {
    /// Whether a unit is a byte rather than a character.
    pub bytes: bool,
    /// For each state: 1 if a pattern has matched, and else 0.
    pub accepts: &'static [u8],
    /// Where the edges of each state start in `edges`, and then where they end: 32 bits each.
    pub starts: &'static [u8],
    /// The first unit of a range (32 bits) and the state that it leads to (16): that may be
    /// [`STUCK`] or [`SAFE`]. Each state's ranges start at 0 and are in order.
    pub edges: &'static [u8],
}

/// Writes the parts of a [`Rescans`], under the same names.
#[derive(Debug)]
#[allow(missing_docs, reason = "the fields of `Rescans` say what they hold")]
pub struct RescansWriter {
    pub accepts: Vec<u8>,
    pub starts: Vec<u8>,
    pub edges: Vec<u8>,
}

impl RescansWriter {
    /// No states yet.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { accepts: Vec::new(), starts: alloc::vec![0; 4], edges: Vec::new() }
    }

    /// Appends an edge of the next state, for the range that starts at `unit`.
    pub fn edge(&mut self, unit: u32, target: u16) {
        self.edges.extend_from_slice(&unit.to_le_bytes());
        self.edges.extend_from_slice(&target.to_le_bytes());
    }

    /// Appends the state whose edges have just been written.
    pub fn end_state(&mut self, accepts: bool) {
        self.accepts.push(accepts.into());
        self.starts.extend_from_slice(&(self.edges.len() as u32 / 6).to_le_bytes());
    }
}

/// The failed scans of one text.
pub(crate) struct Memory {
    automaton: Option<&'static Rescans>,
    /// See [`first_bytes`].
    first_bytes: [bool; 256],
    /// For each block of the input, the states that entered it and never matched again.
    failures: Vec<Vec<u16>>,
    /// The blocks that this run has entered since it last matched, with its states there.
    trail: Vec<(usize, u16)>,
}

impl Memory {
    pub fn new(automaton: Option<&'static Rescans>) -> Self {
        Self {
            automaton,
            first_bytes: first_bytes(automaton),
            failures: Vec::new(),
            trail: Vec::new(),
        }
    }

    /// Whether any run has read far past its match and failed.
    #[inline]
    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }

    /// The offset up to which the lexer may read from `start`: the end of the longest match if it
    /// might read far past that, or else the end of the text.
    #[inline]
    pub fn limit(&mut self, text: &[u8], start: usize) -> usize {
        let automaton = self.automaton.filter(|_| self.first_bytes[usize::from(text[start])]);
        automaton.and_then(|automaton| self.run(automaton, text, start)).unwrap_or(text.len())
    }

    fn run(&mut self, automaton: &Rescans, text: &[u8], start: usize) -> Option<usize> {
        let (mut state, mut at, mut longest) = (0, start, None);
        self.trail.clear();
        while at < text.len() {
            let (unit, width) = first_unit(&text[at..], automaton.bytes);
            state = match automaton.next(state, unit) {
                SAFE => return None,
                STUCK => break,
                next => next,
            };
            at += width;
            let (accepts, block) = (automaton.accepts[usize::from(state)], at / BLOCK);
            if accepts != 0 {
                longest = Some(at);
                self.trail.clear();
            } else if longest.is_some() && block != (at - width) / BLOCK {
                if self.failures.get(block).is_some_and(|states| states.contains(&state)) {
                    break;
                }
                self.trail.push((block, state));
            }
        }
        for &(block, state) in &self.trail {
            self.failures.resize_with(self.failures.len().max(block + 1), Vec::new);
            self.failures[block].push(state);
        }
        longest
    }
}

/// For each byte, whether a scan that starts with it may backtrack far.
pub fn first_bytes(automaton: Option<&Rescans>) -> [bool; 256] {
    let Some(automaton) = automaton else { return [false; 256] };
    let is_wide = !automaton.bytes
        && automaton.edges(0).last().is_some_and(|edge| low(edge) >= 0x80 || target(edge) != SAFE);
    core::array::from_fn(|byte| byte >= 0x80 && is_wide || automaton.next(0, byte as u32) != SAFE)
}

impl Rescans {
    #[inline]
    fn next(&self, state: u16, unit: u32) -> u16 {
        let edges = self.edges(state);
        target(&edges[edges.partition_point(|edge| low(edge) <= unit) - 1])
    }

    #[inline]
    fn edges(&self, state: u16) -> &[[u8; 6]] {
        let start = |state: u16| u32::from_le_bytes(self.starts.as_chunks().0[usize::from(state)]);
        &self.edges.as_chunks().0[start(state) as usize..start(state + 1) as usize]
    }
}

#[inline]
fn low(&[a, b, c, d, ..]: &[u8; 6]) -> u32 {
    u32::from_le_bytes([a, b, c, d])
}

#[inline]
fn target(&[.., a, b]: &[u8; 6]) -> u16 {
    u16::from_le_bytes([a, b])
}
