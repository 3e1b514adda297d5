//! Trials that could not work, and `#[lookahead]` that settles nothing.

use std::collections::HashSet;

use ll1_core::graph::{is_cycle, strongly_connected_components};

use crate::ast;
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::lookahead as say;
use crate::program::Program;
use crate::program::forks::Fork;

/// `needed` holds the attributes that settle something.
pub(crate) fn check(
    syntax: &ast::Grammar,
    program: &Program,
    forks: &[Fork],
    needed: &HashSet<Place>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Program { grammar, analysis, production_origins, .. } = program;
    for production in
        grammar.productions().filter(|&each| analysis.is_reachable(grammar.rule_of(each)))
    {
        let Some(lookahead) = production_origins[production.index()].lookahead else { continue };
        let attributes = &syntax.rules[syntax.rule_at(lookahead.place)].attributes;
        if lookahead.trial.is_some_and(|trial| analysis.nullable(trial)) {
            diagnostics.push(say::empty_trial(lookahead.place));
        } else if !needed.contains(&lookahead.place)
            && !attributes.allows_unused
            && !syntax.allows_unused()
        {
            diagnostics.push(say::needless(lookahead.place, &attributes.lints));
        }
    }
    if forks.is_empty() {
        return;
    }

    // The grammar has no left recursion, so any cycle of leading rules goes through a trial.
    let mut leading = program.leading_rules();
    let trials = || {
        forks
            .iter()
            .flat_map(|fork| fork.arms.iter().filter_map(|each| Some((fork.row, each.trial?))))
    };
    for (row, trial) in trials() {
        leading[row.index()].push(trial.index());
    }
    for component in
        strongly_connected_components(&leading).iter().filter(|each| is_cycle(&leading, each))
    {
        let mut own = trials().filter(|(row, trial)| {
            component.contains(&row.index()) && component.contains(&trial.index())
        });
        diagnostics.extend(own.next().map(|(row, trial)| {
            say::recursive_trial(program.origins[trial.index()].place, program.owner_name(row))
        }));
    }
}
