//! FIRST, FOLLOW and SELECT of the rows, by rounds, where operators are a flat loop.
//!
//! Each set is over the *cases* of the tokens: the low half has those on the line of the last token, and the high
//! half those after a line end.

use super::bnf::{Bnf, Branch, Symbol};
use super::model::{END, NAME, Token, WORDS};

/// A bit for each token and word.
pub type Set = u32;
pub type Cases = u64;

/// The half of `cases` for a token that starts a line, or does not.
pub fn on_line(cases: Cases, starts_line: bool) -> Set {
    (cases >> if starts_line { 32 } else { 0 }) as Set
}

pub fn on_any_line(set: Set) -> Cases {
    Cases::from(set) << 32 | Cases::from(set)
}

/// What a use of `token` takes.
pub fn spellings(token: Token) -> Set {
    WORDS.iter().filter(|_| token == NAME).fold(1 << token, |set, word| set | 1 << word)
}

/// What something starts with, and before what it can be empty. Each is given with fallbacks, and then without.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Start {
    pub first: [Cases; 2],
    pub empty: [Cases; 2],
    /// What can come after a token of it.
    pub exits: Cases,
}

/// What stands around a row.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Around {
    arriving: Cases,
    /// What can follow it, with fallbacks and without.
    follow: [Cases; 2],
    /// What can follow it where that has also arrived.
    passing: [Cases; 2],
}

const NOTHING: Start = Start { first: [0; 2], empty: [!0; 2], exits: 0 };

impl Start {
    fn then(self, next: Self) -> Self {
        Self {
            first: [0, 1].map(|at| self.first[at] | self.empty[at] & next.first[at]),
            empty: [0, 1].map(|at| self.empty[at] & next.empty[at]),
            exits: next.exits | self.exits & next.empty[0],
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            first: [0, 1].map(|at| self.first[at] | other.first[at]),
            empty: [0, 1].map(|at| self.empty[at] | other.empty[at]),
            exits: self.exits | other.exits,
        }
    }
}

impl Bnf<'_> {
    pub fn solve(&mut self) {
        while self.grow_starts() {}
        // The entry is a call of the first rule.
        let entry = [Symbol::Row(0), Symbol::Row(1)];
        let end = [on_any_line(1 << END); 2];
        let outside = Around { arriving: !0, follow: end, passing: end };
        self.surround(&entry, outside);
        let around = |this: &Self| Vec::from_iter(this.rows.iter().map(|row| row.around));
        let mut before = Vec::new();
        while std::mem::replace(&mut before, around(self)) != before {
            for row in self.reachable() {
                for branch in self.rows[row].branches.clone() {
                    self.surround(&flat(row, &branch), self.rows[row].around);
                    branch.trial.into_iter().for_each(|trial| self.rows[trial].around = outside);
                }
            }
        }
        for row in &mut self.rows {
            let (Start { first: [_, firm_first], empty: [_, firm_empty], .. }, around) =
                (row.start, row.around);
            for branch in &mut row.branches {
                let Start { first, empty, .. } = branch.start;
                let taken = (first[1] | first[0] & !firm_first) & around.arriving;
                let weakly = empty[0] & around.passing[0] & !firm_first & !(firm_empty & !empty[1]);
                branch.select = taken | empty[1] & around.passing[1] | weakly;
            }
        }
    }

    /// The rows that the entry leads to, through trials too.
    pub fn reachable(&self) -> Vec<usize> {
        let (mut rows, mut next) = (vec![0, 1], 0);
        while let Some(&row) = rows.get(next) {
            for branch in &self.rows[row].branches {
                let inner =
                    flat(row, branch).into_iter().filter_map(Symbol::row).chain(branch.trial);
                inner.for_each(|row| rows.extend((!rows.contains(&row)).then_some(row)));
            }
            next += 1;
        }
        rows
    }

    fn start(&self, symbols: &[Symbol]) -> Start {
        symbols.iter().fold(NOTHING, |start, &symbol| {
            start.then(match symbol {
                Symbol::Token(token, _) => {
                    Start { first: [on_any_line(spellings(token)); 2], empty: [0; 2], exits: !0 }
                }
                Symbol::Assertion(cases) => Start { empty: [cases; 2], ..NOTHING },
                _ => symbol.row().map(|row| self.rows[row].start).unwrap(),
            })
        })
    }

    fn grow_starts(&mut self) -> bool {
        let mut has_grown = false;
        for row in (0..self.rows.len()).rev() {
            for index in 0..self.rows[row].branches.len() {
                let branch = &self.rows[row].branches[index];
                let mut start = self.start(&flat(row, branch));
                if branch.is_fallback {
                    (start.first[1], start.empty[1]) = (0, 0);
                }
                let row = &mut self.rows[row];
                row.branches[index].start = start;
                let wider = row.start.or(start);
                has_grown |= std::mem::replace(&mut row.start, wider) != wider;
            }
        }
        has_grown
    }

    /// Adds to the rows among `symbols` what stands around them there.
    fn surround(&mut self, symbols: &[Symbol], outer: Around) {
        for (index, row) in
            symbols.iter().enumerate().filter_map(|(at, each)| Some((at, each.row()?)))
        {
            let (before, after) =
                (self.start(&symbols[..index]), self.start(&symbols[index + 1..]));
            let (inner, through) = (&mut self.rows[row].around, before.empty[0] & outer.arriving);
            inner.arriving |= before.exits | through;
            for at in 0..2 {
                let follow = after.first[at] | after.empty[at] & outer.follow[at];
                inner.follow[at] |= follow;
                inner.passing[at] |= before.exits & follow
                    | through & (after.first[at] | after.empty[at] & outer.passing[at]);
            }
        }
    }
}

/// The symbols of a branch of `row`, with each call as its two rows.
fn flat(row: usize, branch: &Branch) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for &symbol in &branch.symbols {
        match symbol {
            Symbol::Call(rule, _) => symbols.extend([rule, rule + 1].map(Symbol::Row)),
            _ => symbols.push(symbol),
        }
    }
    let is_infix = branch.operator.is_some_and(|(name, _)| name != "prefix");
    symbols.extend(is_infix.then_some(Symbol::Row(row)));
    symbols
}
