//! The context-dependent lexer: a scanner for each automaton, and the tables by which the runtime
//! picks among them.

use ll1_core::TokenSet;
use ll1_runtime::private::TokenPattern;
use ll1_syntax::Checked;
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::table::{self, AutomatonParts, FirstBytesParts, Patterns};
use proc_macro2::{Literal, TokenStream};

use super::{DeriveLogos, Guide, literals, prelude, scanner};
use crate::kinds::{self, Namespace};
use crate::signature::text_type;

/// The type `Scanners`. `extensions` are the arms for `until` and `then`.
pub fn expand(
    checked: &Checked,
    lexicon: &Lexicon,
    extensions: &TokenStream,
    derive_logos: DeriveLogos,
) -> (TokenStream, Guide) {
    let mut guide = Guide::default();
    let patterns = Patterns::new(&checked.program, lexicon);
    let (mut modules, mut arms) = (TokenStream::new(), TokenStream::new());
    let (mut namespace, prelude) = (Namespace::default(), prelude());
    for (index, &(part, _)) in patterns.automata.iter().enumerate() {
        let name = match part.patterns.first().and_then(|pattern| pattern.token) {
            _ if index == 0 => namespace.fresh("ordinary"),
            Some(token) if index <= lexicon.contextual.len() => {
                let token = kinds::describe(&checked.program, &TokenSet::of(token));
                namespace.fresh(&format!("only_{token}"))
            }
            _ => namespace.fresh("without_skips"),
        };
        let may_overrun = !part.rescanning_states().is_empty();
        let constants = quote_mixed!(const MAY_OVERRUN: bool = #may_overrun;);
        let (items, own) = scanner(checked, part, &constants, &TokenStream::new(), derive_logos);
        if index == 0 {
            guide = own.for_contexts();
        } else if index <= lexicon.contextual.len() {
            guide.add_contextual(part, &own, &name);
        }
        modules.extend(quote_mixed!(#[allow(non_snake_case)] pub mod #name { #prelude #items }));
        let index = Literal::usize_unsuffixed(index);
        arms.extend(quote_mixed!(#index => __ll1::scan_by::<#name::Lexer>(input, start),));
    }
    let (input, data) = (text_type(&checked.syntax), data(checked, &patterns));
    let FirstBytesParts { classes, tokens, skips, contextual, like_skips } = &patterns.first_bytes;
    let classes = Literal::byte_string(classes);
    let (literal, compared) = literals::expand(checked, lexicon);
    let compared = &table::bits(&checked.program, &compared);
    let [tokens, contextual, like_skips, compared] = [tokens, contextual, like_skips, compared]
        .map(|words| words.iter().copied().map(Literal::u64_unsuffixed));
    let indentation = kinds::indentation(&checked.program);
    let items = quote_mixed! {
        #modules

        pub use self::ordinary::__starts;

        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub struct Scanners;

        static PATTERNS: __ll1::Patterns = #data;

        impl __ll1::Scanners for Scanners {
            type Input = #input;

            #[inline]
            fn patterns(&self) -> &'static __ll1::Patterns { &PATTERNS }

            #[inline(never)]
            fn scan(&self, automaton: u16, input: &#input, start: usize) -> (__ll1::Kind, usize) {
                match automaton { #arms _ => (__ll1::UNSCANNED, start) }
            }

            #[inline(never)]
            fn extend(&self, input: &#input, start: usize, found: (__ll1::Kind, usize)) -> (__ll1::Kind, usize) {
                let bytes: &[u8] = input.as_ref();
                match found.0 { #extensions _ => found }
            }
        }

        impl __ll1::CompiledScanners for Scanners {
            type Ordinary = ordinary::Lexer;

            const FIRST_BYTES: __ll1::FirstBytes = __ll1::FirstBytes {
                classes: #classes,
                tokens: &[#(#tokens),*],
                skips: &[#(#skips),*],
                contextual: &[#(#contextual),*],
                like_skips: &[#(#like_skips),*],
            };
            const LITERALS: &[u64] = &[#(#compared),*];
            const INDENTATION: Option<__ll1::Indentation> = #indentation;

            #literal
        }
    };
    (items, guide)
}

/// An expression for the runtime's `Patterns`.
fn data(checked: &Checked, patterns: &Patterns<'_>) -> TokenStream {
    let Patterns { automata, without_skips, tokens, extended, .. } = patterns;
    let options = &checked.syntax.options;
    let (is_bytes, keeps_bom) = (options.bytes.is_some(), options.keep_bom.is_some());
    let automata = automata.iter().map(|(_, AutomatonParts { letters, states, edges })| {
        let [letters, states, edges] =
            [letters, states, edges].map(|part| Literal::byte_string(part));
        quote_mixed!(__ll1::Automaton { letters: #letters, states: #states, edges: #edges })
    });
    let without_skips =
        without_skips.map_or(quote_mixed!(__ll1::None), |index| quote_mixed!(Some(#index)));
    let tokens = tokens.iter().map(|TokenPattern { automaton, rank, is_soft }| {
        quote_mixed!(__ll1::TokenPattern { automaton: #automaton, rank: #rank, is_soft: #is_soft })
    });
    quote_mixed! {
        __ll1::Patterns {
            is_bytes: #is_bytes,
            keeps_bom: #keeps_bom,
            automata: &[#(#automata),*],
            without_skips: #without_skips,
            first_bytes: <Scanners as __ll1::CompiledScanners>::FIRST_BYTES,
            tokens: &[#(#tokens),*],
            extended: &[#(#extended),*],
        }
    }
}
