//! SELECT: the tokens on which a parser picks a production.
//!
//! SELECT(A → α) is FIRST(α), together with FOLLOW(A) if α is nullable.

use crate::{Analysis, Grammar, TokenSet};

/// SELECT of each production, from the nullable, FIRST and FOLLOW of `sets`.
pub(crate) fn solve(grammar: &Grammar, sets: &Analysis) -> Vec<TokenSet> {
    let select = grammar.productions().map(|production| {
        let alpha = grammar.symbols(production);
        let mut tokens = sets.first_of(alpha);
        if sets.nullable_of(alpha) {
            tokens.union_with(sets.follow(grammar.rule_of(production)));
        }
        tokens
    });
    select.collect()
}
