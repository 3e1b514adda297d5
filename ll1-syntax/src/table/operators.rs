//! The tokens that operators bring, which the BNF cannot tell: it has no precedence.

use ll1_core::{ProductionId, RuleId, Start, TokenSet};

use crate::program::{Branch, End, ItemKind, Program};

/// Adds to `tokens` the operators that `branch` can start with, because it can be empty up to and with its last
/// operand. Only the rest of a factored alternative can be. In the BNF they follow the branch.
/// `row` is a row of the same rule and setting, and `start` tells how a production starts.
pub(super) fn add_leading(
    program: &Program,
    row: RuleId,
    branch: &Branch,
    start: &dyn Fn(ProductionId) -> Start,
    tokens: &mut TokenSet,
) {
    let copy =
        |branch: &Branch| program.production_in(branch.production, program.origin(row).flags);
    let Some(production) = copy(branch).filter(|&each| program.is_nullable(each)) else { return };
    let mut leading = TokenSet::new();
    if let End::Rest(rest) = &branch.end {
        rest.branches
            .iter()
            .for_each(|inner| add_leading(program, row, inner, start, &mut leading));
    } else if let Some(&ItemKind::Operand(loosest)) = branch.items.last().map(|item| &item.kind) {
        let operators = program.owner(row).operators.iter().flat_map(|choice| &choice.branches);
        let taken = operators.filter(|each| each.level.is_some_and(|level| level.rank >= loosest));
        taken.filter_map(copy).for_each(|operator| _ = leading.union_with(&start(operator).first));
    }
    tokens.union_with(&leading.intersection(&start(production).passes));
}
