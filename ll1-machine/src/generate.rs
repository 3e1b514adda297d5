//! Random valid inputs.
//!
//! A random derivation only proposes each token. The machine must then accept it and the lexer must
//! read it back, so `#[greedy]`, `#[nonassoc]` and adjacent tokens that would lex as one need no
//! special cases. At a dead end, the search backtracks.

mod derivation;
mod random;
pub(crate) mod sources;
mod spelling;
mod target;
mod texts;

use alloc::string::String;
use alloc::vec::Vec;

use crate::table::inspect::Grammar;
use crate::table::{Address, Table};
use crate::token::{END, Kind};
use derivation::{Derivation, Mode, State};
use random::Random;
use sources::{Reader, Sources};
use spelling::{Gap, Speller};

/// How deep an input nests, at most: well within the default limits, in a debug build too.
const MAX_NESTING: usize = 64;
/// How many tokens are proposed at one place before it counts as a dead end.
const PROPOSALS: usize = 12;
/// How many tokens past its size an input may need before that counts as a dead end.
const OVERRUN: usize = 32;
/// The fixed part of a search's step budget. The rest grows with the number of tokens.
const STEPS: usize = 1000;
/// How many states the search for the shortest input may visit.
const MAX_STATES: usize = 4000;
/// How many complete texts may fail the final check before a smaller size is tried.
const MAX_CHECKS: usize = 200;
/// After how many dead ends an input may end far short of its size.
const PATIENCE: usize = 32;

/// What generation needs besides the table.
#[derive(Debug)]
pub struct Generator {
    /// Texts for the patterns, from [`write_texts`](Self::write_texts).
    pub texts: &'static [u8],
    /// The grammar's `max_depth`.
    pub max_depth: usize,
    /// The grammar's `max_chain`.
    pub max_chain: usize,
}

impl Generator {
    /// Makes [`texts`](Self::texts) of `samples`, each of which is a text of a kind of token.
    #[inline]
    pub fn write_texts(samples: &[(Kind, &[u8])]) -> Vec<u8> {
        texts::write(samples)
    }
}

/// `str` or `[u8]`, as what is generated.
pub trait Generated {
    /// `String` or `Vec<u8>`.
    type Owned;

    /// Borrows `bytes`, if they are of this type.
    fn view(bytes: &[u8]) -> Option<&Self>;
    /// Takes `bytes`, which are of this type.
    fn own(bytes: Vec<u8>) -> Self::Owned;
}

impl Generated for str {
    type Owned = String;

    #[inline]
    fn view(bytes: &[u8]) -> Option<&Self> {
        core::str::from_utf8(bytes).ok()
    }

    #[inline]
    fn own(bytes: Vec<u8>) -> String {
        String::from_utf8(bytes).expect("the lexer has read it as text")
    }
}

impl Generated for [u8] {
    type Owned = Vec<u8>;

    #[inline]
    fn view(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }

    #[inline]
    fn own(bytes: Vec<u8>) -> Vec<u8> {
        bytes
    }
}

/// A valid input of about `size` tokens for the code at `entry`. It is empty if none is found.
///
/// `Made` is `str` even for a lexer of bytes, if each of its tokens can be written in UTF-8.
pub fn generate<Made: Generated + ?Sized, const PLAIN: bool>(
    grammar: &'static Grammar,
    entry: u32,
    generator: &Generator,
    mut sources: impl Sources,
    seed: u64,
    size: usize,
) -> Made::Owned {
    let is_fit = |text: &[u8]| Made::view(text).is_some();
    let reader = Reader { table: &grammar.0, sources: &mut sources, is_fit };
    Made::own(text::<PLAIN>(reader, entry, generator, seed, size))
}

#[inline]
fn text<const PLAIN: bool>(
    reader: Reader<'_>,
    entry: Address,
    generator: &Generator,
    seed: u64,
    size: usize,
) -> Vec<u8> {
    let table = reader.table;
    // Finishing the deepest level, even by its shortest derivation, may nest further.
    let max_nesting = MAX_NESTING.min(generator.max_depth / 2);
    let mut search = Search::<PLAIN> {
        entry,
        derivation: Derivation::new(table, max_nesting, Random::new(seed)),
        speller: Speller::new(reader, generator.texts, Random::new(!seed)),
        random: Random::new(seed.rotate_left(32) ^ 1),
    };
    // Each iteration that counts against `max_chain` takes a token, so this size cannot exceed it.
    let mut size = size.min(generator.max_chain);
    while !search.run(size) {
        search.speller.truncate(0);
        if size == 0 {
            search.shortest(table);
            break;
        }
        size /= 4;
    }
    search.speller.into_text()
}

/// `PLAIN` says that the grammar has no contexts and no forks.
struct Search<'sources, const PLAIN: bool> {
    entry: Address,
    derivation: Derivation,
    speller: Speller<'sources>,
    random: Random,
}

