//! Makes rustc count all of the user's Rust in a grammar as used, whichever entry functions are called.
//!
//! `#[allow(dead_code)]` would do that too, but a crate may forbid the lint.

use proc_macro2::TokenStream;

use super::{Emitter, call_from_entry};
use crate::lexer::external;
use crate::signature::{Input, Signature};

impl Emitter<'_> {
    /// A function that mentions each rule which no other rule leads to, and which rustc takes for exported.
    pub(super) fn usage(&self) -> TokenStream {
        let Signature { generics, input, opaque_parameters, inferred_parameters, .. } =
            self.signature;
        let rules = self.program.rules.iter().enumerate().filter(|(_, rule)| !rule.inline);
        let calls = rules.filter_map(|(index, rule)| {
            let declaration = self.declaration(index);
            if declaration.visibility.is_some() {
                return Some(call_from_entry(self.signature, declaration, true));
            }
            let rank = rule.operators.as_ref().map(|_| quote_mixed!(0,));
            (!self.outline.analysis.is_reachable(rule.id)).then(|| {
                self.signature.first_call(&self.function_name(index), &quote_mixed!(#rank))
            })
        });
        let follow = self.signature.is_contextual.then(|| quote_mixed!(follow,));
        let kind_of = matches!(input, Input::Tokens(_)).then(|| external::kind_of(self.signature));
        let kind_of = kind_of.into_iter();
        let (declared, where_clause) = generics.split();
        let closure = quote_mixed!(|p, depth, #follow #inferred_parameters|);
        quote_mixed! {
            #[doc(hidden)]
            pub enum __Usage {}

            #[doc(hidden)]
            impl __ll1::Exports<__Usage> for () {}

            impl __Usage {
                pub fn mention<#declared>(#opaque_parameters) #where_clause {
                    let _ = &__CONFIG;
                    #(let _ = #kind_of;)*
                    #(let _ = #closure #calls;)*
                }
            }
        }
    }
}
