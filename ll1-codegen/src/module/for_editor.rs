//! What the macro gives rust-analyzer beyond what it gives rustc.
//!
//! For a grammar with errors, rustc must print only those errors, and it should never compile code
//! that does nothing. An editor needs such code, to resolve names and to infer the types of
//! bindings.

mod actions;
mod names;

use std::collections::HashMap;

use ll1_syntax::Checked;
use ll1_syntax::ast::{Alternative, Name, Rule, TokenKey};
use ll1_syntax::program::Token;
use proc_macro2::TokenStream;

use crate::module::enums::nameable_rules;
use crate::signature::Signature;

/// Items for `__entries`. They take the place of those of [`crate::module::stubs`].
pub fn expand(checked: &Checked, signature: &Signature) -> TokenStream {
    let declarations = Declarations::new(checked);
    let mut items = names::expand(checked, &declarations);
    if checked.has_errors() {
        items.extend(actions::expand(checked, signature, &declarations));
    }
    items
}

/// What a name in a rule stands for.
#[derive(Clone, Copy)]
enum Declaration<'grammar> {
    Parameter,
    Token(&'grammar Token),
    Rule(&'grammar Rule),
}

struct Declarations<'grammar>(HashMap<&'grammar str, Declaration<'grammar>>);

impl<'grammar> Declarations<'grammar> {
    fn new(checked: &'grammar Checked) -> Self {
        let mut declared = HashMap::new();
        for rule in nameable_rules(&checked.syntax) {
            declared.insert(rule.name.text.as_str(), Declaration::Rule(rule));
        }
        for token in &checked.program.tokens {
            if let TokenKey::Name(name) = &token.key {
                declared.insert(&name.text, Declaration::Token(token));
            }
        }
        Self(declared)
    }

    fn get(&self, name: &Name, inside: &Rule) -> Option<Declaration<'grammar>> {
        let parameter = inside.parameter(name).map(|_| Declaration::Parameter);
        parameter.or(self.0.get(name.text.as_str()).copied())
    }
}

/// The alternatives of `rule`, as far as they could be read.
fn alternatives(rule: &Rule) -> &[Alternative] {
    rule.salvaged.as_ref().unwrap_or(&rule.alternatives)
}
