//! Every way from an explicit stack to its next token.

use std::ops::Range;

use super::bnf::{Bnf, Branch, Label, Row, Set, Symbol};
use super::model::{END, Token};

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
    /// The end of a trial's items, in a rule that has `#[no_skip]` or not.
    Trial(bool),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Activation {
    row: usize,
    start: usize,
    /// If it is the operand of an operator: the lowest level that it takes.
    lowest: Option<usize>,
    /// The level of the non-associative operator that it has just had.
    barred: Option<usize>,
}

/// A thread that has just taken one more token.
pub struct Way {
    pub thread: Thread,
    pub token: Token,
    /// Whether the token is a keyword that `#[greedy]` makes win.
    pub wins: bool,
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
        Self { stack: vec![Frame::Symbol(Symbol::Call(0))], ..Self::default() }
    }

    pub fn in_trial(row: usize, no_skip: bool) -> Self {
        Self {
            stack: vec![Frame::Trial(no_skip), Frame::Symbol(Symbol::Row(row))],
            ..Self::default()
        }
    }

    /// The ways to a token, or to the end, that comes after skipped text or straight after the last.
    pub fn ways(&self, bnf: &Bnf<'_>, is_spaced: bool, choose: &mut Chooser<'_>) -> Vec<Way> {
        self.search(bnf, is_spaced, choose).0
    }

    /// The tokens that the lexer looks for: those that can come, and barred operators that lookahead has to decide.
    pub fn context(&self, bnf: &Bnf<'_>, is_spaced: bool) -> Set {
        let (ways, barred) = self.search(bnf, is_spaced, &mut any_branch);
        ways.iter().fold(barred, |set, way| set | 1 << way.token)
    }

    fn search(&self, bnf: &Bnf<'_>, is_spaced: bool, choose: &mut Chooser<'_>) -> (Vec<Way>, Set) {
        let mut search =
            Search { bnf, is_spaced, choose, ways: Vec::new(), barred: 0, passed: Vec::new() };
        search.run(self.clone(), 0);
        (search.ways, search.barred)
    }

    /// Whether the innermost rule that starts before the token at `index` has `#[no_skip]`.
    fn is_no_skip(&self, bnf: &Bnf<'_>, index: usize) -> bool {
        let no_skip = self.stack.iter().rev().find_map(|frame| match *frame {
            Frame::Rule(rule) if rule.start < index => {
                Some(bnf.grammar.rules[bnf.instances[&rule.row].0].no_skip)
            }
            Frame::Trial(no_skip) => Some(no_skip),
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
    is_spaced: bool,
    choose: &'run mut Chooser<'chooser>,
    ways: Vec<Way>,
    /// The barred operators whose token also selects another branch.
    barred: Set,
    /// The rows of operators that the way so far has left with none.
    passed: Vec<usize>,
}

impl Search<'_, '_> {
    /// `claimed` has the tokens that a greedy item on the way here would have taken.
    fn run(&mut self, mut thread: Thread, claimed: Set) {
        let (bnf, count) = (self.bnf, thread.tokens.len());
        let is_hidden = self.is_spaced && thread.is_no_skip(bnf, count);
        let branches = |this: &mut Self, row: &Row, thread: &Thread| match is_hidden {
            true => any_branch(row, true, claimed),
            false => (this.choose)(row, thread.is_no_skip(bnf, usize::MAX), claimed),
        };
        let Some(frame) = thread.stack.pop() else { return self.take(thread, END, false) };
        match frame {
            Frame::Symbol(Symbol::Token(token, wins)) => {
                if !is_hidden && claimed >> token & 1 == 0 {
                    self.take(thread, token, wins);
                }
            }
            Frame::Symbol(symbol @ (Symbol::Call(row) | Symbol::Operand(row, _))) => {
                let lowest =
                    if let Symbol::Operand(_, level) = symbol { Some(level) } else { None };
                let rule = Activation { row, start: count, lowest, barred: None };
                thread.stack.extend([Frame::Rule(rule), Frame::Symbol(Symbol::Row(row))]);
                self.run(thread, claimed);
            }
            Frame::Symbol(Symbol::Row(row)) => {
                let row = &bnf.rows[row];
                for index in branches(self, row, &thread) {
                    let (mut thread, branch) = (thread.clone(), &row.branches[index]);
                    let claims = row.is_greedy && branch.symbols.is_empty() && !is_hidden;
                    thread.enter(branch, count);
                    self.run(thread, if claims { claimed | row.first } else { claimed });
                }
            }
            Frame::Close(label, start) => {
                thread.matches.push((label, start..count));
                self.run(thread, claimed);
            }
            Frame::Trial(_) => self.run(thread, claimed),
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
                            let shared =
                                others.fold(0, |set, other| set | other.select) & branch.select;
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
                    self.run(thread, claimed);
                    self.passed.truncate(passed);
                }
            }
        }
    }

    fn take(&mut self, mut thread: Thread, token: Token, wins: bool) {
        let name = thread.stack.iter().find_map(|frame| match frame {
            Frame::Rule(rule) if rule.start == thread.tokens.len() => {
                Some(self.bnf.instances[&rule.row].0)
                    .filter(|&rule| self.bnf.grammar.rules[rule].is_named)
            }
            _ => None,
        });
        thread.tokens.push(token);
        self.ways.push(Way { thread, token, wins, name });
    }
}
