//! What keeps the longest match linear, in the layout of the runtime's `Rescans`.

use ll1_syntax::lexicon::{Lexicon, Target};
use proc_macro2::TokenStream;

use crate::module::table::Bytes;

/// `Lexer::RESCANS`, if the patterns need it.
pub fn expand(lexicon: &Lexicon, is_text: bool) -> Option<TokenStream> {
    let [mut accepts, mut starts, mut edges] = [(); 3].map(|()| Bytes::default());
    starts.wide(0);
    for state in lexicon.rescanning_states() {
        accepts.0.push(state.winner.is_some().into());
        for (unit, target) in state.edges {
            edges.wide(unit as usize);
            edges.word(match target {
                Target::State(index) => index,
                Target::Safe => 0xFFFE,
                Target::Stuck => 0xFFFF,
            });
        }
        starts.wide(edges.0.len() / 6);
    }
    (!accepts.0.is_empty()).then(|| code! {
        const RESCANS: Option<&'static __ll1::Rescans> =
            Some(&__ll1::Rescans { bytes: !#is_text, accepts: #accepts, starts: #starts, edges: #edges });
    })
}
