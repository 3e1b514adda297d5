//! Finds the syntax node at a [`Place`].

use super::{Alternative, Expr, ExprKind, Grammar, Rule};
use crate::diagnostic::Place;

impl Grammar {
    /// The index of the rule in which `place` stands.
    pub(crate) fn rule_at(&self, place: Place) -> usize {
        let started = self.rules.partition_point(|rule| rule.name.place.order.0 <= place.order.0);
        started.saturating_sub(1)
    }

    /// The outermost alternative that holds `place`.
    pub(crate) fn alternative_at(&self, place: Place) -> Option<&Alternative> {
        let rule = self.rules.get(self.rule_at(place))?;
        let alternative = rule.alternatives.get(rule.alternative_index(place));
        alternative.filter(|alternative| alternative.place.contains(place))
    }

    /// The expression that covers just `place`.
    pub(crate) fn expr_at(&self, place: Place) -> Option<&Expr> {
        let items = &self.alternative_at(place)?.items;
        let passed = items.partition_point(|item| item.expr.place.order.1 < place.order.0);
        let item = items.get(passed)?;
        let outer = item.trial().filter(|trial| trial.place.contains(place)).unwrap_or(&item.expr);
        outer.exprs().filter(|expr| expr.place == place).last()
    }
}

/// A part of a rule that can be replaced.
pub(crate) enum Part<'ast> {
    /// The alternatives of the rule or of a group.
    Choice(&'ast mut Vec<Alternative>),
    Expr(&'ast mut Expr),
}

type Editor<'run, T> = dyn FnMut(Part<'_>) -> Option<T> + 'run;

impl Rule {
    /// The index of the first alternative that does not end before `place`.
    pub fn alternative_index(&self, place: Place) -> usize {
        self.alternatives.partition_point(|each| each.place.order.1 < place.order.0)
    }

    /// Offers `editor` each part, outer before inner, until it returns something.
    pub(crate) fn edit<T>(&mut self, editor: &mut Editor<'_, T>) -> Option<T> {
        edit_choice(&mut self.alternatives, editor)
    }
}

fn edit_choice<T>(alternatives: &mut Vec<Alternative>, editor: &mut Editor<'_, T>) -> Option<T> {
    editor(Part::Choice(alternatives)).or_else(|| {
        let mut items = alternatives.iter_mut().flat_map(|alternative| &mut alternative.items);
        items.find_map(|item| edit_expr(&mut item.expr, editor))
    })
}

fn edit_expr<T>(expr: &mut Expr, editor: &mut Editor<'_, T>) -> Option<T> {
    editor(Part::Expr(expr)).or_else(|| match &mut expr.kind {
        ExprKind::Literal(_) | ExprKind::Assertion(_) | ExprKind::Boundary(_) => None,
        ExprKind::Name(_, arguments) => {
            arguments.iter_mut().find_map(|argument| edit_expr(argument, editor))
        }
        ExprKind::Group(alternatives) => edit_choice(alternatives, editor),
        ExprKind::Repeat(repeat) => edit_expr(&mut repeat.item, editor)
            .or_else(|| edit_expr(repeat.separator.as_mut()?, editor)),
    })
}
