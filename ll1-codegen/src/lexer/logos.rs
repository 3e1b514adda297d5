//! The patterns as a logos lexer.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Matcher;

/// The generator of logos, which implements its trait for an enum.
///
/// It is passed in so that this crate need not wait for it to be built.
pub type DeriveLogos = fn(TokenStream) -> TokenStream;

/// The function `by_logos`, which gives the kind and the end of the longest match at the start of a window.
pub fn expand(matchers: &[&Matcher<'_>], is_text: bool, derive_logos: DeriveLogos) -> TokenStream {
    let variants: Vec<_> = (0..matchers.len()).map(|index| format_ident!("P{index}")).collect();
    let regexes = matchers.iter().map(|matcher| matcher.pattern.explicit_regex());
    // Ties are already resolved, so each pattern gets a distinct priority. Skipped text is returned
    // as a token, since the caller may keep it, and may resume on a fast path.
    let priorities = (1..=matchers.len()).rev().map(Literal::usize_unsuffixed);
    let lexer = derive_logos(quote! {
        #[logos(crate = __ll1::logos, utf8 = #is_text)]
        enum Pattern { #(#[regex(#regexes, priority = #priorities, allow_greedy = true)] #variants,)* }
    });
    let kinds = matchers.iter().map(|matcher| &matcher.kind);
    quote_mixed! {
        enum Pattern { #(#variants,)* }

        #lexer

        #[inline(never)]
        fn by_logos(input: &<Lexer as __ll1::Lexer>::Input, window: __ll1::Range<usize>) -> (__ll1::Kind, usize) {
            const KINDS: &[__ll1::Kind] = &[#(#kinds),*];
            let mut lexer = __ll1::logos::Lexer::<Pattern>::new(&input[window.clone()]);
            let kind = match lexer.next() {
                Some(Ok(pattern)) => KINDS[pattern as usize],
                _ => __ll1::INVALID,
            };
            (kind, window.start + lexer.span().end)
        }
    }
}
