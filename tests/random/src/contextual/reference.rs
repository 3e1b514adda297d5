//! The reference parser. It keeps every reading of the input alive, so it needs no second token and no
//! factoring. It asks the stacks what can come, and has each token read in that context.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::bnf::{Bnf, Row, Set};
use super::model::{END, Grammar, NAME, TERMINALS, Terminal, Token};
use super::scanner::{Cursor, Lexeme, Scanner};
use super::stacks::{Thread, Way, any_branch};

pub struct Reference<'grammar> {
    pub bnf: Bnf<'grammar>,
    pub scanner: Scanner,
}

/// A token that was refused, and what could have come, each with the named rule that it would start.
pub struct Failure {
    pub lexeme: Lexeme,
    expected: BTreeSet<(Token, Option<usize>)>,
}

/// How far a parse has got.
pub struct Outcome {
    /// The readings that can end where it has stopped.
    pub complete: Vec<Thread>,
    pub spans: Vec<Range<usize>>,
    pub is_valid: bool,
    /// Whether the parse has stopped at a token that could come but for a trial.
    pub is_refused_by_trial: bool,
    /// The furthest failure. A valid input has one too, since nothing is done with its end.
    pub failure: Failure,
    /// The features that the input has called on.
    pub events: BTreeSet<&'static str>,
}

impl<'grammar> Reference<'grammar> {
    pub fn new(grammar: &'grammar Grammar) -> Self {
        Self { bnf: Bnf::new(grammar), scanner: Scanner::new(grammar) }
    }

    /// `is_open` says that the text is only the start of an input.
    pub fn parse(&self, text: &str, is_open: bool) -> Outcome {
        let mut run = Run {
            reference: self,
            text: text.as_bytes(),
            failure: None,
            depth: 0,
            trials: HashMap::new(),
            events: BTreeSet::new(),
        };
        let (mut threads, mut cursor) = (vec![Thread::at_entry()], Cursor::start(is_open));
        let mut spans = Vec::new();
        let last = loop {
            let lexeme = run.read(&threads, &mut cursor);
            let Some(next) = run.shift(&threads, &lexeme, &cursor) else { break lexeme };
            spans.push(lexeme.span);
            threads = next;
        };
        let complete = self.ways(&threads, false).into_iter().filter(|way| way.token == END);
        let complete: Vec<_> = complete.map(|way| way.thread).collect();
        let is_valid = last.token == END && !complete.is_empty();
        let readings = 1 << last.token | Set::from(last.is_name) << NAME;
        let is_refused_by_trial =
            self.can_come(&threads, last.is_spaced) & readings & !(1 << END) != 0;
        Outcome {
            is_refused_by_trial,
            complete,
            spans,
            is_valid,
            failure: run.failure.unwrap(),
            events: run.events,
        }
    }

    /// All ways on from `threads`, whatever trials may say.
    pub fn ways(&self, threads: &[Thread], is_spaced: bool) -> Vec<Way> {
        threads
            .iter()
            .flat_map(|thread| thread.ways(&self.bnf, is_spaced, &mut any_branch))
            .collect()
    }

    pub fn can_come(&self, threads: &[Thread], is_spaced: bool) -> Set {
        self.ways(threads, is_spaced).iter().fold(0, |set, way| set | 1 << way.token)
    }
}

impl Failure {
    /// What `Error::expected` lists, or else the functions in `expected`.
    pub fn names(&self, with_rules: bool) -> BTreeSet<String> {
        let name = |&(token, rule): &(Token, Option<usize>)| match (rule, &TERMINALS[token]) {
            (Some(rule), _) if with_rules => format!("rule {rule}"),
            (_, Terminal::Regex(name, ..) | Terminal::Marker(_, name)) => name.to_string(),
            (_, Terminal::Literal(text)) => format!("`{}`", text.escape_debug()),
        };
        self.expected.iter().map(name).collect()
    }
}

