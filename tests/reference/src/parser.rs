//! The reference parser. It keeps every reading of the input alive, so it needs no second token and no
//! factoring. It asks the stacks what can come, and has each token read in that context.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::bnf::{Bnf, Row, Set};
use super::model::{END, Grammar, KEYWORDS, NAME, Token, shown};
use super::scanner::{Cursor, Lexeme, Scanner};
use super::stacks::{Thread, Way, any_branch};

pub struct Reference<'grammar> {
    pub bnf: Bnf<'grammar>,
    pub scanner: Scanner,
}

/// How many readings of one text are followed. The parser is exact for so many.
const MAX_READINGS: usize = 64;
/// The token that stands for the unknown rest of a text that has been cut.
const UNKNOWN: Token = 27;

/// How many threads are kept. With nothing factored, each level of nesting may multiply them.
const MAX_THREADS: usize = 256;

/// The event of a text on which there is no verdict. It needs too many threads, or it has a word that can be a name,
/// a keyword that `#[greedy]` makes win, and one that it does not. The manual leaves that case open.
pub const UNJUDGED: &str = "no verdict";

type Order = (usize, usize);

/// The first token that leaves no reading, and what could have come, each with the named rule that it would start.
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
    /// The token at which it has stopped.
    last: Lexeme,
    /// Whether that token could come but for a trial.
    pub is_refused_by_trial: bool,
    /// The features that the input has called on.
    pub events: BTreeSet<&'static str>,
}

/// Where a text is cut, and the token that is put in there.
#[derive(Clone, Copy)]
struct Cut {
    order: Order,
    last: Option<Token>,
}

/// The parses of a text up to a cut, in each of which the trials that read up to the cut go another way.
struct Readings {
    /// The threads of each that gets there, and whether text is skipped before the cut.
    arrivals: Vec<(Vec<Thread>, bool)>,
    /// The first token that is cut off.
    first_unknown: Option<Lexeme>,
}

impl<'grammar> Reference<'grammar> {
    pub fn new(grammar: &'grammar Grammar) -> Self {
        Self { bnf: Bnf::new(grammar), scanner: Scanner::new(grammar) }
    }

    /// `is_open` says that the text is only the start of an input.
    pub fn parse(&self, text: &str, is_open: bool) -> Outcome {
        let mut run = Run::new(self, text, None);
        let (threads, spans, last) = run.parse(is_open);
        let complete = self.ways(&threads, false).into_iter().filter(|way| way.token == END);
        let complete: Vec<_> = complete.map(|way| way.thread).collect();
        let is_valid = last.token == END && !complete.is_empty();
        let readings = 1 << last.token | Set::from(last.is_name) << NAME;
        let is_refused_by_trial =
            self.can_come(&threads, last.is_spaced) & readings & !(1 << END) != 0;
        Outcome { is_refused_by_trial, complete, spans, is_valid, last, events: run.events }
    }

    /// Where the parse of `text` with this `outcome` fails, or its end. There is none if it has too many readings.
    pub fn failure(&self, text: &str, is_open: bool, outcome: &Outcome) -> Option<Failure> {
        let mut lexeme = outcome.last.clone();
        while lexeme.token != END && outcome.events.iter().any(|event| event.contains("trial")) {
            let order = (lexeme.order.0, lexeme.order.1 + 1);
            let past = self.readings(text, is_open, Cut { order, last: None })?;
            let Some(next) = past.first_unknown.filter(|_| !past.arrivals.is_empty()) else {
                break;
            };
            lexeme = next;
        }
        let (mut expected, cut) = (BTreeSet::new(), Cut { order: lexeme.order, last: None });
        for (threads, is_spaced) in self.readings(text, is_open, cut)?.arrivals {
            expected.extend(self.ways(&threads, is_spaced).iter().map(|way| (way.token, way.name)));
        }
        let has_trials =
            self.bnf.rows.iter().flat_map(|row| &row.branches).any(|each| each.trial.is_some());
        for token in BTreeSet::from_iter(expected.iter().map(|each| each.0)) {
            let cut = Cut { last: Some(token), ..cut };
            if has_trials && self.readings(text, is_open, cut)?.arrivals.is_empty() {
                expected.retain(|each| each.0 != token);
            }
        }
        Some(Failure { lexeme, expected })
    }

