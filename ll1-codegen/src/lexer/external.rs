//! The patterns of an `extern` lexer.

use ll1_core::TokenId;
use ll1_syntax::Checked;
use ll1_syntax::ast::{ExternalToken, TokenKey};
use ll1_syntax::program::TokenSource;
use ll1_syntax::rust::fragments::rewritten;
use ll1_syntax::rust::tokens::{is_punct, is_word};
use ll1_syntax::rust::variables::mentions;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;

use crate::signature::{Input, Signature};
use crate::{kinds, user_code};

/// The function `__kind_of`, which maps each of the user's tokens to its kind.
pub fn expand(checked: &Checked, signature: &Signature) -> TokenStream {
    let Input::Tokens(token_type) = &signature.input else { return TokenStream::new() };
    let arms = checked.program.grammar.tokens().filter_map(|token| {
        let ExternalToken { pattern, guard, .. } = entry(checked, token)?;
        let (pattern, uses) = pattern_for(pattern, &quote_mixed!(#guard));
        let test = user_code::relocate(&quote_mixed!(#pattern #guard));
        let kind = kinds::kind(&checked.program, token);
        Some(quote_mixed!(#test => { #uses #kind }))
    });
    let (generics, where_clause) = signature.token_generics.split();
    let token = scrutinee(token_type);
    quote_mixed! {
        #[inline]
        pub(super) fn __kind_of<#generics>(token: &#token_type) -> __ll1::Kind #where_clause {
            match #token {
                #(#arms)*
                _ => __ll1::INVALID,
            }
        }
    }
}

/// The type of the input, whose tokens are of the type `token`.
pub fn input_type(token: &TokenStream) -> TokenStream {
    quote_mixed!(impl __ll1::IntoIterator<Item = (__ll1::Result<#token, __Lexer>, __ll1::Range<__ll1::usize>)>)
}

/// An expression for the tokens of the variable `input`, each with its kind.
pub fn classified(signature: &Signature) -> TokenStream {
    let (error, kind_of) = (signature.error.path(), kind_of(signature));
    quote_mixed!(__ll1::classify::<#error, _, __Lexer, __How, __FROM_UNIT>(input, #kind_of))
}

/// The path of the function that gives a token's kind.
pub fn kind_of(signature: &Signature) -> TokenStream {
    let turbofish = signature.token_generics.turbofish();
    quote_mixed!(super::__rules::__kind_of #turbofish)
}

/// If the lexer is `extern`, an expression for the value of the current token, whose kind is `token`.
pub fn value(checked: &Checked, token: TokenId) -> Option<TokenStream> {
    let entry = entry(checked, token)?;
    Some(match (&entry.value, &entry.key) {
        (Some((value_type, value)), _) => {
            let value_type = user_code::relocate_type(value_type);
            let (pattern, uses) = pattern_for(&entry.pattern, value);
            let [pattern, value] = [&pattern, value].map(user_code::relocate);
            // In a closure, `?` and `return` cannot leave the rule.
            quote_mixed! {
                match p.take() {
                    __ll1::Some(#pattern) => { #uses __once(|| -> #value_type { #value }) }
                    _ => __ll1::unreachable!(),
                }
            }
        }
        (None, TokenKey::Literal(literal)) => {
            let text = String::from_utf8_lossy(&literal.bytes);
            quote_mixed!(#text)
        }
        // Emit nothing: at the end of a block, clippy warns about an explicit `()`.
        (None, TokenKey::Name(_)) => TokenStream::new(),
    })
}

/// A copy of `pattern` for `code`, which is its guard or its value, and statements for the copy's arm. A binding may
/// serve only one of the two, so these keep lints from the bindings that `code` does not use.
fn pattern_for(pattern: &TokenStream, code: &TokenStream) -> (TokenStream, TokenStream) {
    let mut uses = TokenStream::new();
    let pattern = rewritten(pattern, &mut |trees, index| {
        let TokenTree::Ident(name) = &trees[index] else { return None };
        let text = name.to_string();
        let may_bind = text.starts_with(char::is_lowercase)
            && syn::parse_str::<Ident>(&text).is_ok()
            && !trees.get(index + 1).is_some_and(|next| is_punct(next, ':'));
        if !may_bind || mentions(code.clone(), &text) {
            return None;
        }
        // The macro's span would bring the macro's edition, which restricts `ref` and `mut`, and reserves `gen`.
        let has_mode =
            ["ref", "mut"].iter().any(|mode| index > 0 && is_word(&trees[index - 1], mode));
        if has_mode || name == "gen" {
            uses.extend(quote_mixed!(let _ = &#name;));
            return None;
        }
        Some((1, user_code::item_name(name).into_token_stream()))
    });
    (pattern, uses)
}

/// What patterns and guards are matched against, where `token` is a reference to a `token_type`.
pub fn scrutinee(token_type: &TokenStream) -> TokenStream {
    // A pattern such as `"+"` does not see through the second `&` of a `&&str`.
    let is_shared =
        matches!(syn::parse2(token_type.clone()), Ok(syn::TypeReference { mutability: None, .. }));
    if is_shared { quote_mixed!(*token) } else { quote_mixed!(token) }
}

fn entry(checked: &Checked, token: TokenId) -> Option<&ExternalToken> {
    let TokenSource::External(index) = checked.program.tokens.get(token.index())?.source else {
        return None;
    };
    Some(&checked.syntax.external.as_ref()?.tokens[index])
}
