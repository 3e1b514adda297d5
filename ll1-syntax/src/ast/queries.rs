//! Questions about the syntax tree that several stages ask.

use proc_macro2::TokenStream;

use super::{Alternative, Expr, ExprKind, Grammar, Item, Rule};
use crate::diagnostic::Place;
use crate::rust::variables::action_mentions;

impl Grammar {
    /// Whether lexing depends on which tokens the parser expects, or the parser on the skipped text.
    pub fn is_contextual(&self) -> bool {
        self.contextual_places().next().is_some() || !self.newlines.is_empty()
    }

    /// Each `#[contextual]`, `#[no_skip]` and `indent`.
    pub(crate) fn contextual_places(&self) -> impl Iterator<Item = Place> {
        let tokens = self.patterns.iter().filter_map(|pattern| pattern.contextual);
        let literals = self.literals.iter().filter_map(|literal| literal.contextual);
        let rules = self.rules.iter().filter_map(|rule| rule.no_skip);
        tokens.chain(literals).chain(rules).chain(self.indent.as_ref().map(|indent| indent.place))
    }

    /// The lint attributes of the rule around `place`, unless that rule or the module allows unused items.
    pub(crate) fn lints_unless_allowed(&self, place: Place) -> Option<&TokenStream> {
        let attributes = &self.rules[self.rule_at(place)].attributes;
        (!self.allows_unused() && !attributes.allows_unused).then_some(&attributes.lints)
    }

    /// Whether the `mod` line allows unused items.
    pub(crate) fn allows_unused(&self) -> bool {
        self.module.as_ref().is_some_and(|module| module.attributes.allows_unused)
    }
}

impl Rule {
    /// Whether one of its alternatives has `#[left]`, `#[right]`, `#[nonassoc]` or `#[prefix]`.
    pub(crate) fn has_operators(&self) -> bool {
        self.alternatives.iter().any(|each| each.operator.is_some())
    }

    /// Whether it changes or tests a flag, or has a `#[fallback]`.
    pub(crate) fn has_guards(&self) -> bool {
        self.all_alternatives().any(|each| !each.guard.is_empty())
            || self.exprs().any(|expr| !expr.changes.is_empty())
    }

    /// Its expressions, in source order, outer before inner.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let mut exprs = Vec::new();
        self.walk(&mut |expr| exprs.push(expr));
        exprs.into_iter()
    }

    /// Its own alternatives, then those of each group in it.
    pub(crate) fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().chain(self.exprs().flat_map(Expr::alternatives))
    }
    /// Whether `expr` calls this very rule, with its own parameters as the arguments.
    pub(crate) fn is_own_call(&self, expr: &Expr) -> bool {
        let ExprKind::Name(name, arguments) = &expr.kind else { return false };
        let is_parameter = |(index, argument): (usize, &Expr)| matches!(&argument.kind, ExprKind::Name(name, _) if self.parameter(name) == Some(index));
        name.text == self.name.text
            && expr.changes.is_empty()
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

    /// Whether it is only its expression.
    pub(crate) fn is_bare(&self) -> bool {
        !self.has_attribute() && self.binding.is_none() && self.views.is_empty()
    }

    /// Whether it has `#[greedy]` or `#[lookahead]`.
    pub(crate) fn has_attribute(&self) -> bool {
        self.greedy.is_some() || self.lookahead.is_some()
    }
}

/// The first of `items` that is no assertion.
pub(crate) fn first_taker(items: &[Item]) -> Option<&Expr> {
    items.iter().map(|item| &item.expr).find(|expr| !matches!(expr.kind, ExprKind::Assertion(_)))
}

impl Expr {
    /// This expression and every one inside it, in source order.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = &Self> {
        let mut exprs = Vec::new();
        self.walk(&mut |expr| exprs.push(expr));
        exprs.into_iter()
    }

    /// The alternatives of a group. Any other expression has none.
    pub(crate) fn alternatives(&self) -> &[Alternative] {
        if let ExprKind::Group(alternatives) = &self.kind { alternatives } else { &[] }
    }

    /// Whether it is a group or has a suffix, so that the parser may have a choice to make in it.
    pub(crate) fn has_choice(&self) -> bool {
        matches!(self.kind, ExprKind::Group(_) | ExprKind::Repeat(_))
    }
    /// Adds the places of the literals and the names that it is written to start with, but for those in assertions.
    pub(crate) fn leaders(&self, places: &mut Vec<Place>) {
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Name(..) => places.push(self.place),
            ExprKind::Assertion(_) | ExprKind::Boundary(_) => {}
            ExprKind::Group(alternatives) => {
                for first in alternatives.iter().filter_map(|each| first_taker(&each.items)) {
                    first.leaders(places);
                }
            }
            ExprKind::Repeat(repeat) => {
                repeat.item.leaders(places);
                if let Some(separator) = &repeat.separator {
                    separator.leaders(places);
                }
            }
        }
    }

    /// Whether an action within it may use the variable `name`.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        self.exprs().flat_map(Self::alternatives).any(|each| action_mentions(&each.action, name))
    }
}
