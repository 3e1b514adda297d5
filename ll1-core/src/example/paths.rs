//! The shortest-path searches behind one example. Each settles a rule at most once.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::places::{Place, Places};
use crate::{RuleId, Symbol, TokenId, TokenSet};

/// Where a rule stands in a derivation from an entry.
pub(super) struct Context {
    pub entry: RuleId,
    pub token: TokenId,
    /// The places from the rule's own up to one in the entry.
    pub path: Vec<Place>,
    /// How many places at the start of the path make the token follow the rule.
    pub chain_len: usize,
}

/// The context of the rule with the fewest tokens before it.
pub(super) fn any_context(places: &Places, rule: RuleId, token: TokenId) -> Option<Context> {
    complete(places, Vec::new(), rule, token)
}

/// The context with the fewest tokens before the rule, of those where one of `tokens` can come straight after it.
///
/// It climbs through places with a nullable β, until one has a β that starts with such a token. The known distance of
/// each rule from an entry guides the search (A*).
pub(super) fn context_followed_by(
    places: &Places,
    rule: RuleId,
    tokens: &TokenSet,
) -> Option<Context> {
    let grammar = places.grammar;
    let mut search = Search::default();
    let climb = |search: &mut Search, from: Step, via: Option<Place>, goal: Option<TokenId>| {
        let to = via.map_or(rule, |(production, _)| grammar.rule_of(production));
        if let Some(arrival) = places.arrivals[to.index()] {
            let len =
                from.len.saturating_add(via.map_or(0, |place| places.around(place).len_before));
            let target = goal.map_or(Symbol::Rule(to), Symbol::Token);
            let estimate = len.saturating_add(arrival.len);
            search.push(Step { estimate, depth: from.depth + 1, target, len, via });
        }
    };
    climb(&mut search, Step::start(rule), None, None);

    let (last, token) = loop {
        let step = search.next()?;
        let current = match step.target {
            Symbol::Token(token) => break (step, token),
            Symbol::Rule(current) => current,
        };
        if tokens.contains(grammar.end()) && grammar.is_entry(current) {
            break (step, grammar.end());
        }
        for &place in &places.uses[current.index()] {
            let around = places.around(place);
            let goal = places.most_typical(&around.first_after.intersection(tokens));
            if goal.is_some() || around.len_after == 0 {
                climb(&mut search, step, Some(place), goal);
            }
        }
    };
    let below = |&(production, position): &Place| search.via(grammar.symbols(production)[position]);
    let mut chain: Vec<_> = std::iter::successors(last.via, below).collect();
    let top = chain.first().map_or(rule, |&(production, _)| grammar.rule_of(production));
    chain.reverse();
    complete(places, chain, top, token)
}

/// In a grammar with conditions: the context with the fewest tokens before the rule, of those where `token` arrives at
/// it and, if it `must_follow`, can come straight after it.
pub(super) fn context_on(
    places: &Places,
    rule: RuleId,
    token: TokenId,
    must_follow: bool,
) -> Option<Context> {
    let (grammar, mut settled) = (places.grammar, HashSet::new());
    // Each path with its length, how much of it makes the token follow if that is settled, and whether the token arrives.
    let start = (0, 0_u64, Vec::new(), (!must_follow).then_some(0), false);
    let mut queue = BinaryHeap::from([Reverse(start)]);
    while let Some(Reverse((_, len, path, mut chain_len, arrives))) = queue.pop() {
        let top = path.last().map_or(rule, |&(production, _): &Place| grammar.rule_of(production));
        if !settled.insert((top, chain_len.is_some(), arrives)) {
            continue;
        }
        let is_entry = places.arrivals[top.index()]?.via.is_none();
        if is_entry && grammar.token_of(token) == grammar.end() {
            chain_len.get_or_insert(path.len());
        }
        if let Some(chain_len) = chain_len.filter(|_| arrives || is_entry) {
            return Some(Context { chain_len, ..complete(places, path, top, token)? });
        }
        for &place in &places.uses[top.index()] {
            let (before, after) = (&grammar.symbols(place.0)[..place.1], places.after(place));
            let Some(arrival) = places.arrivals[grammar.rule_of(place.0).index()] else { continue };
            let takes = places.first_of(after).contains(token);
            let chain_len = chain_len.or(takes.then_some(path.len() + 1));
            let exits = arrives || places.can_exit(before, token);
            if (chain_len.is_some() || places.can_pass(after, token))
                && (exits || places.can_pass(before, token))
            {
                let len = len.saturating_add(places.around(place).len_before);
                let path = [&path[..], &[place]].concat();
                queue.push(Reverse((len.saturating_add(arrival.len), len, path, chain_len, exits)));
            }
        }
    }
    None
}

