//! Each name in a rule as a Rust path, which an editor can follow to the declaration.

use ll1_syntax::Checked;
use ll1_syntax::ast::{ExprKind, Rule};
use proc_macro2::TokenStream;

use super::{Declaration, Declarations, alternatives};

pub(super) fn expand(checked: &Checked, declarations: &Declarations<'_>) -> TokenStream {
    let rules = checked.syntax.rules.iter().map(|rule| paths(rule, declarations));
    quote_mixed! {
        #[allow(warnings, unused, nonstandard_style)]
        fn __names() { #({ #rules })* }
    }
}

/// A rule or a token becomes the path of its enum variant, which has its docs and the span of its
/// declaration.
fn paths(rule: &Rule, declarations: &Declarations<'_>) -> TokenStream {
    let parameters = rule.parameters.iter().map(|parameter| &parameter.name.ident);
    let mut statements = quote_mixed!(#(const #parameters: () = ();)*);
    for item in alternatives(rule).iter().flat_map(|alternative| &alternative.items) {
        item.walk(&mut |expr| {
            let ExprKind::Name(name, _) = &expr.kind else { return };
            let ident = &name.ident;
            statements.extend(declarations.get(name, rule).map(|declaration| match declaration {
                Declaration::Parameter => quote_mixed!(let _ = #ident;),
                Declaration::Token(_) => quote_mixed!(let _ = super::Token::#ident;),
                Declaration::Rule(_) => quote_mixed!(let _ = super::Rule::#ident;),
            }));
        });
    }
    statements
}
