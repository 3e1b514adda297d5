//! The shortest string of some symbols in a grammar with assertions, where each choice may bind the next token.
//!
//! It is a search over leftmost derivations (A*). The length that ignores assertions guides it, so it mostly goes straight.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::places::Places;
use crate::{Symbol, TokenId, TokenSet};

/// How many states one search may make.
const MAX_STATES: usize = 20_000;

/// A derivation so far.
struct State {
    /// What it has still to match, as an index in [`Search::stacks`].
    stack: Option<usize>,
    /// The tokens that may come next.
    allowed: TokenSet,
    /// The tokens that the productions which it has passed over since the last token could have taken.
    offered: TokenSet,
    /// How many tokens it has.
    len: u64,
    /// The state before, and the token between the two.
    before: Option<(usize, Option<TokenId>)>,
}

#[derive(Default)]
struct Search {
    /// Each stack as its top, the stack below, and its least length.
    stacks: Vec<(Symbol, Option<usize>, u64)>,
    indices: HashMap<(Symbol, Option<usize>), usize>,
    states: Vec<State>,
    /// Indices in `states`: the shortest first, and among equals the newest.
    queue: BinaryHeap<(Reverse<u64>, usize)>,
}

impl Places<'_> {
    /// A shortest string of `symbols` where the next token is one of `allowed`, after which one of `follow` can come.
    /// With it come those of `follow` that can.
    pub fn spell(
        &self,
        symbols: &[Symbol],
        allowed: TokenSet,
        follow: &TokenSet,
    ) -> Option<(Vec<TokenId>, TokenSet)> {
        let (grammar, mut search, mut seen) = (self.grammar, Search::default(), HashSet::new());
        let (stack, has_fallbacks) = (search.stack(self, symbols, None)?, grammar.has_fallbacks());
        search.push(State { stack, allowed, offered: TokenSet::new(), len: 0, before: None });
        while let Some((_, index)) = search.queue.pop().filter(|_| search.states.len() < MAX_STATES)
        {
            let State { stack, ref allowed, ref offered, len, .. } = search.states[index];
            let (allowed, offered) = (allowed.clone(), offered.clone());
            match stack.map(|top| search.stacks[top]) {
                _ if !seen.insert((stack, allowed.clone(), offered.clone())) => {}
                None if allowed.intersection(follow).is_empty() => {}
                None => return Some((search.tokens(index), allowed.intersection(follow))),
                Some((Symbol::Token(token), stack, _)) => {
                    if let Some(case) = grammar.cases(token).intersection(&allowed).lowest() {
                        let (allowed, offered) = (grammar.all_tokens().clone(), TokenSet::new());
                        let before = Some((index, Some(case)));
                        search.push(State { stack, allowed, offered, len: len + 1, before });
                    }
                }
                Some((Symbol::Rule(rule), below, _)) => {
                    let mut ways: Vec<_> = self.alternatives(rule).collect();
                    ways.reverse();
                    ways.sort_by_key(|&way| Some(way) == self.shortest.production(rule));
                    for way in ways {
                        let mut allowed =
                            allowed.intersection(&grammar.holds_on(way).unwrap_or(allowed.clone()));
                        let passed = self.first_of(&[rule.into()]).difference(&self.first(way));
                        let offered =
                            if has_fallbacks { offered.union(&passed) } else { TokenSet::new() };
                        if grammar.is_fallback(way) {
                            allowed = allowed.difference(&offered);
                        }
                        let (stack, before) =
                            (search.stack(self, grammar.symbols(way), below)?, Some((index, None)));
                        if !allowed.is_empty() {
                            search.push(State { stack, allowed, offered, len, before });
                        }
                    }
                }
            }
        }
        None
    }

    /// Like [`spell`](Self::spell), for the end of an input. If only a case of the end marker can follow, that comes last.
    pub fn spell_to_end(&self, symbols: &[Symbol], allowed: TokenSet) -> Option<Vec<TokenId>> {
        let end = self.grammar.end();
        let (mut tokens, ends) = self.spell(symbols, allowed, &self.grammar.cases(end))?;
        tokens.extend(ends.lowest().filter(|_| !ends.contains(end)));
        Some(tokens)
    }
}

impl Search {
    /// `symbols` on top of `stack`, unless one of them does not terminate.
    fn stack(
        &mut self,
        places: &Places<'_>,
        symbols: &[Symbol],
        mut stack: Option<usize>,
    ) -> Option<Option<usize>> {
        for &symbol in symbols.iter().rev() {
            let len = places.shortest.len_of(&[symbol])?.saturating_add(self.least_len(stack));
            stack = Some(*self.indices.entry((symbol, stack)).or_insert_with(|| {
                self.stacks.push((symbol, stack, len));
                self.stacks.len() - 1
            }));
        }
        Some(stack)
    }

    fn least_len(&self, stack: Option<usize>) -> u64 {
        stack.map_or(0, |top| self.stacks[top].2)
    }

    fn push(&mut self, state: State) {
        let estimate = state.len.saturating_add(self.least_len(state.stack));
        self.queue.push((Reverse(estimate), self.states.len()));
        self.states.push(state);
    }

    /// The tokens that lead to the state at `index`.
    fn tokens(&self, index: usize) -> Vec<TokenId> {
        let steps = std::iter::successors(self.states[index].before, |&(before, _)| {
            self.states[before].before
        });
        let mut tokens: Vec<_> = steps.filter_map(|(_, token)| token).collect();
        tokens.reverse();
        tokens
    }
}