    /// All readings of `text` up to `cut`, unless they are too many. Of a text with a last token put in, one is enough.
    fn readings(&self, text: &str, is_open: bool, cut: Cut) -> Option<Readings> {
        let (mut run, mut arrivals) = (Run::new(self, text, Some(cut)), Vec::new());
        for _ in 0..MAX_READINGS {
            run.asked.clear();
            let (threads, _, last) = run.parse(is_open);
            (!run.events.contains(UNJUDGED)).then_some(())?;
            let ends = last.token == END && self.can_come(&threads, false) >> END & 1 == 1;
            arrivals.extend((last.token == UNKNOWN || ends).then_some((threads, last.is_spaced)));
            // The guesses count up as a binary number.
            while run.guesses.pop_if(|guess| *guess).is_some() {}
            match run.guesses.last_mut() {
                Some(guess) if cut.last.is_none() || arrivals.is_empty() => *guess = true,
                _ => return Some(Readings { arrivals, first_unknown: run.first_unknown }),
            }
        }
        None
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
        let name = |&(token, rule): &(Token, Option<usize>)| match rule {
            Some(rule) if with_rules => format!("rule {rule}"),
            _ => shown(token),
        };
        self.expected.iter().map(name).collect()
    }
}

/// A trial's row, its first token and the order of that.
type Trial = (usize, Token, Order);

struct Run<'run> {
    reference: &'run Reference<'run>,
    text: &'run [u8],
    cut: Option<Cut>,
    first_unknown: Option<Lexeme>,
    /// For each trial that is running: whether it has read up to the cut.
    running: Vec<bool>,
    /// Whether each trial matched, and whether it has read up to the cut. Nested ones would take exponential time.
    trials: HashMap<Trial, (bool, bool)>,
    /// The trials that the parse has asked and that have read up to the cut, and the outcome that each is given.
    asked: Vec<Trial>,
    guesses: Vec<bool>,
    events: BTreeSet<&'static str>,
}

/// A point between two tokens. There is none after a cut.
type Place = Option<Cursor>;

impl<'run> Run<'run> {
    fn new(reference: &'run Reference<'run>, text: &'run str, cut: Option<Cut>) -> Self {
        let (first_unknown, running, trials, asked, guesses, events) = Default::default();
        let text = text.as_bytes();
        Self { reference, text, cut, first_unknown, running, trials, asked, guesses, events }
    }

    /// The threads before the first token that none takes, the spans of the tokens before it, and that token.
    fn parse(&mut self, is_open: bool) -> (Vec<Thread>, Vec<Range<usize>>, Lexeme) {
        let (mut threads, mut spans) = (vec![Thread::at_entry()], Vec::new());
        let mut place = Some(Cursor::start(is_open));
        loop {
            let lexeme = self.read(&threads, &mut place);
            let Some(next) = self.shift(&threads, &lexeme, &place) else {
                return (threads, spans, lexeme);
            };
            spans.push(lexeme.span);
            threads = next;
        }
    }

    fn read(&mut self, threads: &[Thread], place: &mut Place) -> Lexeme {
        let (Reference { bnf, scanner }, order) = (self.reference, (usize::MAX, 1));
        let mut unknown = Lexeme {
            token: UNKNOWN,
            is_name: false,
            is_spaced: false,
            span: 0..0,
            place: 0,
            order,
        };
        if let Some(cursor) = place {
            let context = [false, true].map(|is_spaced| {
                threads.iter().fold(0, |set, thread| set | thread.context(bnf, is_spaced))
            });
            let lexeme = scanner.next(self.text, cursor, context);
            let Some(cut) = self.cut.filter(|cut| cut.order <= lexeme.order) else { return lexeme };
            (*place, unknown.is_spaced) = (None, lexeme.is_spaced);
            let both = self.first_unknown.take().into_iter().chain([lexeme]);
            self.first_unknown = both.min_by_key(|each| (each.order, Reverse(each.place)));
            if let Some(token) = cut.last {
                let is_soft = KEYWORDS.contains(&token) && bnf.grammar.contextual.contains(&token);
                let is_name = is_soft && scanner.matching("x") >> NAME & 1 == 1;
                let can_come = context[usize::from(unknown.is_spaced)] >> token & 1 == 1;
                let token = if is_name && !can_come { NAME } else { token };
                return Lexeme { token, is_name: is_name && can_come, ..unknown };
            }
        }
        self.running.fill(true);
        unknown
    }

