//! The constants by which generated code names tokens and sets of them.

use std::collections::HashMap;

use ll1_core::{TokenId, TokenSet};
use ll1_runtime::token::Indentation;
use ll1_syntax::program::Program;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;

use crate::user_code::item_name;

/// A longer run of consecutive tokens is written as a range pattern.
const MAX_LISTED: usize = 32;

pub fn constants(program: &Program) -> TokenStream {
    let names = program.tokens.iter().map(|token| item_name(&token.variant));
    let values = (0..program.tokens.len()).map(Literal::usize_unsuffixed);
    quote_mixed! {
        mod __kind { #(pub const #names: u16 = #values;)* }
    }
}

/// The constant for the kind of `case`, which may be the end.
pub fn kind(program: &Program, case: TokenId) -> TokenStream {
    let (kind, _) = program.on_same_line(case);
    match program.tokens.get(kind.index()).map(|token| item_name(&token.variant)) {
        Some(name) => quote_mixed!(__kind::#name),
        None if kind == program.grammar.end() => quote_mixed!(__ll1::END),
        None => Literal::usize_unsuffixed(kind.index()).into_token_stream(),
    }
}

/// A pattern for the tokens of `set`. An empty set gives no code.
pub fn pattern(program: &Program, set: &TokenSet) -> TokenStream {
    let (tokens, mut patterns) = (Vec::from_iter(set.iter()), Vec::new());
    let is_next = |token: &TokenId, next: &TokenId| {
        token.index() + 1 == next.index() && *next != program.grammar.end()
    };
    for run in tokens.chunk_by(is_next) {
        if run.len() <= MAX_LISTED {
            patterns.extend(run.iter().map(|&token| kind(program, token)));
        } else {
            let (first, last) = (kind(program, run[0]), kind(program, run[run.len() - 1]));
            patterns.push(quote_mixed!(#first..=#last));
        }
    }
    quote_mixed!(#(#patterns)|*)
}

/// `value` as an expression of the type `Option`.
pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote_mixed!(__ll1::None), |value| quote_mixed!(__ll1::Some(#value)))
}

/// A slice of pairs of kinds.
pub fn pairs(pairs: &[[u16; 2]]) -> TokenStream {
    let pairs = pairs.iter().map(|pair| quote_mixed!([#(#pair),*]));
    quote_mixed!(&[#(#pairs),*])
}

/// An `Option` of the runtime's `Indentation`.
pub fn indentation(indentation: Option<Indentation<'_>>) -> TokenStream {
    option(indentation.map(|Indentation { newline, indent, dedent, brackets }| {
        let brackets = pairs(brackets);
        quote_mixed! {
            __ll1::Indentation { newline: #newline, indent: #indent, dedent: #dedent, brackets: #brackets }
        }
    }))
}

/// A name made of the variants of `set`, such as `Comma_or_RParen`.
pub fn describe(program: &Program, set: &TokenSet) -> String {
    const LISTED: usize = 3;
    let variants = set.iter().filter_map(|token| program.tokens.get(token.index()));
    let mut words: Vec<_> =
        variants.take(LISTED).map(|token| token.variant.unraw().to_string()).collect();
    words.extend((set.len() > LISTED).then(|| format!("{}_more", set.len() - LISTED)));
    if words.is_empty() { "nothing".to_owned() } else { words.join("_or_") }
}

/// Hands out identifiers that differ from one another.
#[derive(Default)]
pub struct Namespace(HashMap<String, usize>);

impl Namespace {
    /// `name`, with a number after it if it is taken.
    pub fn fresh(&mut self, name: &str) -> Ident {
        let mut unique = name.to_owned();
        while let Some(count) = self.0.get_mut(&unique) {
            *count += 1;
            unique = format!("{unique}_{count}");
        }
        self.0.insert(unique.clone(), 1);
        // A token may be called `r#type`.
        match syn::parse_str::<Ident>(&unique) {
            Ok(_) => Ident::new(&unique, Span::mixed_site()),
            Err(_) => Ident::new_raw(&unique, Span::mixed_site()),
        }
    }
}
