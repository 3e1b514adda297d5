//! `GRAMMAR`: the static table as Rust.

use ll1_core::TokenSet;
use ll1_runtime::table::{Candidate, TableWriter};
use ll1_syntax::Checked;
use ll1_syntax::program::Program;
use ll1_syntax::table::{Contexts, Shapes, Table, closers};
use proc_macro2::{Literal, TokenStream};

use crate::kinds::{self, id, option, pair};

pub fn expand(checked: &Checked, table: &Table) -> TokenStream {
    let token_names = checked.program.tokens.iter().map(|token| &token.message_name);
    let closers = closers(checked.lexicon.as_ref()).into_iter().map(option);
    let TableWriter { names, rules, productions, code, sets } = &table.parts;
    let [rules, productions, code, sets] =
        [rules, productions, code, sets].map(|bytes| Literal::byte_string(bytes));
    let rule_names = checked.syntax.rules.iter().enumerate().filter_map(|(index, rule)| {
        let (index, name) = (index as u16, rule.alias.as_ref()?);
        Some(quote_mixed!((#index, #name)))
    });
    let indentation = kinds::indentation(&checked.program);
    let contexts = optional(table.contexts.as_ref().map(|each| contexts(&checked.program, each)));
    let shapes = optional(table.shapes.as_ref().map(|each| shapes(checked, each)));
    let has_forks = !checked.program.forks.is_empty() && !checked.has_errors();
    let forks = optional(has_forks.then(|| forks(checked, table)));
    quote_mixed! {
        static __VOCABULARY: __ll1::Vocabulary = __ll1::Vocabulary {
            names: &[#(#token_names),*],
            closers: &[#(#closers),*],
            rule_names: &[#(#rule_names),*],
            indentation: #indentation.as_ref(),
        };

        /// The predictive table and the sets of this grammar. `Display` prints them.
        #[allow(dead_code)]
        pub static GRAMMAR: __ll1::Grammar = __ll1::Grammar(__ll1::table::Table {
            vocabulary: &__VOCABULARY,
            names: #names,
            rules: #rules,
            productions: #productions,
            code: #code,
            sets: #sets,
            contexts: #contexts,
            forks: #forks,
            shapes: #shapes,
        });
    }
}

/// An expression for an `Option` of a reference to `value`.
fn optional(value: Option<TokenStream>) -> TokenStream {
    option(value.map(|value| quote_mixed!(&#value)))
}

fn contexts(program: &Program, contexts: &Contexts) -> TokenStream {
    let Contexts { has_no_skip, words, sites, .. } = contexts;
    let (tokens, sites) = (program.tokens.len(), Literal::byte_string(sites));
    let words = words.iter().flatten().copied().map(Literal::u64_unsuffixed);
    quote_mixed! {
        __ll1::table::Contexts { tokens: #tokens, has_no_skip: #has_no_skip, words: &[#(#words),*], sites: #sites }
    }
}

fn forks(checked: &Checked, table: &Table) -> TokenStream {
    let cells = checked.program.forks.iter().map(|fork| {
        let candidates = fork.arms.iter().map(|arm| {
            let Candidate { start, kind, trial } = table.arm(arm);
            let trial = option(trial);
            quote_mixed!(__ll1::table::Candidate { start: #start, kind: #kind, trial: #trial })
        });
        let (rule, token) = (fork.row.index() as u16, id(fork.token));
        quote_mixed!(__ll1::table::Fork { rule: #rule, token: #token, candidates: &[#(#candidates),*] })
    });
    let tokens: TokenSet = checked.program.forks.iter().map(|fork| fork.token).collect();
    let tokens = tokens.iter().map(id);
    let soft_keywords = checked.lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords);
    let soft_keywords = soft_keywords.map(|&(keyword, name)| pair(&[keyword, name]));
    quote_mixed! {
        __ll1::table::Forks { cells: &[#(#cells),*], tokens: &[#(#tokens),*], soft_keywords: &[#(#soft_keywords),*] }
    }
}

fn shapes(checked: &Checked, shapes: &Shapes) -> TokenStream {
    let Shapes { by_last_child, if_empty, presence, .. } = shapes;
    let [by_last_child, if_empty] =
        [by_last_child, if_empty].map(|words| Literal::byte_string(words));
    let presence = presence.iter().map(|presence| quote::format_ident!("{presence:?}"));
    let has_views = checked.syntax.options.ast.is_some();
    quote_mixed! {
        __ll1::table::Shapes {
            by_last_child: #by_last_child,
            if_empty: #if_empty,
            presence: &[#(__ll1::table::Presence::#presence),*],
            has_views: #has_views,
        }
    }
}
