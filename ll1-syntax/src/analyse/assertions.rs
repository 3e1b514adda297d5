//! Warnings about an assertion that never holds or always does, and a `#[fallback]` that is never taken.

use std::collections::HashMap;

use crate::ast;
use crate::diagnostic::{Diagnostic, Place};
use crate::lexicon::Lexicon;
use crate::messages::conditions as say;
use crate::program::{OriginKind, Program};

/// Warns where that is so in every instance and every setting of the rule.
pub(crate) fn check(
    syntax: &ast::Grammar,
    program: &Program,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Program { grammar, analysis, table, .. } = program;
    let Some(tested) = analysis.tested_tokens() else { return };
    // For each assertion, whether it can hold and whether it can fail. For each fallback, whether it can be taken.
    let (mut assertions, mut fallbacks) = (HashMap::<Place, [bool; 2]>::new(), HashMap::new());
    for production in program.reachable_productions() {
        let (origin, tested) =
            (program.row_origin(production), &tested[grammar.rule_of(production).index()]);
        let tested = tested.difference(&ll1_core::TokenSet::of(program.cases.unread()));
        if let Some(holding) = grammar.holds_on(production)
            && origin.kind == OriginKind::Assertion
            && !tested.is_empty()
        {
            let [can_hold, can_fail] = assertions.entry(origin.place).or_default();
            *can_hold |= !tested.intersection(&holding).is_empty();
            *can_fail |= !tested.difference(&holding).is_empty();
        }
        if let Some(place) = program.production_origin(production).fallback
            && !tested.is_empty()
        {
            let left = tested.difference(table.row_tokens(grammar.rule_of(production)));
            *fallbacks.entry(place).or_insert(false) |=
                !left.intersection(table.passes(production)).is_empty();
        }
    }
    let mut warn = |place, warning: fn(Place, &_) -> Diagnostic| {
        diagnostics.extend(syntax.lints_unless_allowed(place).map(|lints| warning(place, lints)));
    };
    for (place, outcomes) in assertions {
        match outcomes {
            [false, _] => warn(place, say::never_holds),
            [_, false] => warn(place, say::always_holds),
            _ => {}
        }
    }
    for (place, _) in fallbacks.into_iter().filter(|(_, is_taken)| !is_taken) {
        warn(place, say::fallback_never_taken);
    }
    if let Some(&place) = syntax.newlines.first()
        && lexicon.is_some_and(|lexicon| !lexicon.may_skip_line_end())
    {
        warn(place, say::no_skipped_line_end);
    }
}
