//! Lowers alternatives to branches: separates operators from operands, and applies
//! `#[left_factor]`.

use ll1_core::RuleId;
use ll1_core::factor::{self, prefix_tree};

use super::Lowering;
use super::bnf::Written;
use super::substitute::HIDDEN;
use crate::ast::print::{Shape, Source};
use crate::ast::{self, Alternative, ExprKind, Fixity};
use crate::diagnostic::Place;
use crate::messages::rules as say;
use crate::program::{
    Branch, Choice, End, Finish, Item, ItemKind, Level, Lookahead, OriginKind, Use,
};

/// How deep the tree of a rule's factored prefixes may be.
const MAX_DEPTH: usize = 64;

/// An alternative, with what its attribute makes of its first and last items.
struct Way<'ast> {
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
        let infixes = alternatives.iter().filter(|each| each.has_left_operand());
        let mut levels: Vec<_> = infixes
            .filter_map(|each| each.operator)
            .map(|each| (each.level, each.fixity))
            .collect();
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
        let symbols = [operands, operators].map(|row| Written::helper(row, place));
        self.bnf.production(rule, &symbols, place, &name);

        let ways = alternatives.iter().map(|alternative| {
            let Some(operator) = alternative.operator else { return Way::plain(alternative) };
            let rank = levels.partition_point(|&(level, _)| level < operator.level);
            // As in yacc, a prefix at the level of an infix operator groups the way that one does.
            let takes_own_rank = levels
                .get(rank)
                .is_none_or(|&(level, fixity)| level != operator.level || fixity == Fixity::Right);
            let associative = operator.fixity != Fixity::Nonassoc;
            let last = alternative.items.last().map(|item| &item.expr);
            let ends_in_rule = last.is_some_and(|last| self.instances.is_call_of(self.owner, last));
            Way {
                alternative,
                level: (operator.fixity != Fixity::Prefix).then_some(Level { rank, associative }),
                operand: ends_in_rule.then_some((rank + usize::from(!takes_own_rank), operands)),
            }
        });
        let (infixes, atoms): (Vec<_>, Vec<_>) = ways.partition(|way| way.level.is_some());
        let body = self.choice(operands, &atoms, None);
        let looping = self.choice(operators, &infixes, Some(operators));
        self.bnf.production(operators, &[], place, &"()");
        (body, Some(looping))
    }

    pub(super) fn group_choice(&mut self, row: RuleId, alternatives: &[Alternative]) -> Choice {
        let ways: Vec<_> = alternatives.iter().map(Way::plain).collect();
        self.choice(row, &ways, None)
    }

    /// Lowers `ways` to the productions of `row`. Each ends with the rule `again`, if given.
    fn choice(&mut self, row: RuleId, mut ways: &[Way<'_>], again: Option<RuleId>) -> Choice {
        let mut tree = None;
        if self.declaration().left_factor {
            let keys: Vec<_> = ways.iter().map(|way| self.keys(way)).collect();
            tree = Some(prefix_tree(&keys)).filter(|tree| depth(tree) <= MAX_DEPTH);
            if tree.is_none() {
                self.diagnostics.push(say::factored_too_deep(&self.declaration().name, MAX_DEPTH));
                // Left unfactored, the others would be reported again as a conflict.
                ways = &ways[..1];
            }
        }
        let unfactored = ways.iter().enumerate().map(|(alternative, way)| factor::Branch {
            alternative,
            items: 0..way.alternative.items.len() - way.matched(),
            rests: Vec::new(),
        });
        self.branches(row, ways, &tree.unwrap_or_else(|| unfactored.collect()), again)
    }

    /// Two items may be parsed as one if their keys are equal.
    fn keys(&self, way: &Way<'_>) -> Vec<(String, bool, Option<Level>, Option<usize>)> {
        let items = way.alternative.items.iter().enumerate().skip(way.matched());
        let keys = items.map(|(position, item)| {
            let mut source = match &item.expr.kind {
                ExprKind::Literal(literal) => format!("{:?}", self.names.literal(literal)),
                _ => Source(&item.expr).to_string(),
            };
            // A trial starts where its alternative does, so that alternative shares nothing. Nor does a fallback.
            if way.alternative.items[0].trial().is_some()
                || way.alternative.guard.fallback.is_some()
            {
                source += &format!(" {:?}", way.alternative.place.order);
            } else if item.lookahead.is_some() && item.expr.has_choice() {
                source += &Shape(item).to_string();
            }
            let loosest = way.operand_at(position).map(|(rank, _)| rank);
            (source, item.greedy.or(way.greedy()).is_some(), way.level, loosest)
        });
        keys.collect()
    }

    fn branches(
        &mut self,
        row: RuleId,
        ways: &[Way<'_>],
        tree: &[factor::Branch],
        again: Option<RuleId>,
    ) -> Choice {
        let branches = tree.iter().map(|branch| self.branch(row, ways, branch, again)).collect();
        Choice { row, branches }
    }

    fn use_of(&self, ast::Item { binding, views, .. }: &ast::Item) -> Use {
        let named = binding.as_ref().filter(|_| self.syntax.options.ast.is_some());
        Use {
            binding: binding.clone().filter(|binding| !binding.is_for_view),
            name: named.map(|binding| binding.name.text.trim_start_matches(HIDDEN).to_owned()),
            views: views.clone(),
        }
    }

    /// The `#[lookahead]` on one of the alternatives that go through `tree`.
    fn branch_lookahead(&mut self, ways: &[Way<'_>], tree: &factor::Branch) -> Option<Lookahead> {
        match &tree.rests[..] {
            [] => self.lookahead(ways[tree.alternative].alternative.items.first()?),
            rests => rests.iter().find_map(|rest| self.branch_lookahead(ways, rest)),
        }
    }

    fn branch(
        &mut self,
        row: RuleId,
        ways: &[Way<'_>],
        tree: &factor::Branch,
        again: Option<RuleId>,
    ) -> Branch {
        let way = &ways[tree.alternative];
        let Alternative { items: source, action, place, operator, guard, .. } = way.alternative;
        let positions = tree.items.start + way.matched()..tree.items.end + way.matched();
        let items = positions.clone().map(|position| {
            let item = &source[position];
            match way.operand_at(position) {
                Some((rank, operands)) => {
                    Item::unplaced(operands.into(), ItemKind::Operand(rank), item.expr.place)
                }
                None => self.marked_item(item),
            }
        });
        let mut items: Vec<_> = items.collect();
        let mut symbols: Vec<_> = items.iter().map(Item::written).collect();

        let end = if tree.rests.is_empty() {
            let uses = source.iter().map(|item| self.use_of(item)).collect();
            let prefix = operator.is_some_and(|operator| operator.fixity == Fixity::Prefix);
            End::Finish(Finish { uses, action: action.clone(), prefix, place: *place })
        } else {
            let name = format!("after {}", Shape(&source[..positions.end]));
            let rest = self.helper(name, OriginKind::Rest, *place, None);
            symbols.push(Written::helper(rest, *place));
            End::Rest(self.branches(rest, ways, &tree.rests, None))
        };
        symbols.extend(again.map(|again| Written::helper(again, *place)));
        let production = self.bnf.production(row, &symbols, *place, &Shape(source.as_slice()));
        for (index, item) in items.iter_mut().enumerate() {
            item.position = (production, index);
        }
        let (lookahead, condition) =
            (self.branch_lookahead(ways, tree), self.switches(&guard.conditions));
        let greedy = way.greedy().filter(|_| again.is_some());
        self.let_keywords_win(greedy, ast::first_taker(&source[way.matched()..]));
        let origin = &mut self.bnf.production_origins[production.index()];
        (origin.lookahead, origin.greedy) = (lookahead, greedy);
        if tree.rests.is_empty() {
            (origin.condition, origin.fallback) = (condition, guard.fallback);
        }
        Branch { production, level: way.level.filter(|_| again.is_some()), items, end }
    }
}

impl<'ast> Way<'ast> {
    fn plain(alternative: &'ast Alternative) -> Self {
        Self { alternative, level: None, operand: None }
    }

    /// How many items are already matched when this way is chosen: 1 for an operator's left
    /// operand.
    fn matched(&self) -> usize {
        usize::from(self.level.is_some())
    }

    /// For an operator: its `#[greedy]`, which is read as that of its left operand.
    fn greedy(&self) -> Option<Place> {
        self.level.and_then(|_| self.alternative.items[0].greedy)
    }

    fn operand_at(&self, position: usize) -> Option<(usize, RuleId)> {
        self.operand.filter(|_| position + 1 == self.alternative.items.len())
    }
}

/// How many times the alternatives part on the longest path through `tree`.
fn depth(tree: &[factor::Branch]) -> usize {
    let (mut pending, mut deepest) = (vec![(tree, 0)], 0);
    while let Some((branches, depth)) = pending.pop() {
        for branch in branches {
            deepest = deepest.max(depth);
            pending.push((&branch.rests, depth + 1));
        }
    }
    deepest
}