    /// The threads that take `lexeme`, which ends at `place`, if any do.
    fn shift(&mut self, threads: &[Thread], lexeme: &Lexeme, place: &Place) -> Option<Vec<Thread>> {
        let (reference, mut ways) = (self.reference, Vec::new());
        let mut readings = 1 << lexeme.token | Set::from(lexeme.is_name) << NAME;
        let possible = reference.ways(threads, lexeme.is_spaced);
        let uses = || possible.iter().filter(|way| way.token == lexeme.token);
        if uses().any(|way| way.wins) {
            let is_contested = lexeme.is_name && possible.iter().any(|way| way.token == NAME);
            self.events.extend((is_contested && !uses().all(|way| way.wins)).then_some(UNJUDGED));
            readings = 1 << lexeme.token;
            self.events.extend(lexeme.is_name.then_some("a keyword wins"));
        }
        for thread in threads.iter().filter(|_| lexeme.token != END) {
            ways.extend(thread.ways(
                &reference.bnf,
                lexeme.is_spaced,
                &mut |row, no_skip, claimed| {
                    self.branches(row, no_skip, readings & !claimed, lexeme, place)
                },
            ));
        }
        ways.retain(|way| readings >> way.token & 1 == 1);
        self.events.extend((ways.len() > 1).then_some("two readings"));
        self.events.extend((ways.len() > MAX_THREADS).then_some(UNJUDGED));
        (1..=MAX_THREADS)
            .contains(&ways.len())
            .then(|| ways.into_iter().map(|way| way.thread).collect())
    }

    /// The branches of `row` that are left once the next token and the trials have had their say.
    fn branches(
        &mut self,
        row: &Row,
        no_skip: bool,
        readings: Set,
        lexeme: &Lexeme,
        place: &Place,
    ) -> Vec<usize> {
        let mut branches = any_branch(row, no_skip, 0);
        branches.retain(|&index| row.branches[index].select & readings != 0);
        if branches.len() < 2 {
            return branches;
        }
        let matching = branches.iter().find(|&&index| {
            let Some(trial) = row.branches[index].trial else { return false };
            let key = (trial, lexeme.token, lexeme.order);
            let (matches, is_open) = self.trials.get(&key).copied().unwrap_or_else(|| {
                self.events.extend((self.running.len() > 1).then_some("three trials nest"));
                self.running.push(false);
                let matches =
                    self.trial(Thread::in_trial(trial, no_skip), lexeme.clone(), place.clone());
                (matches, self.running.pop().unwrap())
            });
            self.trials.insert(key, (matches, is_open));
            self.events.insert(if matches { "a trial matches" } else { "a trial fails" });
            self.running.iter_mut().for_each(|outer| *outer |= is_open);
            if is_open && self.running.is_empty() { self.guess(key) } else { matches }
        });
        match matching {
            Some(&index) => vec![index],
            None => {
                branches.into_iter().filter(|&index| row.branches[index].trial.is_none()).collect()
            }
        }
    }

    /// The outcome that this parse gives to a `trial` that has read up to the cut.
    fn guess(&mut self, trial: Trial) -> bool {
        let index = self.asked.iter().position(|&known| known == trial).unwrap_or_else(|| {
            self.asked.push(trial);
            self.asked.len() - 1
        });
        self.guesses.resize(self.guesses.len().max(index + 1), false);
        self.guesses[index]
    }

    fn trial(&mut self, thread: Thread, mut lexeme: Lexeme, mut place: Place) -> bool {
        let mut threads = vec![thread];
        lexeme.is_spaced = false;
        while let Some(next) = self.shift(&threads, &lexeme, &place) {
            if self.reference.can_come(&next, false) >> END & 1 == 1 {
                return true;
            }
            lexeme = self.read(&next, &mut place);
            threads = next;
        }
        false
    }
}
