//! What assertions and `#[fallback]` add to the static table.

use ll1_core::{ProductionId, RuleId, TokenId, TokenSet};
use ll1_runtime::lex::context::ContextLayout;

use crate::program::Program;

/// Where the sets of a context of `program` lie.
pub fn layout(program: &Program) -> ContextLayout {
    ContextLayout {
        end: program.cases.kind_count,
        has_conditions: program.grammar.has_conditions(),
        has_no_skip: program.rules.iter().any(|rule| rule.no_skip),
        has_lines: program.cases.has_lines,
        has_firm_sets: program.grammar.has_fallbacks()
            && program.tokens.iter().any(|token| token.is_contextual),
    }
}

/// The tokens before which `production` is picked to match nothing; the `weak` ones of those that it takes, which need
/// a fallback; and those of the former that need one.
pub(super) fn narrowing(
    program: &Program,
    production: ProductionId,
    weak: TokenSet,
) -> [TokenSet; 3] {
    let Program { grammar, analysis, table, .. } = program;
    let all = table.passes(production);
    [all.clone(), weak, all.difference(&analysis.firm_start(grammar, production).passes)]
}

/// FOLLOW of `row`. After a trial that ends in an assertion, any token can come. The lexer then looks for a
/// contextual one only if the trial cannot end before just anything.
pub(super) fn follow(program: &Program, row: RuleId) -> TokenSet {
    let Program { grammar, analysis, cases, .. } = program;
    if !grammar.has_conditions() || !grammar.is_entry(row) || program.is_declared(row) {
        return analysis.follow(row).clone();
    }
    let exits = analysis.exits_of(&[row.into()]);
    let is_sought =
        |&token: &TokenId| !exits.contains(cases.invalid()) || !program.is_contextual(token);
    exits.iter().filter(is_sought).chain([cases.unread()]).collect()
}
