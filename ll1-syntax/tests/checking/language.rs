//! The short inputs that a parser takes, worked out from the syntax tree alone.
//!
//! It shares no lowering, set or search with the crate. Where a grammar has a conflict, every way is tried.

use std::collections::{BTreeSet, HashMap};

use ll1_syntax::ast::{self, Alternative, Count, Expr, ExprKind, Fixity, Item};

use crate::model::{Symbol, TOKENS};

/// The bit for the end of input in a set of tokens.
const END: u8 = 1 << TOKENS.len();

/// The digits of an input are the indices of its tokens.
pub type Input = Vec<u8>;

#[derive(Default)]
struct Choice {
    /// Each with the choice that is its trial, if it has one.
    ways: Vec<(Vec<Symbol>, Option<usize>)>,
    is_greedy: bool,
    /// For an assertion: the tokens that may not come next.
    barred: u8,
    first: u8,
    follow: u8,
    is_nullable: bool,
}

#[derive(Default)]
struct Parser {
    choices: Vec<Choice>,
    rules: HashMap<String, usize>,
}

/// The inputs of the first rule that have at most `length` tokens.
pub fn inputs(syntax: &ast::Grammar, length: usize) -> BTreeSet<Input> {
    let mut parser = Parser::default();
    for rule in &syntax.rules {
        let choice = parser.add(Vec::new());
        parser.rules.insert(rule.name.text.clone(), choice);
    }
    syntax.rules.iter().for_each(|rule| parser.rule(rule));
    let mut inputs = parser.derived(length);
    let has_trial = |choice: &Choice| choice.ways.iter().any(|way| way.1.is_some());
    if parser
        .choices
        .iter()
        .any(|choice| choice.is_greedy || choice.barred != 0 || has_trial(choice))
    {
        parser.solve_sets();
        inputs.retain(|input| parser.takes(input));
    }
    inputs
}

impl Parser {
    fn add(&mut self, ways: Vec<(Vec<Symbol>, Option<usize>)>) -> usize {
        self.choices.push(Choice { ways, ..Choice::default() });
        self.choices.len() - 1
    }

    /// Operands with operators between them. Levels shape the tree, and leave the language alone.
    fn rule(&mut self, rule: &ast::Rule) {
        let own = self.rules[&rule.name.text];
        let is_infix =
            |each: &Alternative| each.operator.is_some_and(|each| each.fixity != Fixity::Prefix);
        if !rule.alternatives.iter().any(is_infix) {
            self.choices[own].ways = rule.alternatives.iter().map(|each| self.way(each)).collect();
            return;
        }
        let (operand, operators) = (self.add(Vec::new()), self.add(vec![(Vec::new(), None)]));
        self.choices[own].ways =
            vec![(vec![Symbol::Choice(operand), Symbol::Choice(operators)], None)];
        for alternative in &rule.alternatives {
            let (mut symbols, trial) = self.way(alternative);
            if alternative.operator.is_some() && symbols.last() == Some(&Symbol::Choice(own)) {
                *symbols.last_mut().unwrap() = Symbol::Choice(operand);
            }
            if is_infix(alternative) {
                symbols.remove(0);
                symbols.push(Symbol::Choice(operators));
            }
            let home = if is_infix(alternative) { operators } else { operand };
            self.choices[home].ways.push((symbols, trial));
        }
    }

    fn way(&mut self, alternative: &Alternative) -> (Vec<Symbol>, Option<usize>) {
        let trial = alternative.items.first().and_then(|first| self.trial(first));
        let symbols = alternative.items.iter().map(|item| {
            let trial = self.trial(item);
            self.expr(&item.expr, item.greedy.is_some(), trial)
        });
        (symbols.collect(), trial)
    }

    fn trial(&mut self, item: &Item) -> Option<usize> {
        let symbol = self.expr(item.trial()?, false, None);
        Some(self.add(vec![(vec![symbol], None)]))
    }

    fn expr(&mut self, expr: &Expr, is_greedy: bool, trial: Option<usize>) -> Symbol {
        let token =
            |written: &str| TOKENS.iter().position(|each| each.0.trim_matches('"') == written);
        let repeat = match &expr.kind {
            ExprKind::Literal(literal) => {
                return Symbol::Token(token(str::from_utf8(&literal.bytes).unwrap()).unwrap());
            }
            ExprKind::Name(name, _) => {
                return token(&name.text)
                    .map_or_else(|| Symbol::Choice(self.rules[&name.text]), Symbol::Token);
            }
            ExprKind::Group(alternatives) => {
                let ways = alternatives.iter().map(|each| self.way(each)).collect();
                let group = self.add(ways);
                self.choices[group].is_greedy = is_greedy;
                return Symbol::Choice(group);
            }
            ExprKind::Repeat(repeat) => repeat,
            ExprKind::Assertion(assertion) => {
                assert!(assertion.is_negated, "a fix adds no other assertion");
                let empty = self.add(vec![(Vec::new(), None)]);
                assertion.subject.walk(&mut |each| {
                    if let ExprKind::Literal(_) = each.kind
                        && let Symbol::Token(token) = self.expr(each, false, None)
                    {
                        self.choices[empty].barred |= 1 << token;
                    }
                });
                return Symbol::Choice(empty);
            }
            ExprKind::Boundary(_) => panic!("these grammars have no `<end>` or `<newline>`"),
        };
        let item = self.expr(&repeat.item, false, None);
        let separator = repeat.separator.as_ref().map(|each| self.expr(each, false, None));
        let [maybe, more] = [0, 1].map(|offset| Symbol::Choice(self.choices.len() + offset));
        let once = if repeat.count == Count::Optional { vec![item] } else { vec![item, more] };
        let again = match separator {
            Some(separator) if repeat.trailing => vec![separator, maybe],
            Some(separator) => vec![separator, item, more],
            None => once.clone(),
        };
        for way in [once.clone(), again] {
            let choice = self.add(vec![(way, trial), (Vec::new(), None)]);
            self.choices[choice].is_greedy = is_greedy;
        }
        match repeat.count {
            Count::AtLeastOne => Symbol::Choice(self.add(vec![(once, None)])),
            _ => maybe,
        }
    }

