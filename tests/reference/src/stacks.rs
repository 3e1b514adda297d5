//! Every way from an explicit stack to its next token.

use std::ops::Range;

use super::bnf::{Bnf, Branch, Label, Row, Symbol};
use super::model::{END, KEYWORDS, Token};
use super::sets::{Set, on_line, spellings};

/// The token of a way that gets to the end of a trial's items.
pub const TRIAL_END: Token = 26;

/// What lies between the next token and the last.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub is_spaced: bool,
    pub starts_line: bool,
}

impl Gap {
    /// Nothing, blanks, and a line end.
    pub const ALL: [Self; 3] =
        [Self::of(false, false), Self::of(true, false), Self::of(true, true)];

    pub const fn of(is_spaced: bool, starts_line: bool) -> Self {
        Self { is_spaced, starts_line }
    }
}

/// One reading of the tokens so far.
#[derive(Clone, Default)]
pub struct Thread {
    pub stack: Vec<Frame>,
    pub tokens: Vec<Token>,
    /// The alternatives that have ended, with the indices of their tokens.
    pub matches: Vec<(Label, Range<usize>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Frame {
    Symbol(Symbol),
    /// The end of an alternative, with the index of its first token.
    Close(Label, usize),
    /// The end of a rule, where its operators can come.
    Rule(Activation),
    /// The end of the items of the trial with this row, in a rule that has `#[no_skip]` or not.
    Trial(usize, bool),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Activation {
    row: usize,
    start: usize,
    /// If it is the operand of an operator: the lowest level that it takes.
    lowest: Option<usize>,
    /// The level of the non-associative operator that it has just had.
    barred: Option<usize>,
    /// Whether its call has `#[greedy]`.
    is_greedy: bool,
}

/// A thread that has just taken one more token.
pub struct Way {
    pub thread: Thread,
    pub token: Token,
    /// Those spellings of the token that get there. At the end of the input or of a trial: all that the assertions let through.
    pub cases: Set,
    /// Whether the token is a keyword that `#[greedy]` makes win, and whether the attribute is on a call.
    pub wins: bool,
    pub wins_by_call: bool,
    /// Whether it has passed a fallback.
    pub is_weak: bool,
    /// The outermost named rule that the token starts.
    pub name: Option<usize>,
}

/// Gives the branches of a row that may be taken. It is told whether the row's rule has `#[no_skip]`,
/// and which tokens cannot get there since a greedy item takes them.
pub type Chooser<'run> = dyn FnMut(&Row, bool, Set) -> Vec<usize> + 'run;

pub fn any_branch(row: &Row, _: bool, _: Set) -> Vec<usize> {
    (0..row.branches.len()).collect()
}

impl Thread {
    pub fn at_entry() -> Self {
        Self { stack: vec![Frame::Symbol(Symbol::Call(0, false))], ..Self::default() }
    }

    pub fn in_trial(row: usize, no_skip: bool) -> Self {
        Self {
            stack: vec![Frame::Trial(row, no_skip), Frame::Symbol(Symbol::Row(row))],
            ..Self::default()
        }
    }

    /// The ways to a token, or to the end, that comes after `gap`.
    pub fn ways(&self, bnf: &Bnf<'_>, gap: Gap, choose: &mut Chooser<'_>) -> Vec<Way> {
        self.search(bnf, gap, choose).0
    }

    /// The tokens that the lexer looks for: those that can come, and barred operators that lookahead has to decide.
    /// Then those of them that need no fallback.
    pub fn context(&self, bnf: &Bnf<'_>, gap: Gap) -> [Set; 2] {
        let (ways, barred) = self.search(bnf, gap, &mut any_branch);
        let sought = |way: &Way| match (way.token, self.stack.first()) {
            (END, _) => way.cases & 1 << END,
            (TRIAL_END, Some(&Frame::Trial(row, _))) => {
                let ends_anywhere = bnf.rows[row].start.exits >> super::scanner::INVALID & 1 == 1;
                let contextual: Set = bnf.grammar.contextual.iter().map(|token| 1 << token).sum();
                way.cases & if ends_anywhere { !contextual } else { !0 }
            }
            _ => way.cases,
        };
        [true, false].map(|with_weak| {
            ways.iter()
                .filter(|way| with_weak || !way.is_weak)
                .fold(barred, |set, way| set | sought(way))
        })
    }

    fn search(&self, bnf: &Bnf<'_>, gap: Gap, choose: &mut Chooser<'_>) -> (Vec<Way>, Set) {
        let mut search =
            Search { bnf, gap, choose, ways: Vec::new(), barred: 0, passed: Vec::new() };
        search.run(self.clone(), Passage::default());
        (search.ways, search.barred)
    }

    /// Whether the innermost rule that starts before the token at `index` has `#[no_skip]`.
    fn is_no_skip(&self, bnf: &Bnf<'_>, index: usize) -> bool {
        let no_skip = self.stack.iter().rev().find_map(|frame| match *frame {
            Frame::Rule(rule) if rule.start < index => {
                Some(bnf.grammar.rules[bnf.instances[&rule.row].0].no_skip)
            }
            Frame::Trial(_, no_skip) => Some(no_skip),
            _ => None,
        });
        no_skip == Some(true)
    }

    fn enter(&mut self, branch: &Branch, start: usize) {
        self.stack.extend(branch.label.map(|label| Frame::Close(label, start)));
        self.stack.extend(branch.symbols.iter().rev().copied().map(Frame::Symbol));
    }

    /// Leaves operands, as far out as an operator of `level` belongs. Gives the rule that is on top then.
    fn leave_operands(&mut self, level: usize) -> Activation {
        loop {
            match self.stack.pop().unwrap() {
                Frame::Close(label, start) => self.matches.push((label, start..self.tokens.len())),
                Frame::Rule(rule) if rule.lowest.is_none_or(|lowest| lowest <= level) => {
                    return rule;
                }
                _ => {}
            }
        }
    }
}

struct Search<'run, 'chooser> {
    bnf: &'run Bnf<'run>,
    gap: Gap,
    choose: &'run mut Chooser<'chooser>,
    ways: Vec<Way>,
    /// The barred operators whose token also selects another branch.
    barred: Set,
    /// The rows of operators that the way so far has left with none.
    passed: Vec<usize>,
}

/// What a way has gone past since the last token.
#[derive(Clone, Copy, Default)]
struct Passage {
    /// The tokens on which an assertion fails.
    failing: Set,
    /// The tokens that a greedy item would have taken, or anything before a fallback.
    claimed: Set,
    /// The tokens that another branch could have taken.
    offered: Set,
    is_weak: bool,
}

impl Search<'_, '_> {
    /// `passage` once `branch` of `row` is picked. If the token `is_hidden`, no branch could have taken it.
    fn pick(&self, row: &Row, branch: &Branch, mut passage: Passage, is_hidden: bool) -> Passage {
        let here = |cases| on_line(cases, self.gap.starts_line);
        let (own, others) = (branch.start, row.branches.iter().filter(|_| !is_hidden));
        // It is empty only by a fallback, and another branch is so without one.
        passage.failing |= here(row.start.empty[1] & own.empty[0] & !own.empty[1] & !own.first[0]);
        for other in others.filter(|&other| !std::ptr::eq(other, branch)) {
            passage.offered |= here(other.start.first[1] & !branch.select);
            passage.claimed |=
                if other.is_greedy { here(other.start.first[0] & !own.first[0]) } else { 0 };
        }
        if branch.is_fallback {
            (passage.claimed, passage.is_weak) = (passage.claimed | passage.offered, true);
        }
        passage
    }

    fn run(&mut self, mut thread: Thread, mut passage: Passage) {
        let (bnf, count) = (self.bnf, thread.tokens.len());
        let is_hidden = self.gap.is_spaced && thread.is_no_skip(bnf, count);
        let blocked = passage.claimed | passage.failing;
        let branches = |this: &mut Self, row: &Row, thread: &Thread| match is_hidden {
            true => any_branch(row, true, blocked),
            false => (this.choose)(row, thread.is_no_skip(bnf, usize::MAX), blocked),
        };
        let Some(frame) = thread.stack.pop() else { return self.take(thread, END, false, passage) };
        match frame {
            Frame::Symbol(Symbol::Token(token, wins)) => {
                if !is_hidden {
                    self.take(thread, token, wins, passage);
                }
            }
            Frame::Symbol(Symbol::Assertion(cases)) => {
                passage.failing |= !on_line(cases, self.gap.starts_line);
                self.run(thread, passage);
            }
            Frame::Symbol(symbol @ (Symbol::Call(row, _) | Symbol::Operand(row, _))) => {
                let lowest =
                    if let Symbol::Operand(_, level) = symbol { Some(level) } else { None };
                let is_greedy = symbol == Symbol::Call(row, true);
                let rule = Activation { row, start: count, lowest, barred: None, is_greedy };
                thread.stack.extend([Frame::Rule(rule), Frame::Symbol(Symbol::Row(row))]);
                self.run(thread, passage);
            }
            Frame::Symbol(Symbol::Row(row)) => {
                let row = &bnf.rows[row];
                for index in branches(self, row, &thread) {
                    let (mut thread, branch) = (thread.clone(), &row.branches[index]);
                    thread.enter(branch, count);
                    self.run(thread, self.pick(row, branch, passage, is_hidden));
                }
            }
            Frame::Close(label, start) => {
                thread.matches.push((label, start..count));
                self.run(thread, passage);
            }
            Frame::Trial(..) => self.take(thread, TRIAL_END, false, passage),
            Frame::Rule(rule) => {
                thread.stack.push(frame);
                let (operators, passed) = (rule.row + 1, self.passed.len());
                let row = &bnf.rows[operators];
                for index in branches(self, row, &thread) {
                    let (mut thread, branch) = (thread.clone(), &row.branches[index]);
                    let mut rule =
                        thread.leave_operands(branch.operator.map_or(0, |(_, level)| level));
                    if let Some((name, level)) = branch.operator {
                        if rule.barred == Some(level) {
                            let others = row
                                .branches
                                .iter()
                                .filter(|other| other.operator != branch.operator);
                            let others = others
                                .filter(|other| !branch.is_greedy || other.operator.is_some());
                            let shared =
                                others.fold(0, |set, other| set | other.select) & branch.select;
                            let shared = on_line(shared, self.gap.starts_line) & !passage.failing;
                            self.barred |= if is_hidden { 0 } else { shared };
                            continue;
                        } else if self.passed.contains(&operators) {
                            // The same text decides, so it would have gone to the inner call.
                            continue;
                        }
                        rule.barred = (name == "nonassoc").then_some(level);
                        thread.stack.push(Frame::Rule(rule));
                        thread.enter(branch, rule.start);
                    } else if !is_hidden {
                        self.passed.push(operators);
                    }
                    self.run(thread, self.pick(row, branch, passage, is_hidden));
                    self.passed.truncate(passed);
                }
            }
        }
    }

    fn take(&mut self, mut thread: Thread, token: Token, wins: bool, passage: Passage) {
        let cases = match token {
            END | TRIAL_END => !passage.failing,
            _ => spellings(token) & !passage.failing & !passage.claimed,
        };
        let opened = thread.stack.iter().filter_map(|frame| match frame {
            Frame::Rule(rule) if rule.start == thread.tokens.len() => Some(rule),
            _ => None,
        });
        let wins_by_call = KEYWORDS.contains(&token) && opened.clone().any(|rule| rule.is_greedy);
        let mut rules = opened.map(|rule| self.bnf.instances[&rule.row].0);
        let name = rules.find(|&rule| self.bnf.grammar.rules[rule].is_named);
        thread.tokens.push(token);
        let (wins, is_weak) = (wins || wins_by_call, passage.is_weak);
        self.ways.extend((cases != 0).then_some(Way {
            thread,
            token,
            cases,
            wins,
            wins_by_call,
            is_weak,
            name,
        }));
    }
}

impl Way {
    /// Whether it takes a token of the input, or its end.
    pub fn can_come(&self) -> bool {
        self.token != TRIAL_END && (self.token != END || self.cases >> END & 1 == 1)
    }
}
