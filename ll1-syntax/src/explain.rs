//! Explains left recursion and conflicts in terms of the source, each with an example and a fix.

mod causes;
pub(crate) mod describe;
pub(crate) mod fixes;
mod sample;

use crate::analyse::findings::Findings;
use crate::analyse::greedy;
use crate::diagnostic::Diagnostic;
use crate::lexicon::Lexicon;
use crate::program::Program;
use crate::validate::names::Names;
use crate::{ast, messages};
pub(crate) use causes::Cause;
use fixes::FixSearch;

pub(crate) fn check(
    syntax: &ast::Grammar,
    names: &Names,
    program: &Program,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let findings = Findings::of(program);
    let structure = &findings.structure;
    diagnostics.extend_from_slice(&structure.mistakes);
    if structure.cycles.is_empty() && findings.conflicts.is_empty() {
        return greedy::check(syntax, &findings, diagnostics);
    }

    let mut search = FixSearch::new(syntax, names, &findings);
    for cycle in &structure.cycles {
        let offers = search.for_cycle(cycle);
        diagnostics.push(messages::fixes::for_cycle(cycle.error.clone(), cycle.form, offers));
    }
    for cause in causes::group(&findings) {
        let report = describe::describe(syntax, lexicon, &findings, &cause);
        let offers = search.for_conflict(&cause);
        let error = messages::conflicts::conflict(&report);
        diagnostics.push(messages::fixes::for_conflict(error, &report, offers));
    }
}
