//! The procedural macro behind [`ll1::grammar!`](https://docs.rs/ll1). Depend on `ll1`, not on this crate.
//!
//! Cargo starts on a macro only when all its dependencies are fully built, but on a library as soon as they are
//! type-checked. So the work is in `ll1-codegen`, and this crate only joins that to the generator of logos.

use proc_macro2::TokenStream;

/// Takes the path of the `ll1` crate, as one token, and then a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    ll1_codegen::expand(TokenStream::from(input), logos_codegen::generate).into()
}
