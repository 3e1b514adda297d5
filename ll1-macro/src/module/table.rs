//! `GRAMMAR`: the static table as Rust.

use ll1_runtime::table::TableWriter;
use ll1_syntax::Checked;
use ll1_syntax::table::{Table, closers};
use proc_macro2::{Literal, TokenStream};

pub fn expand(checked: &Checked, table: &Table) -> TokenStream {
    let token_names = checked.program.tokens.iter().map(|token| &token.message_name);
    let closers = closers(checked.lexicon.as_ref()).into_iter().map(|closer| match closer {
        Some(name) => code!(__ll1::Some(#name)),
        None => code!(__ll1::None),
    });
    let TableWriter { names, rules, productions, code, sets } = &table.parts;
    let [rules, productions, code, sets] =
        [rules, productions, code, sets].map(|bytes| Literal::byte_string(bytes));
    code! {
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
    }
}
