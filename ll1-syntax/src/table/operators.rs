//! The tokens that operators bring, which the BNF cannot tell: it has no precedence.

use ll1_core::TokenSet;

use crate::program::{Branch, End, ItemKind, Program};

/// Adds to `tokens` the operators that `branch` can start with, because it can be empty up to and with its last
/// operand. Only the rest of a factored alternative can be. In the BNF they follow the branch.
pub(super) fn add_leading(program: &Program, branch: &Branch, tokens: &mut TokenSet) {
    if !program.is_nullable(branch.production) {
        return;
    }
    if let End::Rest(rest) = &branch.end {
        rest.branches.iter().for_each(|inner| add_leading(program, inner, tokens));
    } else if let Some(&ItemKind::Operand(loosest)) = branch.items.last().map(|item| &item.kind) {
        let rule = &program.rules[program.row_origin(branch.production).owner];
        for operator in rule.operators.iter().flat_map(|choice| &choice.branches) {
            if operator.level.is_some_and(|level| level.rank >= loosest) {
                tokens.union_with(program.table.tokens(operator.production));
            }
        }
    }
}
