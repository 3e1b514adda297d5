//! Explains left recursion and conflicts in terms of the source, each with an example and a fix.

mod causes;
mod describe;
mod fixes;
mod flags;
mod inquiry;
mod sample;
mod tokens;
mod verdict;

use ll1_core::TokenId;

use crate::analyse::findings::Findings;
use crate::analyse::forks::{self, Decisions};
use crate::analyse::meetings::Contested;
use crate::analyse::{assertions, greedy, trials};
use crate::diagnostic::Diagnostic;
use crate::lexicon::Lexicon;
use crate::program::Program;
use crate::program::forks::Fork;
use crate::validate::names::Names;
use crate::{ast, messages};
use causes::Cause;
use fixes::FixSearch;
use inquiry::{Inquiry, Language};

/// All that is known about the grammar being explained.
#[derive(Clone, Copy)]
struct Facts<'run> {
    syntax: &'run ast::Grammar,
    names: &'run Names,
    program: &'run Program,
    findings: &'run Findings<'run>,
    lexicon: Option<&'run Lexicon>,
    /// Each soft keyword, with the ordinary token that also matches its text.
    soft_keywords: &'run [(TokenId, TokenId)],
}

/// Reports every conflict and structural fault of `program`. If there are none, returns its forks.
pub(crate) fn check(
    syntax: &ast::Grammar,
    names: &Names,
    program: &Program,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Fork> {
    let findings = &Findings::of(program);
    let soft_keywords = lexicon.map_or(&[][..], |lexicon| &lexicon.soft_keywords);
    let facts = Facts { syntax, names, program, findings, lexicon, soft_keywords };
    diagnostics.extend(tokens::ties(facts));
    let structure = &findings.structure;
    diagnostics.extend_from_slice(&structure.mistakes);
    if !findings.needs_explaining() {
        return if structure.mistakes.is_empty() { decide(facts, diagnostics) } else { Vec::new() };
    }

    let language = Language::new(program, soft_keywords);
    let mut inquiry = Inquiry::new(&language);
    let mut search = FixSearch::new(facts);
    for cycle in &structure.cycles {
        let offers = search.for_cycle(cycle);
        diagnostics.push(messages::fixes::for_cycle(cycle.error.clone(), cycle.form, offers));
    }
    for cause in causes::group(findings) {
        let verdict = verdict::of(facts, &mut inquiry, &cause.productions(), None);
        let report = facts.describe(&cause, verdict);
        let is_near = matches!(report.verdict, messages::verdict::Verdict::SecondToken);
        let offers = search.for_conflict(&cause, &mut inquiry, is_near);
        let mut error = messages::conflicts::conflict(&report);
        let rows: Vec<_> = cause.conflicts.iter().map(|conflict| conflict.rule).collect();
        let example = cause.witness.as_ref().map(|witness| &witness.example);
        let flags = flags::needed(facts, &rows, cause.conflicts[0].productions, example);
        error = messages::conditions::needs_flags(error, &flags);
        if let Some(call) = flags::false_operand(facts, cause.conflicts[0].productions[0]) {
            error = messages::conditions::not_an_operand(error, &call);
        }
        if let Some(&second) = findings.shared_seconds.get(&cause.conflicts[0].productions) {
            error = messages::lookahead::undecided(error, &facts.written(second));
        }
        diagnostics.push(messages::fixes::for_conflict(error, &report, offers));
    }
    Vec::new()
}

/// Returns the forks of a program that has no ordinary conflicts. Reports conflicts of soft
/// keywords, and warns of attributes that resolve nothing.
fn decide(facts: Facts<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Fork> {
    let Facts { syntax, program, findings, .. } = facts;
    let contested = Contested::new(program, facts.soft_keywords);
    let Decisions { mut forks, undecided, needed } = forks::decide(program, contested.as_ref());
    if let Some(contested) = contested.filter(|_| !undecided.is_empty()) {
        diagnostics.extend(tokens::soft_keywords(facts, &contested, &undecided));
    }
    diagnostics.extend(tokens::second_ties(facts, &forks));
    greedy::check(syntax, findings, &tokens::greedy_for_keywords(facts), diagnostics);
    assertions::check(syntax, program, facts.lexicon, diagnostics);
    trials::check(syntax, program, &forks, &needed, diagnostics);
    forks::complete(program, &mut forks);
    forks
}
