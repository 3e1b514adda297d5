//! The generated code that builds the tree of valid text. Any other tree is the machine's.

use ll1_syntax::Checked;
use ll1_syntax::ast::Rule;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::entries;
use crate::signature::{Input, Signature};
use crate::{editor, parser};

/// Whether the module gets code that records trees. It only pays in an optimised build, and cargo gives a macro
/// the debug assertions of the profile that it is built for.
pub fn is_wanted(checked: &Checked) -> bool {
    let is_optimised = !cfg!(debug_assertions) && !editor::is_client();
    (is_optimised || cfg!(feature = "check-trees")) && checked.syntax.external.is_none()
}

fn name(rule: &Rule) -> Ident {
    format_ident!("__record_{}", rule.name.ident, span = Span::mixed_site())
}

/// For each `pub` rule, a function that records its tree. `signature` is from `Signature::for_recording`.
pub fn entries(checked: &Checked, signature: &Signature, addresses: &[Option<u32>]) -> TokenStream {
    let Input::Text(text) = &signature.input else { return TokenStream::new() };
    let entry = |(rule, address): (&Rule, &Option<u32>)| {
        let (name, start) = (name(rule), entries::start(signature, rule, (*address)?, true));
        let call = parser::call_from_entry(signature, rule, true);
        Some(quote_mixed! {
            // Out of line, so that the machine does not run on top of this frame.
            #[inline(never)]
            pub(super) fn #name<E>(input: &#text) -> __ll1::Result<__ll1::Record, __ll1::Refusal> {
                let recorder = __ll1::Recorder::new(input.len()).ok_or(__ll1::Refusal::Limit)?;
                #start
                let call = p.enter(false);
                let result = #call;
                p.finish_tree(call, result, &super::GRAMMAR, #address)
            }
        })
    };
    checked.syntax.rules.iter().zip(addresses).filter_map(entry).collect()
}

/// An expression for the tree of `input` as `rule`, given `by_machine`, an expression for the machine's tree.
pub fn tree(checked: &Checked, rule: &Rule, by_machine: TokenStream) -> TokenStream {
    if !is_wanted(checked) {
        return by_machine;
    }
    let name = name(rule);
    let recorded = quote_mixed!(super::__trees::#name::<()>(input));
    if cfg!(feature = "check-trees") {
        return quote_mixed!(__ll1::cross_check(#recorded, #by_machine));
    }
    quote_mixed! {
        match #recorded {
            __ll1::Ok(record) => record.into_tree(&super::GRAMMAR, input),
            __ll1::Err(_) => #by_machine,
        }
    }
}
