//! What the readers and the commands need of a grammar besides the BNF of ll1-core.

pub mod columns;
pub mod shape;
pub mod spelling;

use ll1_core::{Grammar, ProductionId, RuleId, Symbol};

/// A copy of a grammar with these `entries`, each symbol renamed by `name`, and only the productions to `keep`.
///
/// Tokens and rules keep their ids, and so do productions if all are kept. Cases, assertions and fallbacks stay.
pub fn rebuilt(
    grammar: &Grammar,
    entries: &[RuleId],
    mut name: impl FnMut(Symbol) -> String,
    keep: impl Fn(ProductionId) -> bool,
) -> Grammar {
    let mut builder = ll1_core::GrammarBuilder::new();
    for token in grammar.tokens() {
        match grammar.token_of(token) {
            own if own == token => builder.token(name(token.into())),
            own => builder.case((own != grammar.end()).then_some(own), name(token.into())),
        };
    }
    grammar.rules().for_each(|rule| _ = builder.rule(name(rule.into())));
    for production in grammar.productions().filter(|&production| keep(production)) {
        let rule = grammar.rule_of(production);
        let copy = match grammar.assertion(production) {
            Some(assertion) => builder.assertion(rule, assertion.clone()),
            None => builder.production(rule, grammar.symbols(production).iter().copied()),
        };
        if grammar.is_fallback(production) {
            builder.fallback(copy);
        }
    }
    entries.iter().for_each(|&entry| builder.entry(entry));
    builder.build()
}
