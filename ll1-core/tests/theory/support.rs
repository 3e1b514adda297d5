//! Grammars to test on.

use std::collections::HashMap;

use ll1_core::{Grammar, GrammarBuilder, RuleId, Symbol, TokenSet};

/// Reads `a = x b | ; b = y`. A name with no rule is a token, and the first rule is the entry.
pub fn grammar(text: &str) -> Grammar {
    let rules: Vec<_> = text.split(';').map(|rule| rule.split_once('=').unwrap()).collect();
    let mut builder = GrammarBuilder::new();
    let mut symbols: HashMap<&str, Symbol> = HashMap::new();
    for (name, _) in &rules {
        symbols.insert(name.trim(), builder.rule(name.trim()).into());
    }
    for (index, (_, body)) in rules.iter().enumerate() {
        for alternative in body.split('|') {
            let names = alternative.split_whitespace();
            let right: Vec<_> = names
                .map(|name| *symbols.entry(name).or_insert_with(|| builder.token(name).into()))
                .collect();
            builder.production(RuleId::from_index(index), right);
        }
    }
    builder.entry(RuleId::from_index(0));
    builder.build()
}

pub fn rule(grammar: &Grammar, name: &str) -> RuleId {
    grammar.rules().find(|&rule| grammar.rule_name(rule) == name).unwrap()
}

/// The names in a set, sorted and separated by spaces.
pub fn names(grammar: &Grammar, set: &TokenSet) -> String {
    let mut names: Vec<_> = set.iter().map(|token| grammar.token_name(token)).collect();
    names.sort_unstable();
    names.join(" ")
}

/// A small grammar with any kind of fault, and sometimes two entries.
pub fn random_grammar(seed: u64) -> Grammar {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut builder = GrammarBuilder::new();
    let tokens: Vec<_> = (0..rng.usize(1..=3)).map(|i| builder.token(format!("t{i}"))).collect();
    let rules: Vec<_> = (0..rng.usize(1..=5)).map(|i| builder.rule(format!("R{i}"))).collect();
    for &rule in &rules {
        for _ in 0..rng.usize(1..=3) {
            let symbols = (0..rng.usize(0..=3)).map(|_| match rng.bool() {
                true => Symbol::Token(tokens[rng.usize(..tokens.len())]),
                false => Symbol::Rule(rules[rng.usize(..rules.len())]),
            });
            builder.production(rule, symbols);
        }
    }
    builder.entry(rules[0]);
    if rng.u8(..4) == 0 {
        builder.entry(rules[rng.usize(..rules.len())]);
    }
    builder.build()
}
