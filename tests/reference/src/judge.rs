//! The reference lexer: the longest match by regex-automata, on the regexes as the grammar has
//! them.

use fastrand::Rng;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};

/// What texts are made of: members of the classes in random regexes, and their neighbours.
const CHARACTERS: &str = "aabbcdefikxzABCKZ019 \n\r\t.#&(?)]\\^-_/*'\"\0\x7F\u{80}\u{A0}éÉèüýÿλΩ٣\
                          \u{800}\u{801}\u{1680}\u{212A}日\u{D7FF}\u{E000}\u{E001}😀\u{10FFFF}";
const STRAY_BYTES: &[u8] = b"\x80\xA9\xBF\xC0\xC3\xE9\xFE\xFF";

pub struct Judge {
    dfa: DFA,
    cache: Cache,
    units: Vec<&'static [u8]>,
}

impl Judge {
    /// Of two `regexes` that match the same text, the earlier wins.
    pub fn new(regexes: &[&str], is_bytes: bool) -> Self {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All).cache_capacity(1 << 28))
            .syntax(syntax::Config::new().unicode(!is_bytes).utf8(!is_bytes))
            .thompson(thompson::Config::new().utf8(!is_bytes))
            .build_many(regexes)
            .unwrap();
        let mut units: Vec<_> = CHARACTERS.split_inclusive(|_| true).map(str::as_bytes).collect();
        if is_bytes {
            units.extend(STRAY_BYTES.chunks(1));
        }
        Self { cache: dfa.create_cache(), dfa, units }
    }

    /// The regex that wins at the start of `text`, and the length of its match.
    pub fn longest_match(&mut self, text: &[u8]) -> Option<(usize, usize)> {
        let (mut state, mut longest) = (self.start(), None);
        for (index, &byte) in text.iter().enumerate() {
            state = self.after(state, &[byte]);
            if state.is_dead() {
                break;
            }
            // This automaton reports a match one step late.
            let ended = self.dfa.next_eoi_state(&mut self.cache, state).unwrap();
            if ended.is_match() {
                let matches = 0..self.dfa.match_len(&self.cache, ended);
                let regexes = matches.map(|nth| self.dfa.match_pattern(&self.cache, ended, nth));
                longest = regexes.min().map(|regex| (regex.as_usize(), index + 1));
            }
        }
        longest
    }

    /// A random walk through the automaton. It may end anywhere: inside a match or just past one.
    pub fn walk(&mut self, rng: &mut Rng) -> Vec<u8> {
        let (mut state, mut text) = (self.start(), Vec::new());
        let bound = if rng.u8(..8) == 0 { 70 } else { 8 };
        for _ in 0..rng.usize(1..bound) {
            let step = (0..200).find_map(|_| {
                let unit = self.units[rng.usize(..self.units.len())];
                let next = self.after(state, unit);
                // After a match, any byte leads to a state that only reports it.
                let goes_on = !next.is_dead() && (!next.is_match() || self.goes_on(next));
                (goes_on || rng.u8(..200) == 0).then_some((unit, next))
            });
            let Some((unit, next)) = step else { break };
            text.extend(unit);
            state = next;
            if state.is_dead() {
                break;
            }
        }
        text
    }

    fn goes_on(&mut self, state: LazyStateID) -> bool {
        (0..self.units.len()).any(|unit| !self.after(state, &self.units[unit][..1]).is_dead())
    }

    fn start(&mut self) -> LazyStateID {
        let anchored = start::Config::new().anchored(Anchored::Yes);
        self.dfa.start_state(&mut self.cache, &anchored).unwrap()
    }

    fn after(&mut self, mut state: LazyStateID, bytes: &[u8]) -> LazyStateID {
        for &byte in bytes {
            state = self.dfa.next_state(&mut self.cache, state, byte).unwrap();
        }
        state
    }
}
