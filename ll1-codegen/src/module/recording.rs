//! The generated code that builds the tree of valid text. Any other tree is the machine's.

use ll1_syntax::Checked;
use ll1_syntax::ast::Rule;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::entries;
use crate::signature::{Input, Signature};
use crate::{editor, parser};

/// Whether the module gets code that records trees. rust-analyzer runs no code, and so is spared it.
pub fn is_wanted(checked: &Checked) -> bool {
    checked.syntax.external.is_none() && !editor::is_client()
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
                p.finish_tree(call, result, &super::GRAMMAR.0, #address)
            }
        })
    };
    checked.syntax.rules.iter().zip(addresses).filter_map(entry).collect()
}

/// A function body that gives the tree of `input` as `rule`, given `by_machine`, an expression for the machine's tree.
pub fn tree(checked: &Checked, rule: &Rule, by_machine: TokenStream) -> TokenStream {
    if !is_wanted(checked) {
        return by_machine;
    }
    let name = name(rule);
    let recorded = quote_mixed!(super::__trees::#name::<()>(input));
    quote_mixed! {
        __ll1::check_tree!(#recorded, #by_machine);
        match #recorded {
            __ll1::Ok(record) => record.into_tree(&super::GRAMMAR.0, input),
            __ll1::Err(_) => #by_machine,
        }
    }
}
