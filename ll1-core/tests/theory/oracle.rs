//! A brute-force oracle for one input, by fixed points over its spans. It uses none of the crate's analyses.

use std::collections::BTreeSet;

use ll1_core::{Grammar, ProductionId, RuleId, Symbol, TokenId};

/// Repeats `grow` until the set stays the same.
fn fixed_point<T: Ord>(mut set: BTreeSet<T>, grow: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    loop {
        let before = set.len();
        set.extend(grow(&set));
        if set.len() == before {
            return set;
        }
    }
}

/// The first token of each finite string that a rule derives; `None` for the empty string.
pub struct Starts(BTreeSet<(RuleId, Option<TokenId>)>);

impl Starts {
    pub fn new(grammar: &Grammar) -> Self {
        Self(fixed_point(BTreeSet::new(), |known| {
            let known = Self(known.clone());
            let of = |p| {
                known
                    .of(grammar.symbols(p))
                    .into_iter()
                    .map(move |start| (grammar.rule_of(p), start))
            };
            grammar.productions().flat_map(of).collect()
        }))
    }

    pub fn of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TokenId>> {
        symbols.iter().fold(BTreeSet::from([None]), |so_far, &symbol| {
            let next: Vec<_> = match symbol {
                Symbol::Token(token) => vec![Some(token)],
                Symbol::Rule(rule) => {
                    self.0.iter().filter(|(r, _)| *r == rule).map(|&(_, start)| start).collect()
                }
            };
            so_far.iter().flat_map(|a| next.iter().map(|&b| a.or(b))).collect()
        })
    }
}

/// Which rule derives which span of an input.
pub struct Chart<'a> {
    grammar: &'a Grammar,
    input: &'a [TokenId],
    spans: BTreeSet<(RuleId, usize, usize)>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a [TokenId]) -> Self {
        let spans = fixed_point(BTreeSet::new(), |spans| {
            let chart = Chart { grammar, input, spans: spans.clone() };
            let mut found = Vec::new();
            for (p, start) in
                grammar.productions().flat_map(|p| (0..=input.len()).map(move |start| (p, start)))
            {
                found.extend(
                    chart
                        .ends(grammar.symbols(p), start)
                        .into_iter()
                        .map(|end| (grammar.rule_of(p), start, end)),
                );
            }
            found
        });
        Self { grammar, input, spans }
    }

    pub fn derives(&self, symbols: &[Symbol]) -> bool {
        self.ends(symbols, 0).contains(&self.input.len())
    }

    /// Each rule that a parser of `entry` can face after the whole input, with a token that can really follow it there.
    pub fn faced(&self, entry: RuleId, starts: &Starts) -> Vec<(RuleId, TokenId)> {
        let states = fixed_point(BTreeSet::from([(entry, 0, self.grammar.end())]), |states| {
            let mut found = Vec::new();
            for &(rule, start, follower) in states {
                for &production in self.grammar.alternatives(rule) {
                    found.extend(self.calls(production, start, follower, starts));
                }
            }
            found
        });
        let at_end = states.into_iter().filter(|&(_, start, _)| start == self.input.len());
        at_end.map(|(rule, _, follower)| (rule, follower)).collect()
    }

    fn calls(
        &self,
        production: ProductionId,
        start: usize,
        follower: TokenId,
        starts: &Starts,
    ) -> Vec<(RuleId, usize, TokenId)> {
        let symbols = self.grammar.symbols(production);
        let mut calls = Vec::new();
        for (position, callee) in self.grammar.rules_in(production) {
            for next in starts.of(&symbols[position + 1..]) {
                let ends = self.ends(&symbols[..position], start).into_iter();
                calls.extend(ends.map(|at| (callee, at, next.unwrap_or(follower))));
            }
        }
        calls
    }

    /// Where a match of the symbols from `start` can end.
    fn ends(&self, symbols: &[Symbol], start: usize) -> BTreeSet<usize> {
        symbols.iter().fold(BTreeSet::from([start]), |ends, &symbol| {
            let matches = |from: usize, to: usize| match symbol {
                Symbol::Token(token) => self.input[from..to] == [token],
                Symbol::Rule(rule) => self.spans.contains(&(rule, from, to)),
            };
            ends.iter()
                .flat_map(|&from| (from..=self.input.len()).filter(move |&to| matches(from, to)))
                .collect()
        })
    }
}

/// Every string of the grammar's tokens that has fewer than `len` of them.
pub fn strings_below(grammar: &Grammar, len: usize) -> Vec<Vec<TokenId>> {
    let longer = |strings: &Vec<Vec<TokenId>>| {
        let extended = strings.iter().flat_map(|string| {
            grammar.tokens().map(move |token| [string.as_slice(), &[token]].concat())
        });
        Some(extended.collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(len).flatten().collect()
}
