//! Explains left recursion and conflicts in terms of the source, each with an example and a fix.

mod causes;
pub(crate) mod describe;
pub(crate) mod fixes;
mod inquiry;
mod sample;
mod tokens;
mod verdict;

use crate::analyse::findings::Findings;
use ll1_core::Analysis;

use crate::analyse::forks::{self, Decider, Decisions};
use crate::analyse::meetings::Contested;
use crate::analyse::{greedy, trials};
use crate::diagnostic::Diagnostic;
use crate::lexicon::Lexicon;
use crate::program::Program;
use crate::program::forks::Fork;
use crate::validate::names::Names;
use crate::{ast, messages};
pub(crate) use causes::Cause;
use fixes::FixSearch;
use inquiry::{Inquiry, Language};

/// Reports every conflict and structural fault of `program`. If there are none, returns its forks.
pub(crate) fn check(
    syntax: &ast::Grammar,
    names: &Names,
    program: &Program,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Fork> {
    let findings = Findings::of(program);
    diagnostics.extend(lexicon.map_or(Vec::new(), |lexicon| tokens::ties(&findings, lexicon)));
    let structure = &findings.structure;
    diagnostics.extend_from_slice(&structure.mistakes);
    if structure.cycles.is_empty() && findings.conflicts.is_empty() {
        return match structure.mistakes.is_empty() {
            true => decide(syntax, names, &findings, lexicon, diagnostics),
            false => Vec::new(),
        };
    }

    let language = Language::new(program, fixes::soft_keywords(lexicon));
    let mut inquiry = Inquiry::new(&language);
    let mut search = FixSearch::new(syntax, names, &findings, lexicon);
    for cycle in &structure.cycles {
        let offers = search.for_cycle(cycle);
        diagnostics.push(messages::fixes::for_cycle(cycle.error.clone(), cycle.form, offers));
    }
    for cause in causes::group(&findings) {
        let mut report = describe::describe(syntax, lexicon, &findings, &cause);
        report.verdict = verdict::of(&findings, lexicon, &mut inquiry, &cause.productions(), None);
        let is_near = matches!(report.verdict, messages::verdict::Verdict::SecondToken);
        let offers = search.for_conflict(&cause, &mut inquiry, is_near);
        let mut error = messages::conflicts::conflict(&report);
        if let Some(&second) = findings.shared_seconds.get(&cause.conflicts[0].productions) {
            error = messages::lookahead::undecided(error, &tokens::written(program, second));
        }
        diagnostics.push(messages::fixes::for_conflict(error, &report, offers));
    }
    Vec::new()
}

/// Returns the forks of a program that has no ordinary conflicts. Reports conflicts of soft
/// keywords, and warns of attributes that resolve nothing.
fn decide(
    syntax: &ast::Grammar,
    names: &Names,
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Fork> {
    let program = findings.program;
    let soft_keywords = fixes::soft_keywords(lexicon);
    let contested = (!soft_keywords.is_empty()).then(|| Contested::new(program, soft_keywords));
    let sets = contested.as_ref().map(|contested| Analysis::new(&contested.grammar));
    let mut decider =
        Decider::new(program, soft_keywords, sets.as_ref().unwrap_or(&program.analysis));
    for row in program.grammar.rules() {
        if contested.is_some() || forks::looks_ahead(program, row) {
            decider.row(row);
        }
    }
    let Decisions { mut forks, undecided, needed } = decider.decisions;
    if let Some(contested) = contested.as_ref().filter(|_| !undecided.is_empty()) {
        let mut search = FixSearch::new(syntax, names, findings, lexicon);
        let mut errors =
            tokens::soft_keywords(findings, lexicon, contested, &mut search, &undecided);
        diagnostics.append(&mut errors);
    }
    if let Some(lexicon) = lexicon {
        diagnostics.extend(tokens::second_ties(findings, lexicon, &forks));
    }
    greedy::check(
        syntax,
        findings,
        &tokens::greedy_for_keywords(program, soft_keywords),
        diagnostics,
    );
    trials::check(syntax, program, &forks, &needed, diagnostics);
    forks::complete(program, &mut forks);
    forks
}
