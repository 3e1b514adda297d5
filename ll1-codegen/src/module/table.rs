//! `GRAMMAR`: the static table as Rust.

use ll1_machine::table::{Conditions, Fork, ForkArm, Forks, Shapes, Table};
use ll1_runtime::token::Vocabulary;
use ll1_syntax::ast::Options;
use proc_macro2::{Literal, TokenStream};

use crate::kinds::{self, option};
use crate::user_code;

pub fn expand(table: &Table<'_>) -> TokenStream {
    let Vocabulary { names: token_names, closers, rule_names, indentation } = table.vocabulary;
    let closers = closers.iter().copied().map(option);
    let rule_names = rule_names.iter().map(|(index, name)| quote_mixed!((#index, #name)));
    let indentation = kinds::indentation(*indentation);
    let Table { names, is_contextual, .. } = table;
    let [rules, productions, code, sets, no_skip] =
        [table.rules, table.productions, table.code, table.sets, table.no_skip]
            .map(Literal::byte_string);
    let [conditions, forks, shapes] =
        [table.conditions.map(conditions), table.forks.map(forks), table.shapes.map(shapes)]
            .map(|part| option(part.map(|part| quote_mixed!(&#part))));
    quote_mixed! {
        static __VOCABULARY: __ll1::Vocabulary<'static> = __ll1::Vocabulary {
            names: &[#(#token_names),*],
            closers: &[#(#closers),*],
            rule_names: &[#(#rule_names),*],
            indentation: #indentation,
        };

        /// The predictive table and the sets of this grammar. `Display` prints them.
        pub static GRAMMAR: __ll1::Grammar = __ll1::Grammar(__ll1::table::Table {
            vocabulary: &__VOCABULARY,
            names: #names,
            rules: #rules,
            productions: #productions,
            code: #code,
            sets: #sets,
            is_contextual: #is_contextual,
            no_skip: #no_skip,
            conditions: #conditions,
            forks: #forks,
            shapes: #shapes,
            limits: __entries::__LIMITS,
        });
    }
}

/// The constant `__LIMITS`, to be placed where the user's items are in scope.
pub fn limits(
    Options { max_depth, max_stack, max_chain, max_lookahead, .. }: &Options,
) -> TokenStream {
    let field = |name: TokenStream, value: Option<TokenStream>| {
        let value = value.unwrap_or_else(|| quote_mixed!(__ll1::Limits::DEFAULT.#name));
        quote_mixed!(#name: #value)
    };
    let [depth, stack, chain, lookahead] = [max_depth, max_stack, max_chain, max_lookahead]
        .map(|limit| limit.as_ref().map(user_code::relocate));
    let fields = [
        field(quote_mixed!(depth), depth),
        field(quote_mixed!(stack), stack.map(|bytes| quote_mixed!(__ll1::Some(#bytes)))),
        field(quote_mixed!(chain), chain),
        field(quote_mixed!(lookahead), lookahead),
    ];
    quote_mixed!(pub(super) const __LIMITS: __ll1::Limits = __ll1::Limits { #(#fields),* };)
}

fn conditions(
    &Conditions { productions, words, has_lines, has_firm_sets }: &Conditions<'_>,
) -> TokenStream {
    let (productions, words) = (Literal::byte_string(productions), kinds::pairs(words));
    quote_mixed! {
        __ll1::table::Conditions {
            productions: #productions,
            words: #words,
            has_lines: #has_lines,
            has_firm_sets: #has_firm_sets,
        }
    }
}

fn forks(Forks { cells, tokens, soft_keywords }: &Forks<'_>) -> TokenStream {
    let cells = cells.iter().map(|Fork { rule, column, token, arms }| {
        let arms = arms.iter().map(|&ForkArm { start, kind, trial }| {
            let trial = option(trial);
            quote_mixed!(__ll1::table::ForkArm { start: #start, kind: #kind, trial: #trial })
        });
        quote_mixed!(__ll1::table::Fork { rule: #rule, column: #column, token: #token, arms: &[#(#arms),*] })
    });
    let soft_keywords = kinds::pairs(soft_keywords);
    quote_mixed! {
        __ll1::table::Forks { cells: &[#(#cells),*], tokens: #tokens, soft_keywords: #soft_keywords }
    }
}

fn shapes(
    &Shapes { by_last_child, if_empty, originals, presence, has_views }: &Shapes<'_>,
) -> TokenStream {
    let [by_last_child, if_empty, originals] =
        [by_last_child, if_empty, originals].map(Literal::byte_string);
    let presence = presence.iter().map(|presence| quote::format_ident!("{presence:?}"));
    quote_mixed! {
        __ll1::table::Shapes {
            by_last_child: #by_last_child,
            if_empty: #if_empty,
            originals: #originals,
            presence: &[#(__ll1::table::Presence::#presence),*],
            has_views: #has_views,
        }
    }
}
