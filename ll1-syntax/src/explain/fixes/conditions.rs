//! Fixes that add `#[fallback]` or an assertion.

use ll1_core::{Conflict, ProductionId, Symbol, TokenSet};

use super::Proposal;
use super::attributes::Marks;
use super::sequences::{Sets, alternatives};
use crate::ast::{Assertion, Expr, ExprKind, Item, TokenKey};
use crate::messages::fixes::FixKind;
use crate::program::OriginKind;

/// How many alternatives are tried as a fallback.
const MAX_FALLBACKS: usize = 3;
/// How many tokens an assertion may list.
const MAX_LISTED: usize = 4;

/// `#[fallback]` on one alternative that has only assertions, and lets a token of `conflict` pass.
pub(super) fn fallbacks(sets: &Sets<'_>, conflict: &Conflict) -> Vec<Option<Proposal>> {
    let (program, grammar) = (sets.program, &sets.program.grammar);
    let is_assertion = |symbol: &Symbol| {
        symbol.rule().is_some_and(|row| program.origin(row).kind == OriginKind::Assertion)
    };
    let lets_pass = |&production: &ProductionId| {
        let symbols = grammar.symbols(production);
        !symbols.is_empty()
            && symbols.iter().all(is_assertion)
            && program.production_origin(production).fallback.is_none()
            && !program.analysis.select(production).intersection(&conflict.tokens).is_empty()
    };
    let propose = |production| {
        let (mut marks, place) = (Marks::new(sets), program.production_origin(production).place);
        marks.change_alternative(place, &|alternative| {
            alternative.guard.fallback = Some(place);
            Some(())
        })?;
        marks.proposal(FixKind::Fallback)
    };
    grammar.productions().filter(lets_pass).take(MAX_FALLBACKS).map(propose).collect()
}

/// `!"x"` before the call that starts one alternative of `conflict`, if the other can start only with such literals.
pub(super) fn assertion(sets: &Sets<'_>, conflict: &Conflict, narrows: bool) -> Option<Proposal> {
    let program = sets.program;
    let has_more =
        |&each: &ProductionId| !program.table.tokens(each).difference(&conflict.tokens).is_empty();
    let [wider] = Vec::from_iter(conflict.productions.into_iter().filter(has_more))[..] else {
        return None;
    };
    // With a third alternative on those tokens, the conflict would stay.
    let competes = |&&each: &&ProductionId| {
        !program.analysis.select(each).intersection(&conflict.tokens).is_empty()
    };
    if program.grammar.alternatives(conflict.rule).iter().filter(competes).count() > 2 {
        return None;
    }
    let place = program.production_origin(wider).place;
    let tokens: TokenSet =
        conflict.tokens.iter().map(|each| program.grammar.token_of(each)).collect();
    let literal = |token| match &program.token(token)?.key {
        TokenKey::Literal(literal) => {
            Some(vec![Item::from(Expr::new(ExprKind::Literal(literal.clone()), place))])
        }
        TokenKey::Name(_) => None,
    };
    let literals: Vec<_> = tokens.iter().map(literal).collect::<Option<_>>()?;
    let subject = match literals.len() {
        1 => literals[0][0].expr.clone(),
        2..=MAX_LISTED => Expr::new(ExprKind::Group(alternatives(literals)), place),
        _ => return None,
    };
    let kind = ExprKind::Assertion(Box::new(Assertion { is_negated: true, subject }));
    let mut marks = Marks::new(sets);
    marks.change_alternative(place, &|alternative| {
        // A token that is written in the alternative can just be removed.
        let first = alternative.items.first().filter(|first| first.lookahead.is_none())?;
        sets.callee(&first.expr).filter(|_| !alternative.has_left_operand())?;
        alternative.items.insert(0, Expr::new(kind.clone(), place).into());
        Some(())
    })?;
    marks.proposal(|marked| FixKind::Assertion { marked, narrows })
}
