//! Left recursion and conflicts, told in terms of the source, each with an example and a cure.

pub(crate) mod describe;
pub(crate) mod fixes;
mod causes;
mod sample;

pub(crate) use causes::Cause;
use crate::analyse::findings::Findings;
use fixes::Workshop;
use crate::validate::names::Names;
use crate::program::Program;
use crate::diagnostic::Diagnostic;
use crate::{ast, messages as catalogue};
use crate::analyse::greedy;


pub(crate) fn check(
    syntax: &ast::Grammar,
    names: &Names,
    program: &Program,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let findings = Findings::of(program);
    let structure = &findings.structure;
    diagnostics.extend_from_slice(&structure.mistakes);
    if structure.cycles.is_empty() && findings.conflicts.is_empty() {
        return greedy::check(syntax, &findings, diagnostics);
    }

    let mut workshop = Workshop::new(syntax, names, &findings);
    for cycle in &structure.cycles {
        let offers = workshop.for_cycle(cycle);
        diagnostics.push(catalogue::cures::for_cycle(cycle.error.clone(), cycle.form, offers));
    }
    for cause in causes::group(&findings) {
        let clash = clash::describe(syntax, &findings, &cause);
        let offers = workshop.for_conflict(&cause);
        let error = catalogue::conflicts::conflict(&clash);
        diagnostics.push(catalogue::cures::for_conflict(error, &clash, offers));
    }
}
