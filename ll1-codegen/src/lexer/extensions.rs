//! Code for `until` and `then`. The regex of such a pattern matches only its opening text, with a
//! kind that means "unclosed". A match arm on that kind then looks for the closing text.

use ll1_syntax::Checked;
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::Lexicon;
use proc_macro2::{Literal, TokenStream};
use quote::format_ident;

use super::byte_set::ByteSet;
use super::{kind_of, kind_of_match};
use crate::signature::text_type;
use crate::user_code;

#[derive(Default)]
pub struct Extensions {
    /// The arms of a `match` on the kind of `found`, with `input`, `bytes` and `start` in scope.
    pub arms: TokenStream,
    /// A constant for each `then` function, to be placed where the user's items are in scope.
    pub callbacks: TokenStream,
}

impl Extensions {
    pub fn new(checked: &Checked, lexicon: &Lexicon) -> Self {
        let (mut this, input) = (Self::default(), text_type(&checked.syntax));
        for (index, pattern) in lexicon.extended().into_iter().enumerate() {
            let (opened, kind) = (kind_of_match(checked, pattern), kind_of(checked, pattern));
            let closed = pattern.extension.as_ref().map(|extension| match extension {
                Extension::Until(closer) => {
                    let others = ByteSet::of(|byte| byte != closer.bytes[0]).class();
                    let closer = Literal::byte_string(&closer.bytes);
                    quote_mixed!(__ll1::extend_until(bytes, found, #closer, &#others, #kind))
                }
                Extension::Then(path) => {
                    let (name, path) = (format_ident!("__THEN_{index}"), user_code::relocate(path));
                    this.callbacks.extend(quote_mixed! {
                        pub(super) const #name: fn(&#input, &#input) -> __ll1::Option<__ll1::usize> = #path;
                    });
                    let more = quote_mixed!(super::__rules::#name(&input[start..found.1], &input[found.1..]));
                    quote_mixed!(__ll1::extend_by(input, found, #more, #kind))
                }
            });
            this.arms.extend(quote_mixed!(kind if kind == #opened => #closed,));
        }
        this
    }
}
