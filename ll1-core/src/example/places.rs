//! What stands before and after each symbol of a grammar, and the shortest path from an entry to each rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::narrowed::Starts;
use crate::{
    Analysis, Grammar, ProductionId, RuleId, Shortest, Symbol, TokenId, TokenSet, derives, first,
    graph,
};

/// Added to the length of a path from an entry that is not preferred, so that any other is shorter.
const DETOUR: u64 = 1 << 40;

/// A production and the position of one symbol in it: `B → α • X β`.
pub(super) type Place = (ProductionId, usize);

/// The facts that every search needs. They cover only the productions that terminate.
#[derive(Debug)]
pub(super) struct Places<'a> {
    pub grammar: &'a Grammar,
    pub shortest: Shortest,
    pub nullable: Vec<bool>,
    /// FIRST of each rule. It is smaller than the usual one where a production does not terminate.
    rule_first: Vec<TokenSet>,
    /// If there are conditions: FIRST as they narrow it, and for each rule the tokens that can come after a token of it.
    pub narrowed: Option<Starts>,
    exits: Vec<TokenSet>,
    /// For each rule, the places where it stands.
    pub uses: Vec<Vec<Place>>,
    pub arrivals: Vec<Option<Arrival>>,
    /// For each rule, the longest chain of rules that it can start with.
    pub heights: Vec<usize>,
    typical: TokenSet,
    surroundings: Vec<Option<Vec<Surroundings>>>,
}

/// The α and β of a place.
#[derive(Clone, Debug, Default)]
pub(super) struct Surroundings {
    pub len_before: u64,
    pub len_after: u64,
    pub first_after: TokenSet,
}

/// The last step of a shortest path from an entry to a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arrival {
    /// The number of tokens before the rule.
    pub len: u64,
    steps: usize,
    /// The place at which the path uses the rule. `None` for an entry.
    pub via: Option<Place>,
}

