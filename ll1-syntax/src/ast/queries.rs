//! Questions about the syntax tree that several stages ask.

use super::{Expr, ExprKind, Grammar, Rule};
use crate::rust::variables::action_mentions;

impl Grammar {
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

impl Expr {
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
