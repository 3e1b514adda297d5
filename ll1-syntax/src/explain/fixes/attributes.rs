//! Fixes that add an attribute and leave the rest of the rule as it is.

use std::collections::{BTreeMap, HashSet};

use ll1_core::{ConflictKind, RuleId};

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

/// Attributes that are being put on the parts of some rules.
pub(super) struct Marks<'run> {
    pub sets: &'run Sets<'run>,
    /// The changed rules, by index.
    rules: BTreeMap<usize, Rule>,
    marked: Vec<Marked>,
    /// The instances of a rule have their parts at the same places, and get one attribute.
    seen: HashSet<Place>,
}

impl<'run> Marks<'run> {
    pub fn new(sets: &'run Sets<'run>) -> Self {
        Self { sets, rules: BTreeMap::new(), marked: Vec::new(), seen: Default::default() }
    }

    pub fn on_item(&mut self, place: Place, put: &dyn Fn(&mut Item)) -> Option<()> {
        self.edit(place, &mut |part| {
            let mark = |item: &mut Item| {
                put(item);
                Shape(&*item).to_string()
            };
            match part {
                Part::Choice(choice) => {
                    let mut items =
                        choice.iter_mut().flat_map(|alternative| &mut alternative.items);
                    items.find(|item| item.expr.place == place).map(mark)
                }
                // An argument, or a part of a list, takes an attribute only inside a group.
                Part::Expr(expr) if expr.place == place => {
                    let mut item = expr.clone().into();
                    let text = format!("({})", mark(&mut item));
                    expr.kind = ExprKind::Group(vec![Alternative::of(vec![item], place)]);
                    Some(text)
                }
                Part::Expr(_) => None,
            }
        })
    }

    /// Marks the alternative at `place`, by putting the attribute on its first item.
    pub fn on_alternative(&mut self, place: Place, put: &dyn Fn(&mut Item)) -> Option<()> {
        self.change_alternative(place, &|alternative| alternative.items.first_mut().map(put))
    }

    /// Runs `change` on the alternative at `place`, which may stand in a group.
    pub fn change_alternative(
        &mut self,
        place: Place,
        change: &dyn Fn(&mut Alternative) -> Option<()>,
    ) -> Option<()> {
        self.edit(place, &mut |part| {
            let Part::Choice(choice) = part else { return None };
            let alternative = choice.iter_mut().find(|each| each.place == place)?;
            change(alternative)?;
            Some(Shape(&*alternative).to_string())
        })
    }

    /// Runs `editor` on the rule around `place`, once for each place. It returns the text of the part that it has marked.
    fn edit(
        &mut self,
        place: Place,
        editor: &mut dyn FnMut(Part<'_>) -> Option<String>,
    ) -> Option<()> {
        if self.seen.insert(place) {
            let index = self.sets.syntax.rule_at(place);
            let rule =
                self.rules.entry(index).or_insert_with(|| self.sets.syntax.rules[index].clone());
            let text = rule.edit(editor)?;
            // What is cut must come after the attributes, which have to be copied.
            let attributes = text.rfind(")] ").unwrap_or(0);
            let text = shortened(text, attributes + TEXT_LENGTH);
            self.marked.push(Marked { rule: rule.name.text.clone(), text });
        }
        Some(())
    }

    pub fn proposal(self, kind: impl FnOnce(Vec<Marked>) -> FixKind) -> Option<Proposal> {
        let rules = self.rules.into_iter().collect();
        (!self.marked.is_empty()).then(|| Proposal { kind: kind(self.marked), rules })
    }
}

/// `#[greedy]` on each part that has one of the conflicts.
pub(super) fn greedy(sets: &Sets<'_>, cause: &Cause<'_>) -> Option<Proposal> {
    let mut marks = Marks::new(sets);
    let has_operators = |place| sets.syntax.rules[sets.syntax.rule_at(place)].has_operators();
    for conflict in &cause.conflicts {
        let origin = sets.program.origin(conflict.rule);
        let place = origin.place;
        match origin.kind {
            OriginKind::Operators if conflict.kind == ConflictKind::FirstFollow => {
                let operator = sets.program.production_origin(conflict.productions[0]).place;
                marks.on_alternative(operator, &|item| item.greedy = Some(operator))?
            }
            OriginKind::Operators | OriginKind::Operand | OriginKind::Rest => return None,
            OriginKind::Rule if has_operators(place) => return None,
            OriginKind::Rule => marks.edit(place, &mut |part| {
                let Part::Choice(choice) = part else { return None };
                let group = ExprKind::Group(std::mem::take(choice));
                let item = Item { greedy: Some(place), ..Expr::new(group, place).into() };
                choice.push(Alternative::of(vec![item], place));
                Some(Shape(choice.as_slice()).to_string())
            })?,
            _ => marks.on_item(place, &|item| item.greedy = Some(place))?,
        }
    }
    marks.proposal(FixKind::Greedy)
}

/// `#[greedy]` on the use of a soft keyword at `place`.
pub(super) fn greedy_keyword(sets: &Sets<'_>, place: Place) -> Option<Proposal> {
    let mut marks = Marks::new(sets);
    // The attribute cannot stand inside a suffix, and outside it covers the keyword too.
    let mut exprs = sets.syntax.alternative_at(place)?.items.iter().map(|item| &item.expr);
    let repeated = exprs.find(|expr| expr.as_repeat().is_some_and(|each| each.item.place == place));
    let target = repeated.map_or(place, |expr| expr.place);
    marks.on_item(target, &|item| item.greedy = Some(place))?;
    marks.proposal(FixKind::Greedy)
}

/// `#[prefix]` on each alternative that ends in its own rule. `row` must be that rule's operator loop.
pub(super) fn prefix(sets: &Sets<'_>, row: RuleId) -> Option<Proposal> {
    let origin = Some(sets.program.origin(row)).filter(|row| row.kind == OriginKind::Operators)?;
    let (index, mut rule) = sets.rule_at(origin.place);
    let marked = mark_prefixes(&mut rule);
    let texts: Vec<_> = marked.iter().map(|&at| shown(&rule.alternatives[at])).collect();
    let kind = FixKind::Prefix { levels: levels(&rule).next().is_some(), alternatives: texts };
    (!marked.is_empty()).then(|| Proposal { kind, rules: vec![(index, rule)] })
}

/// Puts `#[prefix]` on the alternatives that only end in their own rule, and returns their positions.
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
    let marked: Vec<_> = (0..rule.alternatives.len()).filter(is_prefix).collect();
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
