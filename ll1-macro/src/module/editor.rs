//! What the macro gives rust-analyzer beyond what it gives rustc.
//!
//! rustc must print nothing but a refused grammar's own errors, and spend no time on code that does
//! nothing. An editor needs just such code, to learn what names refer to and what types bindings have.

mod actions;
mod names;

use std::collections::HashMap;
use std::sync::LazyLock;

use ll1_core::lean::LeanIterator;
use ll1_syntax::Checked;
use ll1_syntax::ast::{Alternative, Name, Rule, TokenKey};
use ll1_syntax::program::Token;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};

use crate::kinds::nameable_rules;
use crate::signature::Signature;

/// Whether the macro runs in the server that rust-analyzer keeps for macros.
///
/// `cfg(rust_analyzer)` would not do: rustc warns of it in the user's crate, and would still have to
/// parse what stands under it.
pub fn is_client() -> bool {
    static IS_CLIENT: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_CLIENT
}

/// `grammar` with `**`, `++`, `**?` and `++?` in one piece again.
///
/// rust-analyzer parts the signs that are no operator of Rust when they pass through a
/// `macro_rules!` as `tt`. With a space between them they are a mistake, which rustc still reports.
pub fn rejoin_suffixes(grammar: TokenStream) -> TokenStream {
    let mut trees = grammar.into_iter().collect_vec();
    for index in 1..trees.len() {
        if let [TokenTree::Punct(sign), TokenTree::Punct(next)] = &mut trees[index - 1..=index]
            && matches!((sign.as_char(), next.as_char()), ('*', '*' | '?') | ('+', '+' | '?'))
        {
            let span = sign.span();
            *sign = Punct::new(sign.as_char(), Spacing::Joint);
            sign.set_span(span);
        }
    }
    trees.into_iter().collect()
}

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
