//! Rewrites and attributes that fix a conflict or left recursion.
//!
//! The submodules only make proposals. One is offered if a check of the whole grammar with it shows
//! that it removes the fault and adds none, and that the inputs found around the conflict still match.

mod attributes;
mod conditions;
mod drafts;
mod factoring;
mod faults;
mod lists;
mod lookahead;
mod operands;
mod recursion;
mod sequences;

use std::rc::Rc;

use ll1_core::{Conflict, ConflictKind, TokenId};

use super::inquiry::{Inquiry, Rivalry};
use super::{Cause, Facts};
use crate::analyse::forks::Undecided;
use crate::analyse::structure::Cycle;
use crate::ast;
use crate::ast::print::Declaration;
use crate::diagnostic::{Fix, Place};

use crate::messages::fixes::{FixKind, Offer, Offers, Rewrite};
use crate::program::OriginKind;

use drafts::{Drafts, Kept, Outcome};
use faults::Goal;
use sequences::Sets;

/// How many pairs of productions are searched for the inputs that one fix might lose.
const MAX_RIVALRIES: usize = 64;

/// A rewrite that has not been checked yet.
struct Proposal {
    kind: FixKind,
    /// Each new rule, with the index of the rule that it replaces, or the next free index to add
    /// it.
    rules: Vec<(usize, ast::Rule)>,
}

/// Proposes and checks the fixes for one grammar.
pub(super) struct FixSearch<'run> {
    facts: Facts<'run>,
    sets: Sets<'run>,
    drafts: Drafts<'run>,
    /// What the rewrites offered so far replace, each with its new text.
    replaced: Vec<(Place, String)>,
}

/// The search for one error.
struct Task {
    goal: Goal,
    /// Inputs that a fix must keep. Empty if there are too many ways to look at.
    rivalries: Vec<Rc<Rivalry>>,
    offers: Offers,
}

impl Task {
    /// Whether there is no fix yet, nor one that a later build will offer.
    fn is_open(&self) -> bool {
        self.offers.found.is_empty() && !self.offers.must_wait
    }
}

impl<'run> FixSearch<'run> {
    pub fn new(facts: Facts<'run>) -> Self {
        Self { facts, sets: Sets::new(facts), drafts: Drafts::new(facts), replaced: Vec::new() }
    }

    pub fn for_cycle(&mut self, cycle: &Cycle) -> Offers {
        let Some(mut task) = self.begin(Goal::Cycle) else { return Offers::untried() };
        for target in recursion::targets(&self.sets, cycle) {
            self.offer_first(&mut task, recursion::with_attributes(&self.sets, cycle, target));
            self.offer_first(&mut task, [recursion::as_loop(&self.sets, cycle, target)]);
            if !task.offers.found.is_empty() {
                break;
            }
        }
        self.finish(task)
    }