/// Extends a chain that ends at the rule `top` with the shortest path up to an entry.
fn complete(
    places: &Places,
    mut path: Vec<Place>,
    mut top: RuleId,
    token: TokenId,
) -> Option<Context> {
    let chain_len = path.len();
    while let Some(place) = places.arrivals[top.index()]?.via {
        path.push(place);
        top = places.grammar.rule_of(place.0);
    }
    Some(Context { entry: top, token, path, chain_len })
}

/// The places that lead down to `token`, in the shortest derivation that starts with it from the symbols at `start`.
pub(super) fn down_to_token(places: &Places, start: Place, token: TokenId) -> Option<Vec<Place>> {
    let grammar = places.grammar;
    let mut search = Search::default();
    let descend = |search: &mut Search, from: Step, (production, offset): Place| {
        for (position, &target) in (offset..).zip(&grammar.symbols(production)[offset..]) {
            if places.first_of(&[target]).contains(token) {
                let len = from.len.saturating_add(places.around((production, position)).len_after);
                let via = Some((production, position));
                search.push(Step { estimate: len, depth: from.depth + 1, target, len, via });
            }
            if !places.can_pass(&[target], token) {
                break;
            }
        }
    };
    descend(&mut search, Step::start(grammar.rule_of(start.0)), start);

    let last = loop {
        let step = search.next()?;
        let Symbol::Rule(rule) = step.target else {
            break step;
        };
        for production in places.alternatives(rule) {
            descend(&mut search, step, (production, 0));
        }
    };
    // The start place may recur further down, so the chain ends by depth and not by comparing places.
    let above = |&(production, _): &Place| search.via(grammar.rule_of(production).into());
    let mut chain: Vec<_> = std::iter::successors(last.via, above).take(last.depth).collect();
    chain.reverse();
    Some(chain)
}

/// A candidate path to a symbol. Steps are ordered by estimate, and then by the number of places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    /// A lower bound on the length of any complete path through this step.
    estimate: u64,
    depth: usize,
    target: Symbol,
    /// The length so far.
    len: u64,
    via: Option<Place>,
}

impl Step {
    fn start(rule: RuleId) -> Self {
        Self { estimate: 0, depth: 0, target: rule.into(), len: 0, via: None }
    }
}

/// The queue of Dijkstra's algorithm. It takes memory only for the symbols that it meets.
#[derive(Default)]
struct Search {
    queue: BinaryHeap<Reverse<Step>>,
    settled: HashMap<Symbol, Option<Place>>,
}

impl Search {
    fn push(&mut self, step: Step) {
        self.queue.push(Reverse(step));
    }

    /// Settles the nearest symbol that is not yet settled.
    fn next(&mut self) -> Option<Step> {
        loop {
            let Reverse(step) = self.queue.pop()?;
            if let Entry::Vacant(entry) = self.settled.entry(step.target) {
                entry.insert(step.via);
                return Some(step);
            }
        }
    }

    /// The place through which a symbol was settled.
    fn via(&self, symbol: Symbol) -> Option<Place> {
        self.settled.get(&symbol).copied().flatten()
    }
}
