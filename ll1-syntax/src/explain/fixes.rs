//! Rewrites that fix a conflict or left recursion.
//!
//! The submodules only make proposals. A proposal is offered if a trial, which checks the whole
//! grammar again with it, shows that it removes the fault and adds none.

mod attributes;
mod factoring;
pub(crate) mod faults;
mod lists;
mod recursion;
mod sequences;

use ll1_core::ConflictKind;
use ll1_core::lean::LeanSlice;

use super::Cause;
use crate::analyse::findings::Findings;
use crate::analyse::structure::Cycle;
use crate::ast::print::Declaration;
use crate::ast::{self, ExprKind};
use crate::diagnostic::Fix;
use crate::messages::fixes::{FixKind, Offer, Offers};
use crate::program::OriginKind;
use crate::validate::names::Names;
use faults::Faults;
use sequences::Sets;

/// The work budget for all trials together. Each costs the size of the grammar.
const TRIAL_BUDGET: usize = 100_000;
/// How many trials are made however large the grammar is.
const MIN_TRIALS: usize = 4;
/// The longest rewrite that is offered, in characters. A longer one would not be readable.
const MAX_TEXT: usize = 400;

/// A rewrite that has not been checked yet.
struct Proposal {
    kind: FixKind,
    /// Each new rule, with the index of the rule that it replaces, or the next free index to add
    /// it.
    rules: Vec<(usize, ast::Rule)>,
}

/// Proposes and checks the rewrites for one grammar.
pub(crate) struct FixSearch<'run> {
    sets: Sets<'run>,
    findings: &'run Findings<'run>,
    /// A copy of the grammar, in which each proposal is tried and then undone.
    draft: ast::Grammar,
    before: Faults,
    trials_left: usize,
}

impl<'run> FixSearch<'run> {
    pub fn new(
        syntax: &'run ast::Grammar,
        names: &'run Names,
        findings: &'run Findings<'_>,
    ) -> Self {
        let size = findings.program.grammar.size().max(1);
        Self {
            sets: Sets::new(syntax, names, findings.program),
            findings,
            draft: syntax.clone(),
            before: Faults::of(findings, names),
            trials_left: (TRIAL_BUDGET / size).max(MIN_TRIALS),
        }
    }

    pub fn for_cycle(&mut self, cycle: &Cycle) -> Offers {
        let allowed @ 1.. = self.trials_left else { return Offers::Untried };
        let goal = self.before.without_cycle();
        let mut offers = Vec::new();
        for target in recursion::targets(&self.sets, cycle) {
            let proposals = recursion::with_attributes(&self.sets, cycle, target);
            offers.extend(self.first_that_works(&goal, proposals));
            let proposals = vec![recursion::as_loop(&self.sets, cycle, target)];
            offers.extend(self.first_that_works(&goal, proposals));
            if !offers.is_empty() {
                break;
            }
        }
        self.offers(offers, allowed)
    }

    pub fn for_conflict(&mut self, cause: &Cause<'_>) -> Offers {
        let allowed @ 1.. = self.trials_left else { return Offers::Untried };
        let program = self.findings.program;
        let goal = self.before.without(self.findings, &cause.conflicts);
        let places =
            cause.productions().map_vec(|each| program.production_origins[each.index()].place);
        let (conflict, sets) = (cause.conflicts[0], &self.sets);
        let factored =
            || [false, true].map_vec(|&greedy| factoring::common_start(sets, &places, greedy));

        // Each list of proposals yields at most one offer.
        let lists: Vec<Vec<Option<Proposal>>> =
            match (conflict.kind, program.origins[conflict.rule.index()].kind) {
                (ConflictKind::FirstFirst, _) => {
                    vec![factored(), vec![attributes::left_factor(sets, &places)]]
                }
                (ConflictKind::BothEmpty, _) => {
                    vec![places[..2].map_vec(|&kept| factoring::one_empty(sets, &places, kept))]
                }
                (_, OriginKind::Fork) => vec![factored()],
                (_, OriginKind::Operators) => vec![vec![attributes::prefix(sets, conflict.rule)]],
                _ => {
                    // Rewrites that keep the language come before `#[greedy]`, which may not.
                    let step = cause.witness.as_ref().and_then(|witness| witness.last_step());
                    let item = step.map(|step| program.place_of(step));
                    vec![vec![
                        item.and_then(|item| lists::as_list(sets, item)),
                        item.and_then(|item| factoring::decide_later(sets, item)),
                        item.and_then(|item| factoring::loop_as_rule(sets, item)),
                        attributes::greedy(sets, cause),
                    ]]
                }
            };
        let mut offers = Vec::new();
        for proposals in lists {
            offers.extend(self.first_that_works(&goal, proposals));
        }
        self.offers(offers, allowed)
    }

    /// Ends a search that began with `allowed` trials.
    fn offers(&mut self, offers: Vec<Offer>, allowed: usize) -> Offers {
        let was_cut_short = offers.is_empty() && self.trials_left == 0;
        // Making proposals takes time too, so a search is charged even if it tried none.
        self.trials_left = self.trials_left.min(allowed - 1);
        if was_cut_short { Offers::Untried } else { Offers::Tried(offers) }
    }

    fn first_that_works(
        &mut self,
        goal: &Faults,
        proposals: Vec<Option<Proposal>>,
    ) -> Option<Offer> {
        let Proposal { kind, rules } =
            proposals.into_iter().find_map(|each| each.filter(|each| self.works(goal, each)))?;
        let originals = &self.sets.syntax.rules;
        let changes_values = |&(index, _): &(usize, _)| {
            originals.get(index).is_some_and(|rule| rule.value_type.is_some() || has_actions(rule))
        };
        let is_inlined_with_actions =
            |rule: &ast::Rule| kind.inlined().contains(&rule.name.text) && has_actions(rule);
        let loses_values =
            rules.iter().any(changes_values) || originals.iter().any(is_inlined_with_actions);
        let fix = Fix {
            keeps_values: kind.is_only_attributes() || !loses_values,
            rules: rules
                .map_vec(|(_, rule)| (rule.name.text.clone(), Declaration(rule).to_string())),
        };
        Some(Offer { kind, fix })
    }

    fn works(&mut self, goal: &Faults, proposal: &Proposal) -> bool {
        if self.trials_left == 0 || proposal.kind.longest_text() > MAX_TEXT {
            return false;
        }
        self.trials_left -= 1;
        for (index, rule) in &proposal.rules {
            match self.draft.rules.get_mut(*index) {
                Some(slot) => *slot = rule.clone(),
                None => self.draft.rules.push(rule.clone()),
            }
        }
        let changed = proposal.rules.map_vec(|&(index, _)| index);
        let after = Faults::of_draft(&self.draft, &changed, self.sets.names);
        let originals = &self.sets.syntax.rules;
        self.draft.rules.truncate(originals.len());
        for &index in changed.iter().filter(|&&index| index < originals.len()) {
            self.draft.rules[index] = originals[index].clone();
        }
        after.is_some_and(|after| after.is_within(goal))
    }
}

fn has_actions(rule: &ast::Rule) -> bool {
    let has_action = |choice: &[ast::Alternative]| choice.iter().any(|each| each.action.is_some());
    let mut found = has_action(&rule.alternatives);
    rule.walk(&mut |expr| {
        found |= matches!(&expr.kind, ExprKind::Group(inner) if has_action(inner))
    });
    found
}
