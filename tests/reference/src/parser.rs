//! The reference parser. It keeps every reading of the input alive, so it needs no second token and no
//! factoring. It asks the stacks what can come, and has each token read in that context.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::bnf::{Bnf, Row, UNKNOWN};
use super::model::{END, Grammar, KEYWORDS, NAME, Token, WORDS, shown, word_of};
use super::scanner::{Cursor, Lexeme, Scanner};
use super::sets::{Set, on_line};
use super::stacks::{Gap, TRIAL_END, Thread, Way, any_branch};

pub struct Reference<'grammar> {
    pub bnf: Bnf<'grammar>,
    pub scanner: Scanner,
    looks_ahead: bool,
    is_factored: bool,
}

/// How many readings of one text are followed. The parser is exact for so many.
const MAX_READINGS: usize = 64;
/// How many threads are kept. With nothing factored, each level of nesting may multiply them.
const MAX_THREADS: usize = 256;

/// The event of a text on which there is no verdict. It needs too many threads, or it has a word that can be a name,
/// a keyword that `#[greedy]` makes win, and one that it does not. The manual leaves that case open, and likewise that of
/// a word whose two readings a fallback or a greedy call would part, in a grammar with lookahead.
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
    /// The threads of each that gets there, and what lies before the cut.
    arrivals: Vec<(Vec<Thread>, Gap)>,
    /// The first token that is cut off.
    first_unknown: Option<Lexeme>,
}

impl<'grammar> Reference<'grammar> {
    pub fn new(grammar: &'grammar Grammar) -> Self {
        Self {
            bnf: Bnf::new(grammar),
            scanner: Scanner::new(grammar),
            looks_ahead: grammar.has("#[lookahead"),
            is_factored: grammar.has("#[left_factor"),
        }
    }

    /// `is_open` says that the text is only the start of an input.
    pub fn parse(&self, text: &str, is_open: bool) -> Outcome {
        let mut run = Run::new(self, text, None);
        let (threads, spans, last) = run.parse(is_open);
        let gap = Gap { is_spaced: false, ..last.gap };
        let ends = threads.iter().flat_map(|thread| thread.ways(&self.bnf, gap, &mut any_branch));
        let complete = ends.filter(|way| way.token == END && way.cases >> last.case() & 1 == 1);
        let (weak, firm): (Vec<_>, Vec<_>) = complete.partition(|way| way.is_weak);
        let complete = Vec::from_iter(
            if firm.is_empty() { weak } else { firm }.into_iter().map(|way| way.thread),
        );
        let is_valid = last.token == END && !complete.is_empty();
        let is_refused_by_trial =
            self.can_come(&threads, last.gap) & last.readings() & !(1 << END) != 0;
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
        for (threads, gap) in self.readings(text, is_open, cut)?.arrivals {
            let ways = self.ways(&threads, gap);
            // A word is listed only where not every name can come.
            let words = &WORDS[..if self.can_come(&threads, gap) >> NAME & 1 == 1 { 0 } else { 3 }];
            for Way { token, cases, name, .. } in ways {
                let listed =
                    [token].into_iter().chain(words.iter().copied().filter(|_| token == NAME));
                expected
                    .extend(listed.filter(|each| cases >> each & 1 == 1).map(|each| (each, name)));
            }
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
            let ends = last.token == END && self.can_come(&threads, last.gap) >> END & 1 == 1;
            arrivals.extend((last.token == UNKNOWN || ends).then_some((threads, last.gap)));
            // The guesses count up as a binary number.
            while run.guesses.pop_if(|guess| *guess).is_some() {}
            match run.guesses.last_mut() {
                Some(guess) if cut.last.is_none() || arrivals.is_empty() => *guess = true,
                _ => return Some(Readings { arrivals, first_unknown: run.first_unknown }),
            }
        }
        None
    }

    /// All ways on from `threads` to a token or to the end, whatever trials may say.
    pub fn ways(&self, threads: &[Thread], gap: Gap) -> Vec<Way> {
        let ways = threads.iter().flat_map(|thread| thread.ways(&self.bnf, gap, &mut any_branch));
        ways.filter(Way::can_come).collect()
    }

    pub fn can_come(&self, threads: &[Thread], gap: Gap) -> Set {
        let cases = |way: &Way| if way.token == END { 1 << END } else { way.cases };
        self.ways(threads, gap).iter().fold(0, |set, way| set | cases(way))
    }

