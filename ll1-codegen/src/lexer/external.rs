//! The patterns of an `extern` lexer.

use ll1_core::TokenId;
use ll1_syntax::Checked;
use ll1_syntax::ast::{ExternalToken, TokenKey};
use ll1_syntax::program::TokenSource;
use proc_macro2::TokenStream;

use crate::signature::{Input, Signature};
use crate::{kinds, user_code};

/// The function `__kind_of`, which maps each of the user's tokens to its kind.
pub fn expand(checked: &Checked, signature: &Signature) -> TokenStream {
    let Input::Tokens(token_type) = &signature.input else { return TokenStream::new() };
    let arms = checked.program.grammar.tokens().filter_map(|token| {
        let ExternalToken { pattern, guard, .. } = entry(checked, token)?;
        let test = user_code::relocate(&quote_mixed!(#pattern #guard));
        let kind = kinds::kind(&checked.program, token);
        Some(quote_mixed!(#test => #kind,))
    });
    let (generics, where_clause) = signature.token_generics.split();
    let token = scrutinee(token_type);
    quote_mixed! {
        #[allow(unused_variables)]
        #[inline]
        pub(super) fn __kind_of<#generics>(token: &#token_type) -> __ll1::Kind #where_clause {
            match #token {
                #(#arms)*
                #[allow(unreachable_patterns)]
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
            let [pattern, value] = [&entry.pattern, value].map(user_code::relocate);
            // In a closure, `?` and `return` cannot leave the rule.
            quote_mixed! {
                match p.take() {
                    #[allow(unused_variables)]
                    __ll1::Some(#pattern) => __once(|| -> #value_type { #value }),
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
