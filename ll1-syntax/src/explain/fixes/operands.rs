//! The fix for an operand inside an operator whose end nothing marks, as in `e "between" e "and" e`.
//!
//! Such an operand is a whole expression. It becomes a call of a new rule, which has only what binds tighter.

use ll1_core::TokenSet;

use super::Proposal;
use super::sequences::{Sets, bare};
use crate::ast::print::Shape;
use crate::ast::{Alternative, Expr, ExprKind, Item, Rule};
use crate::messages::fixes::{FixKind, Rewrite, Split};
use crate::program::{Origin, OriginKind};

/// Splits the rule of `row`, which has the conflict and is the loop of operators or a part of one operator.
/// `is_partial` says that some of the conflict is known to stay.
pub(super) fn tighter(sets: &Sets<'_>, row: &Origin, is_partial: bool) -> Option<Proposal> {
    let (index, source) = sets.rule_at(row.place);
    let (mut operand, call) = sets.new_rule(&source, "operand")?;
    let mut operators = TokenSet::new();
    for alternative in source.alternatives.iter().filter(|each| each.has_left_operand()) {
        operators.union_with(&sets.start(&alternative.items[1..]).tokens);
    }
    let tightening = Tightening { sets, rule: &source, call: &call.expr, operators };
    let stripped =
        |each: &Alternative| Alternative { items: bare(&each.items), action: None, ..each.clone() };
    let mut all: Vec<_> = source.alternatives.iter().map(stripped).collect();
    let (mut changed, mut cut) = (Vec::new(), None);
    for alternative in all.iter_mut().filter(|each| each.has_left_operand()) {
        // The last operand has its level already.
        let has_last = source.is_own_call(&alternative.items.last()?.expr);
        let end = alternative.items.len() - usize::from(has_last);
        if tightening.sequence(&mut alternative.items[1..end], !has_last) {
            cut = cut.max(alternative.operator?.level);
            changed.push(alternative.clone());
        }
    }
    let is_loop = row.kind == OriginKind::Operators;
    if !changed.iter().any(|each| is_loop || each.place.contains(row.place)) {
        return None;
    }

    let mut rule = Rule { alternatives: Vec::new(), ..source.clone() };
    for mut alternative in all {
        if alternative.operator.is_some_and(|operator| operator.level <= cut) {
            rule.alternatives.push(alternative);
            continue;
        }
        if alternative.operator.is_some() {
            for at in [0, alternative.items.len() - 1] {
                if source.is_own_call(&alternative.items[at].expr) {
                    alternative.items[at].expr = call.expr.clone();
                }
            }
        }
        operand.alternatives.push(alternative);
    }
    rule.alternatives.push(Alternative::of(vec![call], row.place));
    let text = Shape(rule.alternatives.as_slice()).to_string();
    let kind = FixKind::TighterOperand {
        rewrite: Rewrite {
            text: format!("{} = {text}", rule.name.text),
            replaced: source.alternatives.iter().map(|each| each.place).collect(),
            ..Rewrite::default()
        },
        rule: format!("rule {} = {};", operand.name.text, Shape(operand.alternatives.as_slice())),
        split: Split {
            changed: changed.iter().map(|each| Shape(each).to_string()).collect(),
            old: rule.name.text.clone(),
            new: operand.name.text.clone(),
            level: cut,
        },
        is_partial,
    };
    (!operand.alternatives.is_empty())
        .then(|| Proposal { kind, rules: vec![(index, rule), (sets.syntax.rules.len(), operand)] })
}

struct Tightening<'run> {
    sets: &'run Sets<'run>,
    rule: &'run Rule,
    /// A call of the new rule.
    call: &'run Expr,
    /// The tokens that start an operator.
    operators: TokenSet,
}

impl Tightening<'_> {
    /// Replaces each call of the rule that an operator's token can follow, and says whether there was one.
    /// `is_open` is whether one can follow `items`.
    fn sequence(&self, items: &mut [Item], mut is_open: bool) -> bool {
        let mut has_changed = false;
        for item in items.iter_mut().rev() {
            let start = self.sets.start_of(&item.expr);
            has_changed |= self.expr(&mut item.expr, is_open);
            is_open =
                is_open && start.nullable || !start.tokens.intersection(&self.operators).is_empty();
        }
        has_changed
    }

    fn expr(&self, expr: &mut Expr, is_open: bool) -> bool {
        if is_open && self.rule.is_own_call(expr) {
            *expr = self.call.clone();
            return true;
        }
        match &mut expr.kind {
            ExprKind::Group(choice) => choice
                .iter_mut()
                .fold(false, |any, each| self.sequence(&mut each.items, is_open) | any),
            ExprKind::Repeat(repeat) => self.expr(&mut repeat.item, is_open),
            _ => false,
        }
    }
}