    /// Tries rewrites and `#[lookahead]`, then an assertion, `#[fallback]` and `#[greedy]`, and a trial only if none of them will do.
    pub fn for_conflict(
        &mut self,
        cause: &Cause<'_>,
        inquiry: &mut Inquiry<'_>,
        is_near: bool,
    ) -> Offers {
        let goal = Goal::of_conflicts(self.facts.findings, &cause.conflicts);
        let Some(mut task) = self.begin(goal) else { return Offers::untried() };
        let (program, conflict) = (self.facts.program, cause.conflicts[0]);
        task.rivalries = self.rivalries(cause, inquiry);
        let productions = cause.productions();
        let places: Vec<_> =
            productions.iter().map(|&each| program.production_origin(each).place).collect();
        let row = program.origin(conflict.rule);
        let is_choice = conflict.kind == ConflictKind::FirstFirst || row.kind == OriginKind::Rest;
        let step = cause.witness.as_ref().and_then(|witness| witness.last_step());
        let (sets, item) = (&self.sets, step.map(|step| program.place_of(step)));

        let rewrites = if conflict.kind == ConflictKind::BothEmpty {
            places[..2].iter().map(|&kept| factoring::one_empty(sets, &places, kept)).collect()
        } else if is_choice {
            vec![factoring::common_start(sets, &places, false)]
        } else {
            vec![
                attributes::prefix(sets, conflict.rule),
                item.and_then(|item| lists::as_list(sets, item, false)),
                item.and_then(|item| factoring::decide_later(sets, item, false)),
                item.and_then(|item| factoring::decide_later(sets, item, true)),
                item.and_then(|item| factoring::decide_later_outside(sets, item)),
                item.and_then(|item| factoring::loop_as_rule(sets, item)),
            ]
        };
        self.offer_first(&mut task, rewrites);

        let can_look =
            cause.conflicts.iter().all(|each| self.facts.findings.can_look_ahead(each.rule));
        let mut attributes = Vec::new();
        if conflict.kind == ConflictKind::FirstFirst {
            attributes.push(attributes::left_factor(&self.sets, &places));
        }
        if can_look && is_near {
            attributes.push(lookahead::second_token(&self.sets, &lookahead::to_mark(cause)));
        }
        self.offer_first(&mut task, attributes);

        // Writing a rule out in place costs its name and its action, which an attribute keeps.
        if matches!(&task.offers.found[..], [first, _] if !first.kind.inlined().is_empty()) {
            task.offers.found.swap(0, 1);
        }

        if task.is_open() && conflict.kind != ConflictKind::BothEmpty {
            let last = if is_choice {
                let mut rivalries = task.rivalries.iter();
                let removal = rivalries
                    .find_map(|each| factoring::without_covered(&self.sets, each, &productions));
                vec![
                    factoring::common_start(&self.sets, &places, true),
                    conditions::assertion(&self.sets, conflict, false),
                    // An alternative that another covers was written to win, as a block is over an expression.
                    removal
                        .as_ref()
                        .and_then(|_| conditions::assertion(&self.sets, conflict, true)),
                    removal,
                ]
            } else {
                let fallbacks = conditions::fallbacks(&self.sets, conflict);
                self.offer_first(&mut task, fallbacks);
                vec![
                    operands::tighter(&self.sets, row, false),
                    attributes::greedy(&self.sets, cause),
                ]
            };
            self.offer_first(&mut task, last);
        }
        if task.is_open() && can_look {
            let proposal = lookahead::trials(&self.sets, inquiry, &cause.rows());
            self.offer_first(&mut task, [proposal]);
            if is_choice {
                self.offer_first(&mut task, [conditions::assertion(&self.sets, conflict, true)]);
            }
        }
        // An unmarked operand lets every operator follow the rule, which hides any other reason why one can.
        if task.is_open() && !is_choice && cause.conflicts.len() > 1 {
            task.goal = Goal::of_conflicts(self.facts.findings, &[conflict]);
            self.offer_first(&mut task, [operands::tighter(&self.sets, row, true)]);
        }
        if let Some(item) = item.filter(|_| !is_choice && !task.offers.must_wait) {
            self.offer_first(&mut task, [lists::as_list(&self.sets, item, true)]);
        }
        self.finish(task)
    }

    /// Tries `#[lookahead]`, `#[greedy]` and a trial on a cell that a soft keyword, used at `keyword`, leaves undecided.
    pub fn for_keyword(
        &mut self,
        cell: &Undecided,
        keyword: Option<Place>,
        inquiry: &mut Inquiry<'_>,
    ) -> Offers {
        let program = self.facts.program;
        let Some(mut task) = self.begin(Goal::of_cell(program, cell)) else {
            return Offers::untried();
        };
        let mut productions = cell.sides.map(|side| side.0);
        productions.sort_unstable();
        let token = cell.token(program);
        task.rivalries = vec![inquiry.rivalry(productions)];
        task.rivalries.extend(inquiry.rivalry_on(productions, token));
        let marks: Vec<_> =
            productions.iter().map(|&each| lookahead::second_token(&self.sets, &[each])).collect();
        self.offer_first(&mut task, marks);

        // The keyword would win, so whatever needs the other way with that word is lost.
        if let Some(keyword) = keyword
            && let Some(&(as_name, _)) = cell.sides.iter().find(|side| side.1 != token)
        {
            let mut inputs = task.rivalries.iter().flat_map(|each| each.own_of(as_name));
            match inputs.find(|input| input.tokens.get(input.choice) == Some(&token)) {
                Some(input) => task.offers.lost_to_greedy = Some(self.text(&input.tokens)),
                None => {
                    self.offer_first(&mut task, [attributes::greedy_keyword(&self.sets, keyword)])
                }
            }
        }
        if task.is_open() {
            let proposal = lookahead::trials(&self.sets, inquiry, &[productions.to_vec()]);
            self.offer_first(&mut task, [proposal]);
        }
        self.finish(task)
    }

    /// The rivalries of every conflict in the constructs of `cause`: an attribute there acts on them all.
    fn rivalries(&self, cause: &Cause<'_>, inquiry: &mut Inquiry<'_>) -> Vec<Rc<Rivalry>> {
        let Facts { program, findings, .. } = self.facts;
        if cause.conflicts.len() > MAX_RIVALRIES {
            return Vec::new();
        }
        let place = |conflict: &Conflict| program.origin(conflict.rule).place;
        let places: Vec<_> = cause.conflicts.iter().map(|each| place(each)).collect();
        let touched = findings.conflicts.iter().filter(|each| places.contains(&place(each)));
        if touched.clone().count() > MAX_RIVALRIES {
            return Vec::new();
        }
        touched.map(|each| inquiry.rivalry(each.productions)).collect()
    }

