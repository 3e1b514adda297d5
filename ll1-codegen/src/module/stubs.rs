//! For a grammar with errors: stubs that keep the user's Rust in front of rustc.
//!
//! Without them, rustc would warn that the imports which only the grammar uses are unused.

use std::collections::HashSet;

use ll1_syntax::Checked;
use ll1_syntax::ast::{ExprKind, Extension, Grammar, Rule};
use proc_macro2::{Ident, TokenStream};

use super::diagnostics;
use crate::signature::{Input, Signature};
use crate::user_code::{self, Action};

/// The type `__Unknown`, and a function that mentions all of the user's Rust. Every binding there
/// has this type, so no action has a type error.
pub fn expand(checked: &Checked, signature: &Signature) -> Option<TokenStream> {
    let unknown = diagnostics::unknown_type(checked)?;
    let syntax = &checked.syntax;
    let values = scanners(syntax);
    let arms = syntax.external.iter().flat_map(|external| &external.tokens).map(|token| {
        let pattern = user_code::relocate(&token.pattern);
        let (value_type, value) = token.value.clone().unzip();
        let value_type = user_code::value_type(value_type.as_ref());
        let value = value.as_ref().map(user_code::relocate);
        quote_mixed!(#pattern => { let _: #value_type; #value; })
    });
    let rules = syntax.rules.iter().filter(|rule| !rule.broken).map(mention);
    let (Input::Text(input) | Input::Tokens(input)) = &signature.input;
    let Signature { generics, parameters, .. } = signature;
    let (generics, where_clause) = generics.split();
    Some(quote_mixed! {
        pub(super) type __Unknown = #unknown;

        fn __unchecked<#generics>(_: &#input, #parameters) #where_clause {
            let unknown: __Unknown = __ll1::never();
            let span = unknown;
            #(let _ = #values;)*
            match unknown { #(#arms)* _ => {} }
            #(#rules;)*
        }
    })
}

/// A block that mentions the type and the actions of `rule`.
fn mention(rule: &Rule) -> TokenStream {
    let mut alternatives: Vec<_> = rule.alternatives.iter().collect();
    rule.walk(&mut |expr| {
        if let ExprKind::Group(inner) = &expr.kind {
            alternatives.extend(inner);
        }
    });
    let items = alternatives.iter().flat_map(|alternative| &alternative.items);
    let bindings = items.filter_map(|item| Some(&item.binding.as_ref()?.name.ident));
    let actions = alternatives.iter().filter_map(|alternative| alternative.action.as_ref());
    let actions = actions.chain(rule.recover.as_ref().map(|(_, value)| value));
    let blocks = actions.map(|action| Action::new(action).block);

    let type_names = type_names(rule);
    let value_type = user_code::value_type(rule.value_type.as_ref());
    let lints = &rule.attributes.lints;
    quote_mixed! { #lints {
        #(type #type_names = __Unknown;)*
        let _: #value_type;
        #(let mut #bindings = unknown;)*
        #(let _ = || -> __Unknown { #blocks };)*
    }}
}

/// The paths after `then`.
pub fn scanners(syntax: &Grammar) -> Vec<TokenStream> {
    let scanners = syntax.patterns.iter().filter_map(|pattern| match &pattern.extension {
        Some(Extension::Then(path)) => Some(path),
        _ => None,
    });
    scanners.map(user_code::relocate).collect()
}

/// The distinct names that `rule` gives to the types of its parameters.
pub fn type_names(rule: &Rule) -> Vec<&Ident> {
    let mut seen = HashSet::new();
    let names = rule.parameters.iter().filter_map(|parameter| parameter.type_name.as_ref());
    names.filter(|name| seen.insert(&name.text)).map(|name| &name.ident).collect()
}
