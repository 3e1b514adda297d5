//! `GRAMMAR`: the static table, in the layout that the runtime's `table` module describes.

mod code;
mod growth;

use std::collections::HashMap;

use ll1_core::{Shortest, TokenSet};
use ll1_syntax::Checked;
use ll1_syntax::ast::Extension;
use ll1_syntax::program::{OriginKind, Program};
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use crate::parser::calls::Calls;
use crate::kinds;
use code::Code;
use growth::Growth;

/// For each `pub` rule, by its index in the syntax tree, the address of the code that parses it.
pub type Addresses = Vec<Option<u32>>;

/// Without `calls`, as after an error, the table is empty.
pub fn expand(checked: &Checked, calls: Option<&Calls>) -> (TokenStream, Addresses) {
    let program = &checked.program;
    let token_names = program.tokens.iter().map(|token| &token.message_name);
    let patterns = program.lexicon.as_ref().map_or(&[][..], |lexicon| &lexicon.patterns).iter();
    let closers =
        patterns.filter_map(|pattern| pattern.extension.as_ref()).map(
            |extension| match extension {
                Extension::Until(closer) => {
                    let name = closer.message_name();
                    code!(__ll1::Some(#name))
                }
                Extension::Then(_) => code!(__ll1::None),
            },
        );
    let table = calls.map_or_else(Table::default, |calls| Table::new(checked, calls));
    let Table { names, rules, productions, code, sets, addresses, .. } = table;
    let items = code! {
        static __VOCABULARY: __ll1::Vocabulary =
            __ll1::Vocabulary { names: &[#(#token_names),*], closers: &[#(#closers),*] };

        /// The predictive table and the sets of this grammar. `Display` prints them.
        #[allow(dead_code)]
        pub static GRAMMAR: __ll1::Grammar = __ll1::Grammar(__ll1::table::Table {
            vocabulary: &__VOCABULARY,
            names: #names,
            rules: #rules,
            productions: #productions,
            code: #code,
            sets: #sets,
        });
    };
    (items, addresses)
}

/// Little-endian numbers, which become one byte-string literal.
#[derive(Default)]
pub struct Bytes(pub Vec<u8>);

impl Bytes {
    /// Appends 16 bits. The size of a grammar is limited so that its ids fit.
    pub fn word(&mut self, value: usize) {
        self.0.extend((value as u16).to_le_bytes());
    }

    /// Appends 32 bits.
    pub fn wide(&mut self, value: usize) {
        self.0.extend((value as u32).to_le_bytes());
    }
}

impl ToTokens for Bytes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::byte_string(&self.0).to_tokens(tokens);
    }
}

#[derive(Default)]
struct Table {
    names: String,
    rules: Bytes,
    productions: Bytes,
    code: Bytes,
    sets: Bytes,
    set_offsets: HashMap<TokenSet, usize>,
    addresses: Addresses,
}

impl Table {
    fn new(checked: &Checked, calls: &Calls) -> Self {
        let program = &checked.program;
        let Program { grammar, analysis, origins, .. } = program;
        let (shortest, growth) = (Shortest::new(grammar), Growth::new(grammar));
        let (mut table, mut code) = (Self::default(), Code::new(program, calls));
        let mut count = 0;
        for rule in grammar.rules() {
            let alternatives = grammar.alternatives(rule);
            for &production in alternatives {
                let first = table.set(&analysis.first_of(grammar.symbols(production)));
                table.productions.wide(code.production(production));
                table.productions.wide(first);
            }
            let name_start = table.names.len();
            table.names.push_str(grammar.rule_name(rule));
            let (first, follow) =
                (table.set(analysis.first(rule)), table.set(analysis.follow(rule)));
            for wide in [name_start, table.names.len(), first, follow] {
                table.rules.wide(wide);
            }
            // A rule that no entry point reaches need not end.
            let best = alternatives.iter().position(|&one| Some(one) == shortest.production(rule));
            let length = shortest.len_of(&[rule.into()]).unwrap_or(u64::MAX).min(0xFFFF) as usize;
            let origin = &origins[rule.index()];
            let variant = match origin.kind {
                OriginKind::Rule => program.rules[origin.owner].declaration,
                _ => 0xFFFF,
            };
            let flags = usize::from(growth.is_endless[rule.index()])
                | usize::from(growth.is_recurrent[rule.index()]) << 1;
            let (start, end) = (count, count + alternatives.len());
            for word in [start, end, start + best.unwrap_or(0), length, variant, flags] {
                table.rules.word(word);
            }
            count = end;
        }
        table.addresses = vec![None; checked.syntax.rules.len()];
        for &entry in grammar.entries() {
            let declaration = program.rules[origins[entry.index()].owner].declaration;
            table.addresses[declaration] = Some(code.entry(entry) as u32);
        }
        Self { code: code.bytes, ..table }
    }

    /// The offset of `set`, in words.
    fn set(&mut self, set: &TokenSet) -> usize {
        *self.set_offsets.entry(set.clone()).or_insert_with(|| {
            let offset = self.sets.0.len() / 2;
            for number in kinds::run_bounds(set) {
                self.sets.word(number);
            }
            offset
        })
    }
}
