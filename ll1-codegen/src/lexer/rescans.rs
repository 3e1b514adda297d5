//! Emits the runtime's `Rescans`, which keeps longest-match lexing linear.

use ll1_runtime::lex::rescans::{RescansWriter, SAFE, STUCK};
use ll1_syntax::lexicon::{Lexicon, Target};
use proc_macro2::{Literal, TokenStream};

/// `Lexer::RESCANS`, if the patterns need it.
pub fn expand(lexicon: &Lexicon, is_text: bool) -> Option<TokenStream> {
    let mut writer = RescansWriter::new();
    for state in lexicon.rescanning_states() {
        for (unit, target) in state.edges {
            let target = match target {
                Target::State(index) => index as u16,
                Target::Safe => SAFE,
                Target::Stuck => STUCK,
            };
            writer.edge(unit, target);
        }
        writer.end_state(state.winner.is_some());
    }
    let [accepts, starts, edges] =
        [&writer.accepts, &writer.starts, &writer.edges].map(|bytes| Literal::byte_string(bytes));
    (!writer.accepts.is_empty()).then(|| quote_mixed! {
        const RESCANS: Option<&'static __ll1::Rescans> =
            Some(&__ll1::Rescans { bytes: !#is_text, accepts: #accepts, starts: #starts, edges: #edges });
    })
}
