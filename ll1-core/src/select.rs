//! SELECT: the tokens on which a parser picks a production.
//!
//! SELECT(A → α) is FIRST(α), together with FOLLOW(A) if α is nullable.

use crate::{Analysis, Grammar, ProductionId, TokenSet};

/// SELECT of each production, from the nullable, FIRST and FOLLOW of `sets`.
pub(crate) fn solve(grammar: &Grammar, sets: &Analysis) -> Vec<TokenSet> {
    let parts = grammar.productions().map(|production| sets.select_parts(grammar, production));
    parts.map(|[first, follow]| first.union(&follow)).collect()
}

/// FIRST(α), and FOLLOW(A) if α is nullable.
pub(crate) fn parts(grammar: &Grammar, sets: &Analysis, production: ProductionId) -> [TokenSet; 2] {
    let (a, alpha) = (grammar.rule_of(production), grammar.symbols(production));
    let follow = if sets.nullable_of(alpha) { sets.follow(a).clone() } else { TokenSet::new() };
    [sets.first_of(alpha), follow]
}