    fn begin(&mut self, goal: Goal) -> Option<Task> {
        // Making proposals takes time too, so a search is charged even if it checks none.
        self.drafts.charge()?;
        Some(Task { goal, rivalries: Vec::new(), offers: Offers::default() })
    }

    fn finish(&mut self, Task { mut offers, .. }: Task) -> Offers {
        offers.must_wait |= self.drafts.is_spent();
        for rewrite in offers.found.iter().filter_map(|offer| offer.kind.rewrite()) {
            self.replaced
                .extend(rewrite.replaced.iter().map(|&place| (place, rewrite.text.clone())));
        }
        offers
    }

    /// Offers the first of `proposals` that passes the check.
    fn offer_first(
        &mut self,
        task: &mut Task,
        proposals: impl IntoIterator<Item = Option<Proposal>>,
    ) {
        for proposal in proposals.into_iter().flatten() {
            let rivalries = &task.rivalries;
            let has_evidence =
                !rivalries.is_empty() && !rivalries.iter().any(|each| each.is_blank());
            if !proposal.kind.is_readable() || proposal.kind.discards_a_way() && !has_evidence {
                continue;
            }
            if proposal.kind.rewrite().is_some() && self.moves_guards(&proposal) {
                continue;
            }
            let kept = Kept { rivalries, shortest: proposal.kind.discards_a_way() };
            let refused = match self.drafts.check(&proposal.rules, &task.goal, kept) {
                Outcome::Fails => continue,
                Outcome::Fixes => None,
                Outcome::Loses(tokens) => Some(self.text(&tokens)),
            };
            if refused.is_some() && !proposal.kind.narrows() {
                match proposal.kind {
                    FixKind::Greedy(_) => task.offers.lost_to_greedy = refused,
                    FixKind::CommonStart { greedy: true, .. } => {
                        task.offers.lost_to_factoring = refused
                    }
                    _ => {}
                }
            } else if self.overlaps(&proposal) {
                task.offers.must_wait = true;
            } else {
                task.offers.found.push(self.offer(proposal, refused));
                return;
            }
        }
    }

    /// Whether `proposal` rewrites or inlines a rule with flags or a fallback. Rewrites move items, and would leave those behind.
    fn moves_guards(&self, Proposal { kind, rules }: &Proposal) -> bool {
        let is_touched = |&(index, rule): &(usize, &ast::Rule)| {
            rules.iter().any(|each| each.0 == index) || kind.inlined().contains(&rule.name.text)
        };
        self.sets.syntax.rules.iter().enumerate().filter(is_touched).any(|each| each.1.has_guards())
    }

    /// Whether `proposal` replaces a part that the help of an earlier error replaces with something else.
    fn overlaps(&self, proposal: &Proposal) -> bool {
        let Some(Rewrite { text, replaced, .. }) = proposal.kind.rewrite() else { return false };
        let mut others = self.replaced.iter().filter(|(_, other)| other != text);
        others.any(|&(earlier, _)| {
            replaced.iter().any(|&own| own.contains(earlier) || earlier.contains(own))
        })
    }

    fn offer(&self, Proposal { kind, rules }: Proposal, refused: Option<String>) -> Offer {
        let originals = &self.sets.syntax.rules;
        let changes_values = |&(index, _): &(usize, _)| {
            originals.get(index).is_some_and(|rule| rule.value_type.is_some() || has_actions(rule))
        };
        let is_inlined_with_actions =
            |rule: &ast::Rule| kind.inlined().contains(&rule.name.text) && has_actions(rule);
        let loses_values =
            rules.iter().any(changes_values) || originals.iter().any(is_inlined_with_actions);
        let declared =
            |(_, rule): &(_, ast::Rule)| (rule.name.text.clone(), Declaration(rule).to_string());
        let fix = Fix {
            keeps_values: kind.is_only_attributes() || !loses_values,
            keeps_language: !kind.narrows(),
            rules: rules.iter().map(declared).collect(),
        };
        Offer { kind, fix, refused }
    }

    fn text(&self, tokens: &[TokenId]) -> String {
        self.facts.words(tokens).join(" ")
    }
}

fn has_actions(rule: &ast::Rule) -> bool {
    rule.all_alternatives().any(|each| each.action.is_some())
}