struct Run<'run> {
    reference: &'run Reference<'run>,
    text: &'run [u8],
    failure: Option<Failure>,
    /// How many trials are running.
    depth: usize,
    /// Whether each trial matched, by its row and its first token. Nested ones would take exponential time.
    trials: HashMap<(usize, Token, (usize, usize)), bool>,
    events: BTreeSet<&'static str>,
}

impl Run<'_> {
    fn read(&self, threads: &[Thread], cursor: &mut Cursor) -> Lexeme {
        let context = [false, true].map(|is_spaced| self.reference.can_come(threads, is_spaced));
        self.reference.scanner.next(self.text, cursor, context)
    }

    /// The threads that take `lexeme`, which ends at `cursor`. If none does, that is a failure.
    fn shift(
        &mut self,
        threads: &[Thread],
        lexeme: &Lexeme,
        cursor: &Cursor,
    ) -> Option<Vec<Thread>> {
        let (reference, mut ways) = (self.reference, Vec::new());
        let mut readings = 1 << lexeme.token | Set::from(lexeme.is_name) << NAME;
        let possible = reference.ways(threads, lexeme.is_spaced);
        if possible.iter().any(|way| way.token == lexeme.token && way.wins) {
            readings = 1 << lexeme.token;
            self.events.extend(lexeme.is_name.then_some("a keyword wins"));
        }
        for thread in threads.iter().filter(|_| lexeme.token != END) {
            ways.extend(thread.ways(
                &reference.bnf,
                lexeme.is_spaced,
                &mut |row, no_skip, claimed| {
                    self.branches(row, no_skip, readings & !claimed, lexeme, cursor)
                },
            ));
        }
        ways.retain(|way| readings >> way.token & 1 == 1);
        self.events.extend((ways.len() > 1).then_some("two readings"));
        if !ways.is_empty() {
            return Some(ways.into_iter().map(|way| way.thread).collect());
        }
        let mut expected: BTreeSet<_> = possible.iter().map(|way| (way.token, way.name)).collect();
        match self.failure.take() {
            Some(known) if known.lexeme.order > lexeme.order => self.failure = Some(known),
            known => {
                let here = known.filter(|known| known.lexeme.order == lexeme.order);
                let mut lexeme = lexeme.clone();
                if let Some(here) = here {
                    expected.extend(here.expected);
                    if self.depth > 0 && here.lexeme.place > lexeme.place {
                        lexeme = here.lexeme;
                    }
                }
                self.failure = Some(Failure { lexeme, expected });
            }
        }
        None
    }

    /// The branches of `row` that are left once the next token and the trials have had their say.
    fn branches(
        &mut self,
        row: &Row,
        no_skip: bool,
        readings: Set,
        lexeme: &Lexeme,
        cursor: &Cursor,
    ) -> Vec<usize> {
        let mut branches = any_branch(row, no_skip, 0);
        branches.retain(|&index| row.branches[index].select & readings != 0);
        if branches.len() < 2 {
            return branches;
        }
        let matching = branches.iter().find(|&&index| {
            let Some(trial) = row.branches[index].trial else { return false };
            let key = (trial, lexeme.token, lexeme.order);
            let matches = self.trials.get(&key).copied().unwrap_or_else(|| {
                self.depth += 1;
                let matches =
                    self.trial(Thread::in_trial(trial, no_skip), lexeme.clone(), cursor.clone());
                self.depth -= 1;
                matches
            });
            self.trials.insert(key, matches);
            self.events.insert(if matches { "a trial matches" } else { "a trial fails" });
            matches
        });
        match matching {
            Some(&index) => vec![index],
            None => {
                branches.into_iter().filter(|&index| row.branches[index].trial.is_none()).collect()
            }
        }
    }

    fn trial(&mut self, thread: Thread, mut lexeme: Lexeme, mut cursor: Cursor) -> bool {
        let mut threads = vec![thread];
        lexeme.is_spaced = false;
        while let Some(next) = self.shift(&threads, &lexeme, &cursor) {
            if self.reference.can_come(&next, false) >> END & 1 == 1 {
                return true;
            }
            lexeme = self.read(&next, &mut cursor);
            threads = next;
        }
        false
    }
}
