//! The names of the generated functions, which show in backtraces and profiles.
//!
//! Each starts with `__`, so that none hides a function of the user's from the actions.

use ll1_syntax::Checked;
use ll1_syntax::ast;
use ll1_syntax::program::Branch;
use proc_macro2::{Ident, Span};

use super::Emitter;
use crate::kinds::Namespace;

pub(super) struct Names {
    namespace: Namespace,
    /// The function of each rule of the program.
    rules: Vec<Ident>,
}

impl Names {
    pub fn new(Checked { syntax, program, .. }: &Checked) -> Self {
        let mut namespace = Namespace::default();
        let rules = program.rules.iter().map(|rule| {
            namespace.fresh(&format!("__rule_{}", syntax.rules[rule.declaration].name.text))
        });
        Self { rules: rules.collect(), namespace }
    }
}

/// The function that the entry functions of a `pub` rule call.
pub(super) fn entry_name(declaration: &ast::Rule) -> Ident {
    Ident::new(&format!("__entry_{}", declaration.name.text), Span::mixed_site())
}

impl Emitter<'_> {
    pub(super) fn function_name(&self, rule: usize) -> Ident {
        self.names.rules[rule].clone()
    }

    /// A name for a branch of the current rule, by the number of its alternative in the source.
    pub(super) fn branch_name(&mut self, branch: &Branch) -> Ident {
        let place = branch.finishes()[0].place;
        let number = 1 + self.declaration(self.rule).alternative_index(place);
        self.names.namespace.fresh(&format!("{}_alternative_{number}", self.names.rules[self.rule]))
    }

    /// A name for the loop of tail-recursive rules whose first member is `first`.
    pub(super) fn loop_name(&mut self, first: usize) -> Ident {
        self.names.namespace.fresh(&format!("{}_loop", self.names.rules[first]))
    }
}
