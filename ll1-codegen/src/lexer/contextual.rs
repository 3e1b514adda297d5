//! The context-dependent lexer: a scanner for each automaton, and the tables by which the machine
//! picks among them.

use ll1_core::TokenSet;
use ll1_machine::lex::automaton::Automaton;
use ll1_machine::lex::first_bytes::FirstBytes;
use ll1_machine::lex::patterns::{Patterns, TokenPattern};
use ll1_runtime::lex::context::ContextLayout;
use ll1_syntax::Checked;
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::table;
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
    let patterns = table::Patterns::new(&checked.program, lexicon);
    let (mut modules, mut arms) = (TokenStream::new(), TokenStream::new());
    let (mut namespace, prelude) = (Namespace::default(), prelude());
    for (index, part) in patterns.lexicons().enumerate() {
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
        modules.extend(quote_mixed!(pub mod #name { #prelude #items }));
        let index = Literal::usize_unsuffixed(index);
        arms.extend(quote_mixed!(#index => __ll1::scan_by::<#name::Lexer>(input, start),));
    }
    let (input, layout) = (text_type(&checked.syntax), table::layout(&checked.program));
    let (data, constants) = patterns.lend(&checked.syntax, &checked.program, |patterns| {
        (data(patterns), constants(patterns, layout))
    });
    let (literal, compared) = literals::expand(checked, lexicon);
    let compared =
        table::bits(&checked.program, &compared).into_iter().map(Literal::u64_unsuffixed);
    let items = quote_mixed! {
        #modules

        pub use self::ordinary::__starts;

        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub struct Scanners;

        static PATTERNS: __ll1::Patterns<'static> = #data;

        impl __ll1::Scanners for Scanners {
            type Input = #input;

            #[inline]
            fn patterns<'table>(&self) -> &'table __ll1::Patterns<'table> where Self: 'table { &PATTERNS }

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

            #constants
            const LITERALS: &[u64] = &[#(#compared),*];

            #literal
        }
    };
    (items, guide)
}

/// The constants of `CompiledScanners` but for the literals.
fn constants(patterns: &Patterns<'_>, layout: ContextLayout) -> TokenStream {
    let ContextLayout { end, has_conditions, has_no_skip, has_lines, has_firm_sets } = layout;
    let (is_bytes, words) = (patterns.is_bytes, kinds::pairs(patterns.words));
    let FirstBytes { classes, tokens, skips, contextual, like_blanks, pairs } =
        patterns.first_bytes;
    let [firsts, seconds] = pairs.map(|bits| bits.map(Literal::u16_unsuffixed));
    let (classes, indentation) =
        (Literal::byte_string(classes), kinds::indentation(patterns.indentation));
    let [tokens, contextual, like_blanks] = [tokens, contextual, like_blanks]
        .map(|words| words.iter().copied().map(Literal::u64_unsuffixed));
    quote_mixed! {
        const FIRST_BYTES: __ll1::FirstBytes<'static> = __ll1::FirstBytes {
            classes: #classes,
            tokens: &[#(#tokens),*],
            skips: &[#(#skips),*],
            contextual: &[#(#contextual),*],
            like_blanks: &[#(#like_blanks),*],
            pairs: &[[#(#firsts),*], [#(#seconds),*]],
        };
        const LAYOUT: __ll1::ContextLayout = __ll1::ContextLayout {
            end: #end,
            has_conditions: #has_conditions,
            has_no_skip: #has_no_skip,
            has_lines: #has_lines,
            has_firm_sets: #has_firm_sets,
        };
        const IS_BYTES: bool = #is_bytes;
        const WORDS: &[[__ll1::Kind; 2]] = #words;
        const INDENTATION: Option<__ll1::Indentation<'static>> = #indentation;
    }
}

/// `patterns` as an expression.
fn data(patterns: &Patterns<'_>) -> TokenStream {
    let Patterns {
        is_bytes,
        keeps_bom,
        automata,
        without_skips,
        tokens,
        extended,
        closer_lengths,
        has_lines,
        ..
    } = *patterns;
    let automata = automata.iter().map(|&Automaton { letters, states, edges }| {
        let [letters, states, edges] = [letters, states, edges].map(Literal::byte_string);
        quote_mixed!(__ll1::Automaton { letters: #letters, states: #states, edges: #edges })
    });
    let without_skips = kinds::option(without_skips);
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
            closer_lengths: &[#(#closer_lengths),*],
            words: <Scanners as __ll1::CompiledScanners>::WORDS,
            has_lines: #has_lines,
            indentation: <Scanners as __ll1::CompiledScanners>::INDENTATION,
        }
    }
}
