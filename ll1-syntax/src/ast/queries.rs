//! Questions about the syntax tree that several stages ask.

use super::{Expr, ExprKind, Grammar, Item, Rule};
use crate::diagnostic::Place;
use crate::rust::variables::action_mentions;

impl Grammar {
    /// Whether lexing depends on which tokens the parser expects.
    pub fn is_contextual(&self) -> bool {
        self.contextual_places().next().is_some()
    }

    /// Each `#[contextual]`, `#[no_skip]` and `indent`.
    pub(crate) fn contextual_places(&self) -> impl Iterator<Item = Place> {
        let tokens = self.patterns.iter().filter_map(|pattern| pattern.contextual);
        let literals = self.literals.iter().filter_map(|literal| literal.contextual);
        let rules = self.rules.iter().filter_map(|rule| rule.no_skip);
        tokens.chain(literals).chain(rules).chain(self.indent.as_ref().map(|indent| indent.place))
    }

    /// Whether the `mod` line allows unused items.
    pub(crate) fn allows_unused(&self) -> bool {
        self.module.as_ref().is_some_and(|module| module.attributes.allows_unused)
    }
}

impl Rule {
    /// Whether `expr` calls this very rule, with its own parameters as the arguments.
    pub(crate) fn is_own_call(&self, expr: &Expr) -> bool {
        let ExprKind::Name(name, arguments) = &expr.kind else { return false };
        let is_parameter = |(index, argument): (usize, &Expr)| matches!(&argument.kind, ExprKind::Name(name, _) if self.parameter(name) == Some(index));
        name.text == self.name.text
            && self.parameter(name).is_none()
            && arguments.len() == self.parameters.len()
            && arguments.iter().enumerate().all(is_parameter)
    }
}

impl Item {
    /// The items of its `#[lookahead(…)]`, as a group.
    pub fn trial(&self) -> Option<&Expr> {
        self.lookahead.as_ref()?.trial.as_ref()
    }

    /// Calls `visit` on every expression of its trial and its own, in source order.
    pub fn walk<'ast>(&'ast self, visit: &mut dyn FnMut(&'ast Expr)) {
        if let Some(trial) = self.trial() {
            trial.walk(visit);
        }
        self.expr.walk(visit);
    }

    /// Whether it has `#[greedy]` or `#[lookahead]`.
    pub(crate) fn has_attribute(&self) -> bool {
        self.greedy.is_some() || self.lookahead.is_some()
    }
}

impl Expr {
    /// Adds the places of its leading literals, without looking into the rules that it calls.
    pub(crate) fn leading_literals(&self, places: &mut Vec<Place>) {
        match &self.kind {
            ExprKind::Literal(_) => places.push(self.place),
            ExprKind::Name(..) => {}
            ExprKind::Group(alternatives) => {
                for first in alternatives.iter().filter_map(|each| each.items.first()) {
                    first.expr.leading_literals(places);
                }
            }
            ExprKind::Repeat(repeat) => {
                repeat.item.leading_literals(places);
                if let Some(separator) = &repeat.separator {
                    separator.leading_literals(places);
                }
            }
        }
    }

    /// Whether an action within it may use the variable `name`.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let mut found = false;
        self.walk(&mut |expr| {
            if let ExprKind::Group(alternatives) = &expr.kind {
                found |= alternatives.iter().any(|each| action_mentions(&each.action, name));
            }
        });
        found
    }
}
