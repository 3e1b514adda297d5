//! Fixes that add an attribute and leave the rest of the rule as it is.

use std::collections::HashSet;

use ll1_core::RuleId;
use ll1_core::lean::{LeanIterator, LeanSlice};

use super::Proposal;
use super::sequences::Sets;
use crate::ast::locate::Part;
use crate::ast::print::{Shape, shortened};
use crate::ast::{Alternative, Expr, ExprKind, Fixity, Item, Operator, Rule};
use crate::diagnostic::Place;
use crate::explain::Cause;
use crate::messages::fixes::{FixKind, Marked};
use crate::program::OriginKind;

/// How many characters of the marked item or alternative are shown.
const TEXT_LENGTH: usize = 100;

pub(super) fn left_factor(sets: &Sets<'_>, places: &[Place]) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(places[0]);
    let had_it = std::mem::replace(&mut rule.left_factor, true);
    (!had_it).then(|| Proposal { kind: FixKind::LeftFactor, rules: vec![(index, rule)] })
}

/// `#[greedy]` on each part that has one of the conflicts.
pub(super) fn greedy(sets: &Sets<'_>, cause: &Cause<'_>) -> Option<Proposal> {
    let mut rules: Vec<(usize, Rule)> = Vec::new();
    let (mut marked, mut seen) = (Vec::new(), HashSet::new());
    let origins = cause.conflicts.iter().map(|each| &sets.program.origins[each.rule.index()]);
    for origin in origins.filter(|origin| seen.insert(origin.place)) {
        let (place, index) = (origin.place, sets.syntax.rule_at(origin.place));
        let at = rules.partition_point(|(other, _)| *other < index);
        if rules.get(at).is_none_or(|(other, _)| *other != index) {
            rules.insert(at, sets.rule_at(place));
        }
        let rule = &mut rules[at].1;
        let item = match origin.kind {
            OriginKind::Operators | OriginKind::Operand | OriginKind::Fork => return None,
            OriginKind::Rule if rule.alternatives.iter().any(|each| each.operator.is_some()) => {
                return None;
            }
            OriginKind::Rule => {
                let group = ExprKind::Group(std::mem::take(&mut rule.alternatives));
                let item = Item { greedy: Some(place), ..Expr { kind: group, place }.into() };
                rule.alternatives.push(Alternative::of(vec![item.clone()], place));
                item
            }
            _ => rule.edit(&mut |part| mark_greedy(part, place))?,
        };
        let text = shortened(Shape(&item), TEXT_LENGTH);
        marked.push(Marked { rule: rule.name.text.clone(), text });
    }
    Some(Proposal { kind: FixKind::Greedy(marked), rules })
}

fn mark_greedy(part: Part<'_>, place: Place) -> Option<Item> {
    match part {
        Part::Choice(choice) => {
            let mut items = choice.iter_mut().flat_map(|alternative| &mut alternative.items);
            let item = items.find(|item| item.expr.place == place)?;
            item.greedy = Some(place);
            Some(item.clone())
        }
        // An argument, or a part of a list, takes an attribute only inside a group.
        Part::Expr(expr) if expr.place == place => {
            let item = Item { greedy: Some(place), ..expr.clone().into() };
            expr.kind = ExprKind::Group(vec![Alternative::of(vec![item], place)]);
            Some(expr.clone().into())
        }
        Part::Expr(_) => None,
    }
}

/// `#[prefix]` on each alternative that ends in its own rule. `row` is that rule's operator loop.
pub(super) fn prefix(sets: &Sets<'_>, row: RuleId) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(sets.program.origins[row.index()].place);
    let marked = mark_prefixes(&mut rule);
    let texts = marked.map_vec(|&at| shown(&rule.alternatives[at]));
    let kind = FixKind::Prefix { levels: levels(&rule).next().is_some(), alternatives: texts };
    (!marked.is_empty()).then(|| Proposal { kind, rules: vec![(index, rule)] })
}

/// Returns the positions of the alternatives that it marked.
///
/// Assumes that `"-" e` binds tighter than every operator, and `"if" e "then" e` looser.
pub(super) fn mark_prefixes(rule: &mut Rule) -> Vec<usize> {
    let loosest = levels(rule).min().map(|level| level.saturating_sub(1));
    let tightest = levels(rule).max().map(|level| level.saturating_add(1));
    let is_prefix = |&at: &usize| {
        let Alternative { operator, items, .. } = &rule.alternatives[at];
        matches!(&items[..], [first, .., last]
            if operator.is_none() && !rule.is_own_call(&first.expr) && rule.is_own_call(&last.expr))
    };
    let marked = (0..rule.alternatives.len()).filter(is_prefix).collect_vec();
    for &at in &marked {
        let alternative = &mut rule.alternatives[at];
        let level = if alternative.items.len() == 2 { tightest } else { loosest };
        alternative.operator =
            Some(Operator { fixity: Fixity::Prefix, level, place: alternative.place });
    }
    marked
}

pub(super) fn levels(rule: &Rule) -> impl Iterator<Item = u32> {
    rule.alternatives.iter().filter_map(|alternative| alternative.operator?.level)
}

pub(super) fn shown(alternative: &Alternative) -> String {
    shortened(Shape(alternative), TEXT_LENGTH)
}
