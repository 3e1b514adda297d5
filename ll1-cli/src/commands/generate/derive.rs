//! Random derivations of a given size.

use fastrand::Rng;
use ll1_core::graph::{is_cycle, strongly_connected_components};
use ll1_core::{Grammar, ProductionId, RuleId, Shortest, Symbol, TokenId};

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    /// For each rule, whether it reaches a recursive rule, and so can derive arbitrarily many tokens.
    can_grow: Vec<bool>,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut deriver = Self {
            grammar,
            shortest: Shortest::new(grammar),
            can_grow: vec![false; grammar.rule_count()],
        };
        let calls = |rule| {
            let callees =
                deriver.options(rule).flat_map(|(production, _)| grammar.rules_in(production));
            callees.map(|(_, callee)| callee.index()).collect()
        };
        let calls: Vec<Vec<usize>> = grammar.rules().map(calls).collect();
        for group in strongly_connected_components(&calls) {
            let grows = is_cycle(&calls, &group)
                || calls[group[0]].iter().any(|&callee| deriver.can_grow[callee]);
            group.into_iter().for_each(|rule| deriver.can_grow[rule] = grows);
        }
        deriver
    }

    /// The length of the shortest input, if the rule has one.
    pub fn fewest_tokens(&self, rule: RuleId) -> Option<u64> {
        self.shortest.len_of(&[rule.into()])
    }

    /// The terminating productions of a rule, each with how many more tokens it needs than the rule's shortest string.
    fn options(&self, rule: RuleId) -> impl Iterator<Item = (ProductionId, u64)> {
        let fewest = self.fewest_tokens(rule).unwrap_or(0);
        let all = self.grammar.alternatives(rule).iter();
        all.filter_map(move |&production| {
            Some((production, self.shortest.len_of(self.grammar.symbols(production))? - fewest))
        })
    }

    fn grows(&self, symbol: &Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.can_grow[rule.index()])
    }

    /// An input with up to `spare` more tokens than the shortest input has.
    ///
    /// Each production divides the spare tokens among its rules. Tokens that one rule leaves unused go to the next.
    pub fn derive(&self, entry: RuleId, spare: u64, rng: &mut Rng) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut stack = vec![(Symbol::Rule(entry), spare)];
        let (mut unused, mut growers) = (0, usize::from(self.grows(&entry.into())));
        // A cycle of rules could expand for ever, and fill the stack, without producing a token.
        let mut symbols_left = 100 * (spare + 100);
        while let Some((symbol, share)) = stack.pop() {
            unused += share;
            growers -= usize::from(self.grows(&symbol));
            let may_stop = growers > 0 && rng.u8(..4) == 0;
            let choice = symbol
                .rule()
                .filter(|_| symbols_left > 0)
                .and_then(|rule| self.choose(rule, unused, may_stop, rng));
            let Some((production, cost)) = choice else {
                let shortest = self.shortest.sample(self.grammar, &[symbol], usize::MAX);
                tokens.extend(shortest.into_iter().flat_map(|sample| sample.head));
                continue;
            };
            let symbols = self.grammar.symbols(production);
            unused -= cost;
            symbols_left = symbols_left.saturating_sub(symbols.len() as u64);
            let mut sharers = symbols.iter().filter(|symbol| self.grows(symbol)).count() as u64;
            growers += sharers as usize;
            for symbol in symbols.iter().rev() {
                let mut share = 0;
                if self.grows(symbol) {
                    share = if sharers == 1 { unused } else { rng.u64(..=2 * unused / sharers) };
                    (unused, sharers) = (unused - share, sharers - 1);
                }
                stack.push((*symbol, share));
            }
        }
        tokens
    }

    /// Picks a production that costs at most `spare`. Unless `may_stop`, it prefers one that can grow.
    fn choose(
        &self,
        rule: RuleId,
        spare: u64,
        may_stop: bool,
        rng: &mut Rng,
    ) -> Option<(ProductionId, u64)> {
        let mut options: Vec<_> = self.options(rule).filter(|&(_, cost)| cost <= spare).collect();
        let grows = |&(production, _): &(ProductionId, u64)| {
            self.grammar.symbols(production).iter().any(|symbol| self.grows(symbol))
        };
        if spare > 0 && !may_stop && options.iter().any(grows) {
            options.retain(grows);
        }
        rng.choice(options)
    }
}
