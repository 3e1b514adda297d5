//! Lowers alternatives to branches: separates operators from operands, and applies
//! `#[left_factor]`.

use ll1_core::RuleId;
use ll1_core::factor::{self, prefix_tree};

use super::Lowering;
use super::substitute::HIDDEN;
use crate::ast::print::{Shape, Source};
use crate::ast::{Alternative, ExprKind, Fixity};
use crate::messages::rules as say;
use crate::program::{
    Branch, Choice, End, Finish, Item, ItemKind, Level, Lookahead, OriginKind, Use,
};

/// How deep the tree of a rule's factored prefixes may be.
const MAX_FORKS: usize = 64;

/// An alternative, with what its attribute makes of its first and last items.
struct Candidate<'ast> {
    alternative: &'ast Alternative,
    /// For an operator. Its first item is then the left operand, which has been matched already.
    level: Option<Level>,
    /// If its last item is an operand: the loosest rank that this takes, and the row of operands.
    operand: Option<(usize, RuleId)>,
}

impl Lowering<'_> {
    /// The choice among a rule's operands, and the one among its operators if it has any.
    pub(super) fn rule_choices(
        &mut self,
        rule: RuleId,
        alternatives: &[Alternative],
    ) -> (Choice, Option<Choice>) {
        let infixes = alternatives.iter().filter_map(|alternative| alternative.operator);
        let infixes = infixes.filter(|operator| operator.fixity != Fixity::Prefix);
        let mut levels: Vec<_> =
            infixes.map(|operator| (operator.level, operator.fixity)).collect();
        levels.sort_by_key(|&(level, _)| level.unwrap_or(0));
        levels.dedup();
        if levels.is_empty() {
            return (self.group_choice(rule, alternatives), None);
        }

        let (name, place) =
            (self.instances[self.owner].name.clone(), self.declaration().name.place);
        let operands = self.helper(format!("{name} operand"), OriginKind::Operand, place, None);
        let operators =
            self.helper(format!("{name} operators"), OriginKind::Operators, place, None);
        self.bnf.production(
            rule,
            &[(operands.into(), place), (operators.into(), place)],
            place,
            &name,
        );

        let candidates = alternatives.iter().map(|alternative| {
            let Some(operator) = alternative.operator else { return Candidate::plain(alternative) };
            let rank = levels.partition_point(|&(level, _)| level < operator.level);
            // As in yacc, a prefix at the level of an infix operator groups the way that one does.
            let takes_own_rank = levels
                .get(rank)
                .is_none_or(|&(level, fixity)| level != operator.level || fixity == Fixity::Right);
            let associative = operator.fixity != Fixity::Nonassoc;
            let last = alternative.items.last().map(|item| &item.expr);
            let ends_in_rule = last.is_some_and(|last| self.instances.is_call_of(self.owner, last));
            Candidate {
                alternative,
                level: (operator.fixity != Fixity::Prefix).then_some(Level { rank, associative }),
                operand: ends_in_rule.then_some((rank + usize::from(!takes_own_rank), operands)),
            }
        });
        let (infixes, atoms): (Vec<_>, Vec<_>) =
            candidates.partition(|candidate| candidate.level.is_some());
        let body = self.choice(operands, &atoms, None);
        let looping = self.choice(operators, &infixes, Some(operators));
        self.bnf.production(operators, &[], place, &"()");
        (body, Some(looping))
    }

    pub(super) fn group_choice(&mut self, row: RuleId, alternatives: &[Alternative]) -> Choice {
        let candidates: Vec<_> = alternatives.iter().map(Candidate::plain).collect();
        self.choice(row, &candidates, None)
    }

    /// Lowers `candidates` to the productions of `row`. Each ends with the rule `again`, if given.
    fn choice(
        &mut self,
        row: RuleId,
        mut candidates: &[Candidate<'_>],
        again: Option<RuleId>,
    ) -> Choice {
        let mut tree = None;
        if self.declaration().left_factor {
            let keys: Vec<_> = candidates.iter().map(|candidate| self.keys(candidate)).collect();
            tree = Some(prefix_tree(&keys)).filter(|tree| fork_depth(tree) <= MAX_FORKS);
            if tree.is_none() {
                self.diagnostics.push(say::factored_too_deep(&self.declaration().name, MAX_FORKS));
                // Left unfactored, the others would be reported again as a conflict.
                candidates = &candidates[..1];
            }
        }
        let unfactored =
            candidates.iter().enumerate().map(|(alternative, candidate)| factor::Branch {
                alternative,
                items: 0..candidate.alternative.items.len() - candidate.matched(),
                forks: Vec::new(),
            });
        self.branches(row, candidates, &tree.unwrap_or_else(|| unfactored.collect()), again)
    }

    /// Two items may be parsed as one if their keys are equal.
    fn keys(&self, candidate: &Candidate<'_>) -> Vec<(String, bool, Option<Level>, Option<usize>)> {
        let items = candidate.alternative.items.iter().enumerate().skip(candidate.matched());
        let keys = items.map(|(position, item)| {
            let mut source = match &item.expr.kind {
                ExprKind::Literal(literal) => format!("{:?}", self.names.literal(literal)),
                _ => Source(&item.expr).to_string(),
            };
            // A trial starts where its alternative does, so that alternative shares nothing.
            if candidate.alternative.items[0].trial().is_some() {
                source += &format!(" {:?}", candidate.alternative.place.order);
            } else if item.lookahead.is_some()
                && matches!(item.expr.kind, ExprKind::Repeat(_) | ExprKind::Group(_))
            {
                source += &Shape(item).to_string();
            }
            (
                source,
                item.greedy.is_some(),
                candidate.level,
                candidate.operand_at(position).map(|(rank, _)| rank),
            )
        });
        keys.collect()
    }

    fn branches(
        &mut self,
        row: RuleId,
        candidates: &[Candidate<'_>],
        tree: &[factor::Branch],
        again: Option<RuleId>,
    ) -> Choice {
        let branches: Vec<_> =
            tree.iter().map(|branch| self.branch(row, candidates, branch, again)).collect();
        Choice { row, branches }
    }

    /// The `#[lookahead]` on one of the alternatives that go through `tree`.
    fn branch_lookahead(
        &mut self,
        candidates: &[Candidate<'_>],
        tree: &factor::Branch,
    ) -> Option<Lookahead> {
        match &tree.forks[..] {
            [] => self.lookahead(candidates[tree.alternative].alternative.items.first()?),
            forks => forks.iter().find_map(|fork| self.branch_lookahead(candidates, fork)),
        }
    }

    fn branch(
        &mut self,
        row: RuleId,
        candidates: &[Candidate<'_>],
        tree: &factor::Branch,
        again: Option<RuleId>,
    ) -> Branch {
        let candidate = &candidates[tree.alternative];
        let Alternative { items: source, action, place, operator, .. } = candidate.alternative;
        let positions =
            tree.items.start + candidate.matched()..tree.items.end + candidate.matched();
        let items = positions.clone().map(|position| {
            let item = &source[position];
            match candidate.operand_at(position) {
                Some((rank, operands)) => {
                    Item::unplaced(operands.into(), ItemKind::Operand(rank), item.expr.place)
                }
                None => self.marked_item(item),
            }
        });
        let mut items: Vec<_> = items.collect();
        let mut symbols: Vec<_> = items.iter().map(|item| (item.symbol, item.place)).collect();

        let end = if tree.forks.is_empty() {
            let uses: Vec<_> = source
                .iter()
                .map(|item| Use {
                    binding: item.binding.clone().filter(|binding| !binding.is_for_view),
                    name: item
                        .binding
                        .as_ref()
                        .filter(|_| self.syntax.options.ast.is_some())
                        .map(|binding| binding.name.text.trim_start_matches(HIDDEN).to_owned()),
                    views: item.views.clone(),
                })
                .collect();
            let prefix = operator.is_some_and(|operator| operator.fixity == Fixity::Prefix);
            End::Finish(Finish { uses, action: action.clone(), prefix, place: *place })
        } else {
            let name = format!("after {}", Shape(&source[..positions.end]));
            let fork = self.helper(name, OriginKind::Rest, *place, None);
            symbols.push((fork.into(), *place));
            End::Rest(self.branches(fork, candidates, &tree.forks, None))
        };
        symbols.extend(again.map(|again| (again.into(), *place)));
        let production = self.bnf.production(row, &symbols, *place, &Shape(source.as_slice()));
        for (index, item) in items.iter_mut().enumerate() {
            item.position = (production, index);
        }
        self.bnf.production_origins[production.index()].lookahead =
            self.branch_lookahead(candidates, tree);
        Branch { production, level: candidate.level.filter(|_| again.is_some()), items, end }
    }
}

impl<'ast> Candidate<'ast> {
    fn plain(alternative: &'ast Alternative) -> Self {
        Self { alternative, level: None, operand: None }
    }

    /// How many items are already matched when this candidate is chosen: 1 for an operator's left
    /// operand.
    fn matched(&self) -> usize {
        usize::from(self.level.is_some())
    }

    fn operand_at(&self, position: usize) -> Option<(usize, RuleId)> {
        self.operand.filter(|_| position + 1 == self.alternative.items.len())
    }
}

fn fork_depth(tree: &[factor::Branch]) -> usize {
    let (mut pending, mut deepest) = (vec![(tree, 0)], 0);
    while let Some((branches, depth)) = pending.pop() {
        for branch in branches {
            deepest = deepest.max(depth);
            pending.push((&branch.forks, depth + 1));
        }
    }
    deepest
}
