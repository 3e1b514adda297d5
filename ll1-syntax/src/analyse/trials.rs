//! Trials that could not work, and `#[lookahead]` that settles nothing.

use std::collections::HashSet;

use ll1_core::graph::{is_cycle, strongly_connected_components};
use ll1_core::{RuleId, relations};

use crate::ast;
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::lookahead as say;
use crate::program::forks::Fork;
use crate::program::{Lookahead, Program};

/// Reports faulty trials and needless `#[lookahead]`. `needed` holds the attributes that settle something.
pub(crate) fn check(
    syntax: &ast::Grammar,
    program: &Program,
    forks: &[Fork],
    needed: &HashSet<Place>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Program { grammar, analysis, .. } = program;
    for production in program.reachable_productions() {
        let Some(Lookahead { place, trial }) = program.production_origin(production).lookahead
        else {
            continue;
        };
        if trial.is_some_and(|trial| !analysis.passes_of(&[trial.into()]).is_empty()) {
            diagnostics.push(say::empty_trial(place));
        } else if let Some(lints) = syntax.lints_unless_allowed(place)
            && !needed.contains(&place)
        {
            diagnostics.push(say::needless(place, lints));
        }
    }
    if forks.is_empty() {
        return;
    }

    // The grammar has no left recursion, so any cycle of leading rules goes through a trial.
    let mut leading = relations::left_corners(grammar, analysis);
    let trials = forks
        .iter()
        .flat_map(|fork| fork.arms.iter().filter_map(|each| Some((fork.row, each.trial?))));
    for (row, trial) in trials.clone() {
        leading[row.index()].push(trial.index());
    }
    for component in strongly_connected_components(&leading) {
        let holds = |rule: RuleId| component.contains(&rule.index());
        if is_cycle(&leading, &component)
            && let Some((row, trial)) =
                trials.clone().find(|&(row, trial)| holds(row) && holds(trial))
        {
            let place = program.origin(trial).place;
            diagnostics.push(say::recursive_trial(place, program.owner_name(row)));
        }
    }
}
