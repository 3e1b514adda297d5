//! Contextual literals, which the fast path compares with the text instead of scanning for them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ll1_core::TokenSet;
use ll1_syntax::Checked;
use ll1_syntax::lexicon::Lexicon;
use proc_macro2::{Literal, TokenStream};

use super::byte_set::ByteSet;
use crate::kinds;

/// The function `CompiledScanners::literal`, and the tokens that it finds.
pub fn expand(checked: &Checked, lexicon: &Lexicon) -> (TokenStream, TokenSet) {
    let mut literals = Vec::new();
    let has_fast_paths = checked.syntax.options.no_fast_paths.is_none();
    for part in lexicon.contextual.iter().filter(|_| has_fast_paths) {
        let pattern = &part.patterns[0];
        if let (Some(token), Some(text)) = (pattern.token, pattern.only_text())
            && let Some(onward) = lexicon.bytes_after(text)
        {
            literals.push((token, text, ByteSet::of(|byte| onward[usize::from(byte)])));
        }
    }
    // The first literal that matches must be the longest.
    literals.sort_by_key(|(_, text, _)| Reverse(text.len()));

    let (mut by_first_byte, mut tokens) = (BTreeMap::<u8, Vec<_>>::new(), TokenSet::new());
    for (token, text, onward) in literals {
        tokens.insert(token);
        let (kind, length) = (kinds::kind(&checked.program, token), text.len());
        let outdone = (!onward.is_empty()).then(|| {
            let onward = onward.bitmap();
            quote_mixed! {
                if let Some(&byte) = rest.get(#length) {
                    if __ll1::has_bit(#onward, byte) { return Some((__ll1::UNSCANNED, 0)); }
                }
            }
        });
        let (first, text) = (text[0], Literal::byte_string(text));
        by_first_byte.entry(first).or_default().push(quote_mixed! {
            if __ll1::has_bit(set, #kind) && rest.starts_with(#text) {
                #outdone
                return Some((#kind, #length));
            }
        });
    }
    let bytes = by_first_byte.keys().copied().map(Literal::byte_character);
    let tests = by_first_byte.values();
    let function = quote_mixed! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn literal(rest: &[u8], set: &[u64]) -> Option<(__ll1::Kind, usize)> {
            match rest.first() { #(Some(#bytes) => { #(#tests)* })* _ => {} }
            __ll1::None
        }
    };
    (function, tokens)
}
