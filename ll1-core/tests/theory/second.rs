//! `SecondTokens`, against the definition of LL(2) worked out on sets of strings.

use std::collections::BTreeSet;

use ll1_core::{Analysis, Grammar, RuleId, SecondTokens, Symbol, TokenId};

use crate::support::random_grammar;

/// The first two tokens of each string of a language.
type Starts = BTreeSet<Vec<TokenId>>;

fn concatenate(left: &Starts, right: &Starts) -> Starts {
    let join = |one: &Vec<_>, other: &Vec<_>| one.iter().chain(other).copied().take(2).collect();
    left.iter().flat_map(|one| right.iter().map(move |other| join(one, other))).collect()
}

/// FIRST₂ of each rule.
struct First(Vec<Starts>);

impl First {
    fn new(grammar: &Grammar) -> Self {
        let mut first = Self(vec![Starts::new(); grammar.rule_count()]);
        loop {
            let before = first.0.clone();
            for production in grammar.productions() {
                let starts = first.of(grammar.symbols(production));
                first.0[grammar.rule_of(production).index()].extend(starts);
            }
            if first.0 == before {
                return first;
            }
        }
    }

    fn of(&self, symbols: &[Symbol]) -> Starts {
        symbols.iter().fold(Starts::from([Vec::new()]), |so_far, &symbol| match symbol {
            Symbol::Token(token) => concatenate(&so_far, &Starts::from([vec![token]])),
            Symbol::Rule(rule) => concatenate(&so_far, &self.0[rule.index()]),
        })
    }

    /// Each rule with FIRST₂ of each stack that can lie below it.
    fn contexts(&self, grammar: &Grammar) -> BTreeSet<(RuleId, Starts)> {
        let end = Starts::from([vec![grammar.end()]]);
        let mut pending: Vec<_> =
            grammar.entries().iter().map(|&entry| (entry, end.clone())).collect();
        let mut contexts = BTreeSet::new();
        while let Some((rule, below)) = pending.pop() {
            if !contexts.insert((rule, below.clone())) {
                continue;
            }
            for &production in grammar.alternatives(rule) {
                for (position, callee) in grammar.rules_in(production) {
                    let rest = self.of(&grammar.symbols(production)[position + 1..]);
                    pending.push((callee, concatenate(&rest, &below)));
                }
            }
        }
        contexts
    }
}

#[test]
fn second_tokens_are_those_of_each_context() {
    // The pairs whose sets are disjoint, those that only their context tells apart, and the rest.
    let mut counts = [0; 3];
    for seed in 0..3000 {
        let grammar = random_grammar(seed);
        let (first, analysis) = (First::new(&grammar), Analysis::new(&grammar));
        if first.0.iter().any(Starts::is_empty) {
            continue;
        }
        let contexts = first.contexts(&grammar);
        for token in grammar.tokens().filter(|&token| token != grammar.end()) {
            let seconds = SecondTokens::new(&grammar, &analysis, token);
            let by_context = |production| -> Vec<BTreeSet<TokenId>> {
                let own = first.of(grammar.symbols(production));
                let below =
                    contexts.iter().filter(|(rule, _)| *rule == grammar.rule_of(production));
                let second = |pair: Vec<TokenId>| (pair[0] == token).then(|| pair[1]);
                below
                    .map(|(_, below)| {
                        concatenate(&own, below).into_iter().filter_map(second).collect()
                    })
                    .collect()
            };
            for rule in grammar.rules().filter(|&rule| analysis.is_reachable(rule)) {
                let productions = grammar.alternatives(rule);
                let sets: Vec<_> = productions.iter().map(|&each| by_context(each)).collect();
                for (index, &one) in productions.iter().enumerate() {
                    let all: BTreeSet<_> = sets[index].iter().flatten().copied().collect();
                    assert_eq!(seconds.of(one).iter().collect::<BTreeSet<_>>(), all, "seed {seed}");
                    for (&other, theirs) in productions.iter().zip(&sets).take(index) {
                        if [one, other]
                            .iter()
                            .all(|&each| analysis.nullable_of(grammar.symbols(each)))
                        {
                            continue;
                        }
                        let shared =
                            sets[index].iter().zip(theirs).flat_map(|(own, theirs)| own & theirs);
                        let (shared, found) =
                            (shared.collect::<BTreeSet<_>>(), seconds.undecided(one, other));
                        assert!(
                            found.map_or(shared.is_empty(), |second| shared.contains(&second)),
                            "seed {seed}"
                        );
                        let overlap = !seconds.of(one).intersection(&seconds.of(other)).is_empty();
                        counts[usize::from(overlap) + usize::from(found.is_some())] += 1;
                    }
                }
            }
        }
    }
    assert!(counts[0] > 1000 && counts[1] > 0 && counts[2] > 1000, "{counts:?}");
}