impl<'a> Places<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &Analysis,
        entries: &[RuleId],
        typical: TokenSet,
    ) -> Self {
        let shortest = Shortest::preferring(grammar, &typical);
        let nullable = &analysis.nullable;
        let terminates =
            |&production: &ProductionId| shortest.len_of(grammar.symbols(production)).is_some();
        let live: Vec<_> = grammar.productions().filter(terminates).collect();
        let mut places = Self {
            grammar,
            narrowed: (grammar.has_conditions())
                .then(|| Starts::solve(grammar, |production| terminates(&production))),
            exits: analysis.narrowed.as_ref().map_or(Vec::new(), |each| each.exits.clone()),
            shortest,
            rule_first: first::solve(grammar, live.iter().copied(), nullable),
            nullable: nullable.clone(),
            uses: vec![Vec::new(); grammar.rule_count()],
            arrivals: vec![None; grammar.rule_count()],
            heights: Vec::new(),
            typical,
            surroundings: vec![None; grammar.production_count()],
        };
        let mut leading = vec![Vec::new(); grammar.rule_count()];
        for production in live {
            let symbols = grammar.symbols(production);
            let corners = first::leading(symbols, nullable).iter().filter_map(|each| each.rule());
            leading[grammar.rule_of(production).index()].extend(corners.map(RuleId::index));
            places.surroundings[production.index()] = Some(places.measure(symbols));
            for (position, rule) in grammar.rules_in(production) {
                places.uses[rule.index()].push((production, position));
            }
        }
        places.heights = graph::heights(&leading);
        places.find_arrivals(entries);
        places
    }

    /// The one of `tokens` that an example should show.
    pub fn most_typical(&self, tokens: &TokenSet) -> Option<TokenId> {
        tokens.intersection(&self.typical).lowest().or(tokens.lowest())
    }

    /// Whether the production can start with a token that examples should show.
    pub fn is_typical(&self, production: ProductionId) -> bool {
        !self.first(production).intersection(&self.typical).is_empty()
    }

    /// The productions of a rule that terminate.
    pub fn alternatives(&self, rule: RuleId) -> impl Iterator<Item = ProductionId> {
        let all = self.grammar.alternatives(rule).iter().copied();
        all.filter(|production| self.surroundings[production.index()].is_some())
    }

    /// Whether a production of the rule has an assertion.
    pub fn is_assertion(&self, rule: RuleId) -> bool {
        self.alternatives(rule).any(|production| self.grammar.assertion(production).is_some())
    }

    /// The tokens that start a finite string of the production.
    pub fn first(&self, production: ProductionId) -> TokenSet {
        match self.surroundings[production.index()] {
            Some(_) => self.first_of(self.grammar.symbols(production)),
            None => TokenSet::new(),
        }
    }

    /// The tokens that start a finite string of `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        match &self.narrowed {
            Some(starts) => starts.of_string(self.grammar, symbols).first,
            None => first::of_string(symbols, &self.nullable, &self.rule_first),
        }
    }

    /// Whether `symbols` can match nothing before `token`.
    pub fn can_pass(&self, symbols: &[Symbol], token: TokenId) -> bool {
        match &self.narrowed {
            Some(starts) => starts.of_string(self.grammar, symbols).passes.contains(token),
            None => derives::all_nullable(symbols, &self.nullable),
        }
    }

    /// Whether `token` can come after a match of `symbols` that is not empty, in a grammar with conditions.
    pub fn can_exit(&self, symbols: &[Symbol], token: TokenId) -> bool {
        symbols.iter().fold(false, |can, &symbol| match symbol {
            Symbol::Token(_) => true,
            Symbol::Rule(rule) => {
                self.exits[rule.index()].contains(token) || can && self.can_pass(&[symbol], token)
            }
        })
    }

    pub fn around(&self, (production, position): Place) -> &Surroundings {
        let measured = self.surroundings[production.index()].as_ref();
        &measured.expect("searches visit only productions that terminate")[position]
    }

    /// The symbols before each place of `path`, which leads outwards, in the order of the input.
    pub fn all_before(&self, path: &[Place]) -> Vec<Symbol> {
        let before =
            |&(production, position): &Place| &self.grammar.symbols(production)[..position];
        path.iter().rev().flat_map(before).copied().collect()
    }

    /// The symbols after each of `places`.
    pub fn all_after<'p>(
        &self,
        places: impl Iterator<Item = &'p Place>,
    ) -> impl Iterator<Item = Symbol> {
        places.flat_map(|&place| self.after(place)).copied()
    }

    pub fn after(&self, (production, position): Place) -> &'a [Symbol] {
        &self.grammar.symbols(production)[position + 1..]
    }

    fn measure(&self, symbols: &[Symbol]) -> Vec<Surroundings> {
        let len = |position: usize| {
            self.shortest.len_of(&symbols[position..=position]).unwrap_or(u64::MAX)
        };
        let mut all = vec![Surroundings::default(); symbols.len()];
        for next in 1..symbols.len() {
            all[next].len_before = all[next - 1].len_before.saturating_add(len(next - 1));
        }
        for next in (1..symbols.len()).rev() {
            let mut first = self.first_of(&symbols[next..=next]);
            if len(next) == 0 {
                first.union_with(&all[next].first_after);
            }
            all[next - 1].first_after = first;
            all[next - 1].len_after = all[next].len_after.saturating_add(len(next));
        }
        all
    }

    /// Dijkstra's algorithm, from the entries down.
    fn find_arrivals(&mut self, preferred: &[RuleId]) {
        let mut queue = BinaryHeap::new();
        for &entry in self.grammar.entries() {
            let len = if preferred.contains(&entry) { 0 } else { DETOUR };
            queue.push(Reverse((Arrival { len, steps: 0, via: None }, entry)));
        }
        while let Some(Reverse((arrival, rule))) = queue.pop() {
            if self.arrivals[rule.index()].is_some() {
                continue;
            }
            self.arrivals[rule.index()] = Some(arrival);
            for production in self.alternatives(rule) {
                for (position, callee) in self.grammar.rules_in(production) {
                    let place = (production, position);
                    let len = arrival.len.saturating_add(self.around(place).len_before);
                    let next = Arrival { len, steps: arrival.steps + 1, via: Some(place) };
                    queue.push(Reverse((next, callee)));
                }
            }
        }
    }
}
