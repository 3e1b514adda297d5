//! The procedural macro behind [`ll1::grammar!`](https://docs.rs/ll1). Depend on `ll1`, not on this crate.
//!
//! All checking is over before expansion starts, so expansion cannot fail.

/// Like `quote!`, but its variables and labels cannot meet the user's.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}

mod calls;
mod entries;
mod external;
mod kinds;
mod lexer;
mod module;
mod report;
mod rules;
mod signature;
mod table;
mod user_code;

use proc_macro2::{TokenStream, TokenTree};

/// Takes the path of the `ll1` crate, as one token, and then a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    expand(tokens.next(), tokens.collect()).into()
}

fn expand(home: Option<TokenTree>, grammar: TokenStream) -> TokenStream {
    let checked = ll1_syntax::check(grammar);
    let mut output = report::errors(&checked.diagnostics);
    output.extend(module::expand(home, &checked));
    output
}