    /// What the first rule derives. Strings are built by length, each a number with three bits a token.
    fn derived(&self, length: usize) -> BTreeSet<Input> {
        let mut strings = vec![vec![Vec::<u32>::new(); length + 1]; self.choices.len()];
        for size in 0..=length {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for (index, choice) in self.choices.iter().enumerate().rev() {
                    let mut found = Vec::new();
                    choice.ways.iter().for_each(|way| spell(&way.0, size, 0, &strings, &mut found));
                    found.sort_unstable();
                    found.dedup();
                    has_grown |= found.len() > strings[index][size].len();
                    strings[index][size] = found;
                }
            }
        }
        let tokens = |size: usize, string: u32| {
            (0..size).rev().map(|at| (string >> (3 * at) & 7) as u8).collect()
        };
        (0..=length)
            .flat_map(|size| strings[0][size].iter().map(move |&each| tokens(size, each)))
            .collect()
    }

    /// The tokens that `symbols` can start with, and those of `after` if they can be empty.
    fn next(&self, symbols: &[Symbol], after: u8) -> u8 {
        symbols.iter().rfold(after, |after, &symbol| match symbol {
            Symbol::Token(token) => 1 << token,
            Symbol::Choice(choice) if self.choices[choice].is_nullable => {
                self.choices[choice].first | after & !self.choices[choice].barred
            }
            Symbol::Choice(choice) => self.choices[choice].first,
        })
    }

    fn solve_sets(&mut self) {
        self.choices[0].follow = END;
        let state = |choices: &[Choice]| -> Vec<_> {
            choices.iter().map(|each| (each.first, each.follow, each.is_nullable)).collect()
        };
        let mut before = Vec::new();
        while std::mem::replace(&mut before, state(&self.choices)) != before {
            for index in 0..self.choices.len() {
                for (symbols, _) in self.choices[index].ways.clone() {
                    let next = self.next(&symbols, END);
                    self.choices[index].first |= next & !END;
                    self.choices[index].is_nullable |= next & END != 0;
                    let follow = self.choices[index].follow;
                    for (at, symbol) in symbols.iter().enumerate().filter(|_| follow != 0) {
                        if let Symbol::Choice(inner) = *symbol {
                            self.choices[inner].follow |= self.next(&symbols[at + 1..], follow);
                        }
                    }
                }
            }
        }
    }

    /// Works out where each choice can end, from each position, the last position first.
    fn takes(&self, input: &[u8]) -> bool {
        let mut ends = vec![vec![0_u32; self.choices.len()]; input.len() + 1];
        for start in (0..=input.len()).rev() {
            let next = input.get(start).map_or(END, |token| 1 << token);
            for _ in 0..self.choices.len() + input.len() {
                let mut has_changed = false;
                for (index, choice) in self.choices.iter().enumerate().rev() {
                    let found = match choice.first & next {
                        0 => u32::from(choice.is_nullable && choice.barred & next == 0) << start,
                        _ => self.choose(choice, input, start, &ends),
                    };
                    has_changed |= std::mem::replace(&mut ends[start][index], found) != found;
                }
                if !has_changed {
                    break;
                }
            }
        }
        ends[0][0] >> input.len() == 1
    }

    /// `choice` can start with the token at `start`.
    fn choose(&self, choice: &Choice, input: &[u8], start: usize, ends: &[Vec<u32>]) -> u32 {
        let (next, mut found) = (1 << input[start], 0);
        let fits = |way: &[Symbol], after| {
            self.next(way, if choice.is_greedy { 0 } else { after }) & next != 0
        };
        let is_undecided =
            || choice.ways.iter().filter(|way| fits(&way.0, choice.follow)).count() > 1;
        for (symbols, trial) in choice.ways.iter().filter(|way| fits(&way.0, u8::MAX)) {
            let own = symbols.iter().fold(1 << start, |starts: u32, &symbol| {
                (start..=input.len()).filter(|at| starts >> at & 1 == 1).fold(0, |all, at| {
                    match symbol {
                        Symbol::Token(token) => {
                            all | u32::from(input.get(at) == Some(&(token as u8))) << (at + 1)
                        }
                        Symbol::Choice(inner) => all | ends[at][inner],
                    }
                })
            });
            match trial.filter(|_| is_undecided()) {
                Some(trial) if ends[start][trial] != 0 => return own,
                Some(_) => {}
                None => found |= own,
            }
        }
        found
    }
}

/// Adds `prefix` followed by each string of `size` tokens that `symbols` are known to derive.
fn spell(
    symbols: &[Symbol],
    size: usize,
    prefix: u32,
    known: &[Vec<Vec<u32>>],
    found: &mut Vec<u32>,
) {
    match symbols {
        [] => found.extend((size == 0).then_some(prefix)),
        [Symbol::Token(_), ..] if size == 0 => {}
        [Symbol::Token(token), rest @ ..] => {
            spell(rest, size - 1, prefix << 3 | *token as u32, known, found)
        }
        [Symbol::Choice(choice), rest @ ..] => {
            for own in if rest.is_empty() { size } else { 0 }..=size {
                for string in &known[*choice][own] {
                    spell(rest, size - own, prefix << (3 * own) | string, known, found);
                }
            }
        }
    }
}
