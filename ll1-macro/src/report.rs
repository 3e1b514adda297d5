//! Diagnostics as tokens that make rustc print them.

use ll1_syntax::{Diagnostic, Place, Severity, Warning};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// A `compile_error!` for each error. One can underline only one place, so each further place
/// follows as a short error of its own.
pub fn errors(diagnostics: &[Diagnostic]) -> TokenStream {
    let mut tokens = TokenStream::new();
    for diagnostic in diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
        tokens.extend(error(diagnostic));
        for (place, text) in &diagnostic.related {
            tokens.extend(compile_error(*place, &format!("… {text}")));
        }
    }
    tokens
}

/// A type with which callers can do anything. rustc prints a repeated error only once, and finds no
/// fault with a type that it cannot work out because of one.
pub fn unknown_type(reported: &Diagnostic) -> TokenStream {
    let repeated = error(reported);
    quote!(<[(); #repeated] as ::core::iter::IntoIterator>::Item)
}

pub fn error(diagnostic: &Diagnostic) -> TokenStream {
    compile_error(diagnostic.place, &diagnostic.to_string())
}

/// rustc underlines from the first token of the call to the last.
fn compile_error(place: Place, message: &str) -> TokenStream {
    let mut tokens = quote_spanned!(place.start=> ::core::compile_error!);
    tokens.extend(quote_spanned!(place.end=> { #message }));
    tokens
}

/// Items that draw rustc's own lints to the user's tokens, so that lint levels work as ever.
pub fn warnings(diagnostics: &[Diagnostic]) -> TokenStream {
    let items = diagnostics.iter().filter_map(|diagnostic| {
        let Severity::Warning(warning) = &diagnostic.severity else { return None };
        let place = diagnostic.place;
        Some(match warning {
            Warning::UnusedRule(name, lints) => quote_spanned!(place.start=> #lints fn #name() {}),
            Warning::UnusedToken(name, lints) => {
                quote_spanned!(place.start=> #lints const #name: () = ();)
            }
            // Only `deprecated` prints words of our own. Of a macro it shows no path.
            Warning::Greedy(lints) => {
                let text = diagnostic.to_string();
                let used = quote_spanned!(place.end=> greedy!());
                quote! {
                    #lints
                    const _: () = {
                        #[deprecated = #text]
                        macro_rules! greedy { () => { () } }
                        #used
                    };
                }
            }
        })
    });
    let items: Vec<TokenStream> = items.collect();
    if items.is_empty() {
        return TokenStream::new();
    }
    quote! {
        #[allow(non_snake_case, non_upper_case_globals, clippy::all, clippy::pedantic, clippy::nursery)]
        mod grammar { #(#items)* }
    }
}