impl<const PLAIN: bool> Search<'_, PLAIN> {
    /// Whether an input was found, in a number of steps that is linear in `size`.
    #[inline]
    fn run(&mut self, size: usize) -> bool {
        let start = self.derivation.start(self.entry, size);
        let limit = size.max(self.derivation.owed(start)).saturating_add(OVERRUN);
        let mut path = alloc::vec![start];
        // The furthest dead end, and how far the search may back up from the next one.
        let (mut furthest, mut setback, mut dead_ends) = (None, 1, 0);
        let mut checks = 0..MAX_CHECKS;
        for _ in 0..limit.saturating_mul(16).saturating_add(STEPS) {
            let count = path.len() - 1;
            let is_stuck = furthest.is_some_and(|furthest| count <= furthest);
            let room = size.saturating_sub(count);
            let may_give_up = room <= size / 4 || dead_ends > PATIENCE;
            let dead_end = match self.extend(path[count], room, is_stuck, may_give_up) {
                Step::Token(state) if count < limit => {
                    path.push(state);
                    continue;
                }
                Step::End => match self.first_wrong() {
                    None => return true,
                    // Each check reads the whole text.
                    Some(_) if checks.next().is_none() => return false,
                    Some(wrong) => wrong.min(count),
                },
                _ => count,
            };
            dead_ends += 1;
            setback = if is_stuck { 2 * setback } else { 1 };
            furthest = furthest.max(Some(dead_end));
            let count = dead_end.saturating_sub(1 + self.random.below(setback));
            if count == 0 {
                setback = 1;
                self.derivation.change_bias();
            }
            path.truncate(count + 1);
            self.speller.truncate(count);
        }
        false
    }

    /// The index of the first token that keeps the text so far from being a valid input, if one does.
    #[inline]
    fn first_wrong(&mut self) -> Option<usize> {
        let misread = self.speller.first_misread_of_all();
        // The derivation picks any candidate at a fork, but the parser's lookahead may pick
        // another.
        if PLAIN || misread.is_some() { misread } else { self.speller.first_refused(self.entry) }
    }

    /// The fallback when random search fails: tries every token, breadth first.
    #[inline]
    fn shortest(&mut self, table: &Table) {
        // Each state with its fingerprint, the index of the one before, and the token between.
        let mut states = alloc::vec![(self.derivation.start(self.entry, 0), 0, 0, (END, Gap::Any))];
        let mut next = 0;
        while let Some(&(state, ..)) = states.get(next) {
            for kind in table.kinds() {
                for (gap, after) in self.derivation.shifts::<PLAIN>(state, kind, 0) {
                    let print = self.derivation.fingerprint(after);
                    if kind == END {
                        let (mut path, mut at) = (Vec::new(), next);
                        while at > 0 {
                            path.push((states[states[at].2].0, states[at].3));
                            at = states[at].2;
                        }
                        let is_spelled = path
                            .iter()
                            .rev()
                            .all(|&(before, (kind, gap))| self.spell(before, kind, gap));
                        if is_spelled && self.first_wrong().is_none() {
                            return;
                        }
                        self.speller.truncate(0);
                    } else if states.len() < MAX_STATES
                        && states.iter().all(|known| known.1 != print)
                    {
                        states.push((after, print, next, (kind, gap)));
                    }
                }
            }
            next += 1;
        }
    }

    /// Adds a token, where `room` more are wanted.
    #[inline]
    fn extend(&mut self, state: State, room: usize, is_stuck: bool, may_give_up: bool) -> Step {
        for attempt in 0..PROPOSALS {
            let explores = attempt >= PROPOSALS / 3 || is_stuck && !self.random.one_in(4);
            let mode = if explores { Mode::Exploring } else { Mode::Sized };
            let kind = self.derivation.propose(state, room, mode);
            let shifts = self.derivation.shifts::<PLAIN>(state, kind, room);
            let index = if shifts.len() > 1 { self.random.below(shifts.len()) } else { 0 };
            let Some(&(gap, next)) = shifts.get(index) else { continue };
            if kind == END {
                if explores && !may_give_up {
                    continue;
                }
                return Step::End;
            }
            // A greedy loop can take the token that was meant to end the input, again and again.
            let is_detour = room == 0 && self.derivation.owed(next) >= self.derivation.owed(state);
            if (explores || !is_detour) && self.spell(state, kind, gap) {
                return Step::Token(next);
            }
        }
        Step::DeadEnd
    }

    #[inline]
    fn spell(&mut self, before: State, kind: Kind, gap: Gap) -> bool {
        self.speller.push(kind, gap, self.derivation.context(before))
    }
}

enum Step {
    Token(State),
    End,
    DeadEnd,
}
