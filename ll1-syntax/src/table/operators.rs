//! The tokens that operators bring, which the BNF cannot tell: it has no precedence.

use ll1_core::TokenSet;

use crate::program::{Branch, End, ItemKind, Program};

/// The first tokens of those operators of a rule whose rank is `wanted`.
pub(super) fn of_rank(program: &Program, rule: usize, wanted: &dyn Fn(usize) -> bool) -> TokenSet {
    let mut tokens = TokenSet::new();
    for branch in program.rules[rule].operators.iter().flat_map(|choice| &choice.branches) {
        if branch.level.is_some_and(|level| wanted(level.rank)) {
            tokens.union_with(program.table.tokens(branch.production));
        }
    }
    tokens
}

/// The operators that `branch` can start with, because it can be empty up to and with its last
/// operand. Only the rest of a factored alternative can be. In the BNF they follow the branch.
pub(super) fn leading(program: &Program, branch: &Branch) -> TokenSet {
    if !program.is_nullable(branch.production) {
        return TokenSet::new();
    }
    match (&branch.end, branch.items.last().map(|item| &item.kind)) {
        (End::Rest(_), _) => leading_rest(program, branch),
        (_, Some(&ItemKind::Operand(loosest))) => {
            let owner = program.row_origin(branch.production).owner;
            of_rank(program, owner, &|rank| rank >= loosest)
        }
        _ => TokenSet::new(),
    }
}

/// The [`leading`] operators of all that can come after `branch`, if that is a common prefix.
pub(super) fn leading_rest(program: &Program, branch: &Branch) -> TokenSet {
    let mut tokens = TokenSet::new();
    if let End::Rest(rest) = &branch.end {
        for inner in &rest.branches {
            tokens.union_with(&leading(program, inner));
        }
    }
    tokens
}
