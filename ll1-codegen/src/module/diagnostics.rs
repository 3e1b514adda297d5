//! Diagnostics as tokens that make rustc print them.

use ll1_syntax::{Checked, Diagnostic, Place, Severity, Warning};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::user_code::item_name;

/// The errors to emit before the module. For rustc, the last one goes inside it: see
/// [`unknown_type`].
pub fn errors(checked: &Checked) -> TokenStream {
    let mut errors = compile_errors(&checked.diagnostics);
    errors.pop_if(|_| checked.syntax.module.is_some() && !crate::editor::is_client());
    quote_mixed!(#(const _: () = #errors;)*)
}

/// For a grammar with errors, a type on which any operation type-checks. Its definition contains an
/// error, and rustc reports nothing more about such a type.
///
/// The type holds the last error, so it must be expanded exactly once.
pub fn unknown_type(checked: &Checked) -> Option<TokenStream> {
    let last = compile_errors(&checked.diagnostics).pop()?;
    Some(quote!(<[(); #last] as ::core::iter::IntoIterator>::Item))
}

/// A `compile_error!` for each error. That macro can underline only one place, so each further place
/// follows as a short error of its own.
fn compile_errors(diagnostics: &[Diagnostic]) -> Vec<TokenStream> {
    let mut errors = Vec::new();
    for diagnostic in diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
        errors.push(compile_error(diagnostic.place, &diagnostic.to_string()));
        for (place, text) in &diagnostic.related {
            errors.push(compile_error(*place, &format!("… {text}")));
        }
    }
    errors
}

/// A block that fails to compile. rustc underlines from the first token of the call to the last.
fn compile_error(place: Place, message: &str) -> TokenStream {
    let mut call = quote_spanned!(place.start=> __core::compile_error!);
    call.extend(quote_spanned!(place.end=> { #message }));
    // The path has the user's edition, and in 2015 `::core` does not resolve. A `use` would reorder the errors.
    quote_mixed!({ extern crate core as __core; #call })
}

/// Items that trigger rustc's own lints at the user's tokens, so that `#[allow]` and `#[deny]`
/// work.
pub fn warnings(diagnostics: &[Diagnostic]) -> TokenStream {
    let items = diagnostics.iter().filter_map(|diagnostic| {
        let Severity::Warning(warning) = &diagnostic.severity else { return None };
        let place = diagnostic.place;
        // `dead_code` goes by the span of an item, and the lints on letter case by that of its name.
        Some(match warning {
            Warning::UnusedRule(name, lints) => {
                let name = item_name(name);
                quote_spanned!(place.start=> #lints const fn #name() {})
            }
            Warning::UnusedToken(name, lints) => {
                let name = item_name(name);
                quote_spanned!(place.start=> #lints const #name: () = ();)
            }
            // It has a scope of its own, since a token or a rule may have the same name.
            Warning::UnusedPattern(name, lints) => {
                let name = item_name(name);
                quote_spanned!(place.start=> const _: () = { #lints const #name: () = (); };)
            }
            // `deprecated` is the only lint with a custom message. For a macro, it shows no module
            // path.
            Warning::Advice { attribute, lints } => {
                let name = Ident::new(attribute, place.end);
                let text = diagnostic.to_string();
                let used = quote_spanned!(place.end=> #name!());
                quote! {
                    #lints
                    const _: () = {
                        #[deprecated = #text]
                        macro_rules! #name { () => { () } }
                        #used
                    };
                }
            }
        })
    });
    let items: Vec<_> = items.collect();
    if items.is_empty() {
        return TokenStream::new();
    }
    quote! {
        mod grammar { #(#items)* }
    }
}

#[cfg(test)]
mod tests {
    // In an incremental build, rustc does not drop an error that is repeated in another item.
    #[test]
    fn each_error_is_emitted_once() {
        for (grammar, errors) in [
            (r#"mod m; pub rule a = nope;"#, 1),
            (r#"mod m; pub rule a = ~; pub rule b = ~; pub rule c = "x" | "x" "y";"#, 4),
            (r#"pub rule a = "x";"#, 1),
        ] {
            let expansion = crate::tests::expansion(grammar);
            assert_eq!(expansion.matches("compile_error").count(), errors, "{expansion}");
        }
    }
}
