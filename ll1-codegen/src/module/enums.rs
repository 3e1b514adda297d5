//! The `Token` and `Rule` enums.

use std::collections::HashSet;

use ll1_syntax::Checked;
use ll1_syntax::ast::{Grammar, Rule};
use ll1_syntax::program::Program;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::parse::Parser;

use crate::signature::{Input, Signature};
use crate::user_code::{docs_or, item_name, unlinted};

pub fn expand(checked: &Checked, signature: &Signature) -> TokenStream {
    let tokens = checked.program.tokens.iter().map(|token| {
        let docs = token.attributes(&checked.syntax).map(|attributes| attributes.docs.clone());
        let docs = docs_or(&docs.unwrap_or_default(), &format!("`` {} ``", token.written));
        let variant = variant_name(&token.variant);
        quote_mixed!(#docs #variant)
    });
    let rules = nameable_rules(&checked.syntax).map(|rule| {
        let docs = copied_docs(rule, &format!("The rule `{}`.", rule.name.text));
        let variant = variant_name(&rule.name.ident);
        quote_mixed!(#docs #variant)
    });
    let rule_names = nameable_rules(&checked.syntax).map(|rule| &rule.name.text);
    let [skipped, invalid] =
        ["Skipped", "Invalid"].map(|name| free_variant(&checked.program, name));
    let token_variants = checked.program.tokens.iter().map(|token| item_name(&token.variant));
    let token_names =
        checked.program.tokens.iter().map(|token| &token.variant).chain([&skipped, &invalid]);
    let token_names = token_names.map(|variant| variant.unraw().to_string());
    let rule_variants = nameable_rules(&checked.syntax).map(|rule| item_name(&rule.name.ident));
    let text = match &signature.input {
        Input::Text(text) => text.clone(),
        Input::Tokens(_) => quote_mixed!(()),
    };
    let derives = quote_mixed! {
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
    };
    quote_mixed! {
        // Links in the docs of the variants are resolved here.
        #[cfg(doc)]
        use super::*;

        /// The kinds of token.
        #derives
        pub enum Token {
            #(#tokens,)*
            /// In a tree: text that a `skip` matches, or a byte-order mark.
            #skipped,
            /// In a tree: text that is no token, or a token that is never closed.
            #invalid,
        }

        impl Token {
            /// What errors call it.
            pub fn name(self) -> &'static __ll1::str {
                match __VOCABULARY.names.get(self as usize) {
                    __ll1::Some(name) => name,
                    __ll1::None if self == Self::#skipped => "skipped text",
                    __ll1::None => "an invalid token",
                }
            }
        }

        /// The rules.
        #derives
        pub enum Rule { #(#rules,)* }

        impl Rule {
            /// Its name in the grammar.
            pub fn name(self) -> &'static __ll1::str {
                const NAMES: &[&__ll1::str] = &[#(#rule_names),*];
                NAMES[self as usize]
            }
        }

        // A derived `Debug` is a `match`, which rustc checks in time and memory quadratic in its arms.
        impl ::core::fmt::Debug for Token {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                const NAMES: &[&__ll1::str] = &[#(#token_names),*];
                f.write_str(NAMES[*self as usize])
            }
        }

        impl ::core::fmt::Debug for Rule {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.write_str(self.name())
            }
        }

        impl __ll1::Syntax for Rule {
            type Token = Token;
            type Text = #text;

            #[inline]
            fn __rule(index: __ll1::u16) -> Self {
                const RULES: &[Rule] = &[#(Rule::#rule_variants),*];
                RULES[index as __ll1::usize]
            }

            #[inline]
            fn __token(kind: __ll1::Kind) -> Token {
                const TOKENS: &[Token] = &[#(Token::#token_variants),*];
                let other = if kind == __ll1::SKIPPED { Token::#skipped } else { Token::#invalid };
                TOKENS.get(kind as __ll1::usize).copied().unwrap_or(other)
            }
        }
    }
}

/// The variant for `name`. In an editor it keeps the user's span, since otherwise the macro call
/// would count as a second declaration.
pub fn variant_name(name: &Ident) -> Ident {
    if crate::editor::is_client() { name.clone() } else { item_name(name) }
}

/// The docs of `rule` for its variant or its view, or else `fallback`.
///
/// Only the copy on an entry function is tested and linted. This one has the macro's spans, which
/// keep the lints of rustdoc away.
pub fn copied_docs(rule: &Rule, fallback: &str) -> TokenStream {
    let attributes = syn::Attribute::parse_outer.parse2(rule.attributes.docs.clone());
    let attributes = attributes.unwrap_or_default();
    let texts = attributes.iter().filter_map(|attribute| attribute.meta.require_name_value().ok());
    let texts: Vec<_> = texts.map(|text| unlinted(&text.value.to_token_stream())).collect();
    if texts.is_empty() {
        return quote_mixed!(#[doc = #fallback]);
    }
    quote_mixed! {
        #[cfg_attr(any(doctest, clippy), doc = #fallback)]
        #[cfg_attr(not(any(doctest, clippy)), #(doc = #texts),*)]
    }
}

/// `name`, with underscores after it until no token has it as its variant.
fn free_variant(program: &Program, name: &str) -> Ident {
    let mut name = name.to_owned();
    let is_taken = |name: &str| program.tokens.iter().any(|token| token.variant.unraw() == name);
    while is_taken(&name) {
        name.push('_');
    }
    format_ident!("{name}")
}

/// The rules, without those whose name has been reported as reserved or as taken.
pub fn nameable_rules(syntax: &Grammar) -> impl Iterator<Item = &Rule> {
    let mut seen = HashSet::new();
    syntax.rules.iter().filter(move |rule| !rule.name.is_reserved() && seen.insert(&rule.name.text))
}
