//! The shortest string of tokens that each rule derives.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: rules are settled in the order of their length, and a
//! production becomes a candidate once all of its rules are settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet, relations};

/// For each rule that terminates, its shortest derivation.
///
/// A length can be exponential in the size of the grammar, so lengths saturate at [`u64::MAX`].
#[derive(Clone, Debug)]
pub struct Shortest {
    best: Vec<Option<(u64, ProductionId)>>,
}

/// A string of tokens, with its middle left out if it is long.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// The first tokens; all of them if none is left out.
    pub head: Vec<TokenId>,
    /// How many tokens are left out. [`u64::MAX`] means too many to count.
    pub elided: u64,
    /// The last tokens; empty if none is left out.
    pub tail: Vec<TokenId>,
}

impl Sample {
    /// `tokens`, of which at most `limit` are spelled out.
    pub(crate) fn of(mut head: Vec<TokenId>, limit: usize) -> Self {
        let elided = head.len().saturating_sub(limit);
        let tail = head.split_off(if elided > 0 { limit / 2 + elided } else { head.len() });
        head.truncate(head.len() - elided);
        Self { head, elided: elided as u64, tail }
    }
}

impl Shortest {
    /// Solves a grammar of size n in O(n log n) time.
    pub fn new(grammar: &Grammar) -> Self {
        Self::preferring(grammar, &TokenSet::new())
    }

    /// Like [`new`](Self::new), but of equally short productions it takes one that has no tokens but `typical` ones.
    pub(crate) fn preferring(grammar: &Grammar, typical: &TokenSet) -> Self {
        let is_odd = |production| {
            let is_odd = |symbol: &Symbol| matches!(*symbol, Symbol::Token(token) if !typical.contains(token));
            !typical.is_empty() && grammar.symbols(production).iter().any(is_odd)
        };
        let users = relations::users(grammar);
        let mut waits: Vec<_> =
            grammar.productions().map(|p| grammar.rules_in(p).count()).collect();
        let mut candidates = BinaryHeap::new();
        for production in grammar.productions().filter(|p| waits[p.index()] == 0) {
            let len = grammar.symbols(production).len() as u64;
            candidates.push(Reverse((len, is_odd(production), production)));
        }
        let mut shortest = Self { best: vec![None; grammar.rule_count()] };
        while let Some(Reverse((len, _, production))) = candidates.pop() {
            let rule = grammar.rule_of(production).index();
            if shortest.best[rule].is_some() {
                continue;
            }
            shortest.best[rule] = Some((len, production));
            for &user in &users[rule] {
                waits[user.index()] -= 1;
                if waits[user.index()] == 0
                    && let Some(len) = shortest.len_of(grammar.symbols(user))
                {
                    candidates.push(Reverse((len, is_odd(user), user)));
                }
            }
        }
        shortest
    }

    /// The first production of a shortest derivation. Expanding by these productions always terminates.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        self.best[rule.index()].map(|(_, production)| production)
    }

    /// The fewest tokens that a string of symbols derives, or `None` if one of its rules does not terminate.
    pub fn len_of(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0_u64, |sum, symbol| match symbol {
            Symbol::Token(_) => Some(sum.saturating_add(1)),
            Symbol::Rule(rule) => Some(sum.saturating_add(self.best[rule.index()]?.0)),
        })
    }

    /// A shortest string that the symbols derive, of which at most `limit` tokens are spelled out.
    pub fn sample(&self, grammar: &Grammar, symbols: &[Symbol], limit: usize) -> Option<Sample> {
        let len = self.len_of(symbols)?;
        if len <= limit as u64 {
            let head: Vec<_> = self.tokens(grammar, symbols, Iterator::next).collect();
            return Some(Sample { head, ..Sample::default() });
        }
        let head: Vec<_> = self.tokens(grammar, symbols, Iterator::next).take(limit / 2).collect();
        let backwards = self.tokens(grammar, symbols, DoubleEndedIterator::next_back);
        let mut tail: Vec<_> = backwards.take(limit.div_ceil(2)).collect();
        tail.reverse();
        let elided = if len == u64::MAX { len } else { len - limit as u64 };
        Some(Sample { head, elided, tail })
    }

    /// The tokens of the shortest string, lazily, from the end that `take` reads.
    fn tokens<'a>(
        &'a self,
        grammar: &'a Grammar,
        symbols: &'a [Symbol],
        take: fn(&mut std::slice::Iter<'a, Symbol>) -> Option<&'a Symbol>,
    ) -> impl Iterator<Item = TokenId> {
        let mut stack = vec![symbols.iter()];
        std::iter::from_fn(move || {
            loop {
                match take(stack.last_mut()?) {
                    None => _ = stack.pop(),
                    Some(&Symbol::Token(token)) => return Some(token),
                    // An empty derivation is skipped, since its tree can be exponentially large.
                    Some(&Symbol::Rule(rule)) => match self.best[rule.index()]? {
                        (0, _) => {}
                        (_, production) => stack.push(grammar.symbols(production).iter()),
                    },
                }
            }
        })
    }
}