    /// Whether the trial of `threads` can end before the token with this `case`.
    fn can_end_trial(&self, threads: &[Thread], case: Token, gap: Gap) -> bool {
        let mut ways =
            threads.iter().flat_map(|thread| thread.ways(&self.bnf, gap, &mut any_branch));
        ways.any(|way| way.token == TRIAL_END && way.cases >> case & 1 == 1)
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
        let (Reference { bnf, scanner, .. }, order) = (self.reference, (usize::MAX, 1));
        let mut unknown =
            Lexeme { token: UNKNOWN, word: None, gap: Gap::default(), span: 0..0, place: 0, order };
        if let Some(cursor) = place {
            let context = Gap::ALL.map(|gap| {
                let contexts = threads.iter().map(|thread| thread.context(bnf, gap));
                contexts.fold([0; 2], |all, own| [all[0] | own[0], all[1] | own[1]])
            });
            let lexeme = scanner.next(self.text, cursor, context);
            let Some(cut) = self.cut.filter(|cut| cut.order <= lexeme.order) else { return lexeme };
            (*place, unknown.gap) = (None, lexeme.gap);
            let both = self.first_unknown.take().into_iter().chain([lexeme]);
            self.first_unknown = both.min_by_key(|each| (each.order, Reverse(each.place)));
            if let Some(token) = cut.last {
                if WORDS.contains(&token) {
                    return Lexeme { token: NAME, word: Some(token), ..unknown };
                }
                let is_soft = KEYWORDS.contains(&token) && bnf.grammar.contextual.contains(&token);
                let word =
                    word_of(token).filter(|_| is_soft && scanner.matching("x") >> NAME & 1 == 1);
                let Gap { is_spaced, starts_line } = unknown.gap;
                let can_come =
                    context[usize::from(is_spaced) + usize::from(starts_line)][0] >> token & 1 == 1;
                let token = if word.is_some() && !can_come { NAME } else { token };
                return Lexeme { token, word, ..unknown };
            }
        }
        self.running.fill(true);
        unknown
    }

    /// The threads that take `lexeme`, which ends at `place`, if any do.
    fn shift(&mut self, threads: &[Thread], lexeme: &Lexeme, place: &Place) -> Option<Vec<Thread>> {
        let (reference, mut ways) = (self.reference, Vec::new());
        let (mut readings, is_name) = (lexeme.readings(), lexeme.is_name());
        let mut possible = reference.ways(threads, lexeme.gap);
        possible.retain(|way| way.token != END && way.cases & readings != 0);
        let uses = |token| possible.iter().filter(move |way| way.token == token);
        let (keywords, is_contested) =
            (|| uses(lexeme.token), is_name && uses(NAME).next().is_some());
        if is_contested && possible.iter().any(|way| way.is_weak) {
            let is_clear = keywords().all(|way| !way.is_weak) && uses(NAME).all(|way| way.is_weak);
            self.events.insert(if is_clear && !reference.looks_ahead {
                "a keyword wins"
            } else {
                UNJUDGED
            });
            readings = 1 << lexeme.token;
        } else if keywords().any(|way| way.wins) {
            let is_clear =
                keywords().all(|way| way.wins && !(way.wins_by_call && reference.looks_ahead));
            self.events.extend((is_contested && !is_clear).then_some(UNJUDGED));
            readings = 1 << lexeme.case();
            self.events.extend(is_name.then_some("a keyword wins"));
        }
        for thread in threads.iter().filter(|_| lexeme.token != END) {
            ways.extend(thread.ways(&reference.bnf, lexeme.gap, &mut |row, no_skip, blocked| {
                self.branches(row, no_skip, readings & !blocked, lexeme, place)
            }));
        }
        // Factoring makes rivals of a fallback and an alternative that were none as written.
        let mut taking = ways.iter().filter(|way| way.cases & readings != 0).map(|way| way.is_weak);
        let is_mixed = taking.clone().any(|is_weak| is_weak) && !taking.all(|is_weak| is_weak);
        self.events.extend((is_mixed && reference.is_factored).then_some(UNJUDGED));
        ways.retain(|way| way.token != END && way.token != TRIAL_END && way.cases & readings != 0);
        self.events.extend(ways.iter().any(|way| way.is_weak).then_some("a fallback"));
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
        branches.retain(|&index| {
            on_line(row.branches[index].select, lexeme.gap.starts_line) & readings != 0
        });
        // A greedy branch leaves no choice against one that only lets the token follow.
        let takes = |index: usize| {
            on_line(row.branches[index].start.first[0], lexeme.gap.starts_line) & readings != 0
        };
        if branches.iter().any(|&index| row.branches[index].is_greedy && takes(index)) {
            branches.retain(|&index| takes(index) || lexeme.is_name());
        }
        if branches.len() < 2 {
            return branches;
        }
        let matching = branches.iter().find(|&&index| {
            let Some(trial) = row.branches[index].trial else { return false };
            let key = (trial, lexeme.case(), lexeme.order);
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
        lexeme.gap.is_spaced = false;
        loop {
            let is_taken = self.reference.can_come(&threads, lexeme.gap) & lexeme.readings() != 0;
            let can_end = self.reference.can_end_trial(&threads, lexeme.case(), lexeme.gap);
            // Whether lookahead inside has the last word against an assertion after it is left open.
            self.events.extend((is_taken && can_end).then_some(UNJUDGED));
            let Some(next) = self.shift(&threads, &lexeme, &place) else { return can_end };
            if self.reference.can_end_trial(&next, UNKNOWN, Gap::default()) {
                return true;
            }
            lexeme = self.read(&next, &mut place);
            threads = next;
        }
    }
}
