//! Random valid inputs.
//!
//! A random derivation only proposes each token. The machine must then accept it and the lexer must
//! read it back, so `#[greedy]`, `#[nonassoc]` and adjacent tokens that would lex as one need no
//! special cases. At a dead end, the search backtracks.

mod derivation;
mod random;
mod spelling;
mod target;
mod texts;

use alloc::string::String;
use alloc::vec::Vec;

use ll1_runtime::token::{END, Kind};

use crate::lex::tokenizer::Tokenizer;
use crate::table::{Address, Table};
use derivation::{Derivation, Mode, State};
use random::Random;
use spelling::{Gaps, Speller};
pub use texts::write_texts;

/// How deep an input nests, at most: well within the default limits, unless values are large and the build is debug.
const MAX_NESTING: usize = 64;
/// How many tokens are proposed at one place before it counts as a dead end.
const PROPOSALS: usize = 12;
/// How many tokens past its size an input may need before that counts as a dead end.
const OVERRUN: usize = 32;
/// The fixed part of a search's step budget. The rest grows with the number of tokens.
const STEPS: usize = 1000;
/// How many states the search for the shortest input may visit.
const MAX_STATES: usize = 4000;
/// How many ways to take one token that search follows. Each fork with a trial may double them.
const MAX_SHIFTS: usize = 8;
/// How many complete texts may fail the final check before a smaller size is tried.
const MAX_CHECKS: usize = 200;
/// After how many dead ends an input may end far short of its size.
const PATIENCE: usize = 32;

/// What generation needs besides the table and the lexer.
#[derive(Debug)]
pub struct Generator<'table> {
    /// Texts for the patterns, from [`write_texts`].
    pub texts: &'table [u8],
    /// Whether each input must be UTF-8. That may hold for a lexer of bytes too.
    pub is_utf8: bool,
}

impl Generator<'_> {
    /// A valid input of about `size` tokens for the code at `entry`. It is empty if none is found.
    pub fn bytes(
        &self,
        table: &Table,
        entry: Address,
        tokenizer: &mut dyn Tokenizer,
        seed: u64,
        size: usize,
    ) -> Vec<u8> {
        // Finishing the deepest level, even by its shortest derivation, may nest further.
        let max_nesting = MAX_NESTING.min(table.limits.depth / 2);
        let mut search = Search {
            entry,
            derivation: Derivation::new(table, max_nesting, Random::new(seed)),
            speller: Speller::new(table, tokenizer, self, Random::new(!seed)),
            random: Random::new(seed.rotate_left(32) ^ 1),
        };
        // Each iteration that counts against `max_chain` takes a token, so this size cannot exceed it.
        let mut size = size.min(table.limits.chain);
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

    /// [`bytes`](Self::bytes) as a string, for a generator that [`is_utf8`](Self::is_utf8).
    pub fn string(
        &self,
        table: &Table,
        entry: Address,
        tokenizer: &mut dyn Tokenizer,
        seed: u64,
        size: usize,
    ) -> String {
        String::from_utf8(self.bytes(table, entry, tokenizer, seed, size))
            .expect("each text is checked as it is read back")
    }
}

/// The search for one input.
struct Search<'table> {
    entry: Address,
    derivation: Derivation<'table>,
    speller: Speller<'table>,
    random: Random,
}

impl Search<'_> {
    /// Whether an input was found, in a number of steps that is linear in `size`.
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
            // The innermost operand takes each `#[right]` operator, even one that is proposed for an outer one.
            let is_too_deep = self.derivation.is_too_deep(path[count]);
            let room = if is_too_deep { 0 } else { size.saturating_sub(count) };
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
            // A text that the final check refuses has got only as far as its wrong token.
            setback = if Some(dead_end) <= furthest { 2 * setback } else { 1 };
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
    fn first_wrong(&mut self) -> Option<usize> {
        let misread = self.speller.first_misread_of_all();
        // The derivation picks any arm at a fork, but the parser's lookahead may pick
        // another.
        misread.or_else(|| self.speller.first_refused(self.entry))
    }

    /// The fallback when random search fails: tries every token, breadth first.
    fn shortest(&mut self, table: &Table) {
        // Each state with its fingerprint, the index of the one before, and the token between.
        let mut states =
            alloc::vec![(self.derivation.start(self.entry, 0), 0, 0, (END, Gaps::ANY))];
        let mut next = 0;
        while let Some(&(state, ..)) = states.get(next) {
            for kind in table.kinds() {
                for (gap, after) in self.derivation.shifts(state, kind, 0, MAX_SHIFTS) {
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
                        self.speller.end(gap);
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
    fn extend(&mut self, state: State, room: usize, is_stuck: bool, may_give_up: bool) -> Step {
        for attempt in 0..PROPOSALS {
            let explores = attempt >= PROPOSALS / 3 || is_stuck && !self.random.one_in(4);
            let mode = if explores { Mode::Exploring } else { Mode::Sized };
            let kind = self.derivation.propose(state, room, mode);
            let shifts = self.derivation.shifts(state, kind, room, 1);
            let index = if shifts.len() > 1 { self.random.below(shifts.len()) } else { 0 };
            let Some(&(gap, next)) = shifts.get(index) else { continue };
            if kind == END {
                if explores && !may_give_up {
                    continue;
                }
                self.speller.end(gap);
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

    fn spell(&mut self, before: State, kind: Kind, gap: Gaps) -> bool {
        self.speller.push(kind, gap, self.derivation.context(before))
    }
}

enum Step {
    Token(State),
    End,
    DeadEnd,
}
