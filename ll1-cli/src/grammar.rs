//! What the readers and the commands need of a grammar besides the BNF of ll1-core.

pub mod shape;
pub mod spelling;

use ll1_core::{Grammar, ProductionId, RuleId, Symbol};

/// A copy of a grammar with these `entries`, each symbol renamed by `name`, and only the productions to `keep`.
///
/// Tokens and rules keep their ids, and so do productions if all are kept.
pub fn rebuilt(
    grammar: &Grammar,
    entries: &[RuleId],
    mut name: impl FnMut(Symbol) -> String,
    keep: impl Fn(ProductionId) -> bool,
) -> Grammar {
    let mut builder = ll1_core::GrammarBuilder::new();
    grammar.tokens().for_each(|token| _ = builder.token(name(token.into())));
    grammar.rules().for_each(|rule| _ = builder.rule(name(rule.into())));
    for production in grammar.productions().filter(|&production| keep(production)) {
        builder
            .production(grammar.rule_of(production), grammar.symbols(production).iter().copied());
    }
    entries.iter().for_each(|&entry| builder.entry(entry));
    builder.build()
}
