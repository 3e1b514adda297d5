//! Builds the runtime's `ShortTokens`: the lookup table of *short tokens*, those of one or two
//! bytes that the next two bytes determine.

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::program::Program;
use proc_macro2::{Literal, TokenStream};

use super::byte_set::ByteSet;
use super::flow::{Edge, Flow, Node};

/// The largest id of a short token, which must be a bit of a `u64`.
const MAX_ID: usize = 63;
/// Among fewer tokens than this, the branches of the fast paths are quicker.
const MIN_CHOICES: usize = 5;

/// A token that matches wherever a byte of `first` is followed by a byte of `second`.
struct Short {
    token: TokenId,
    first: ByteSet,
    second: ByteSet,
    takes_both: bool,
}

#[derive(Default)]
pub struct ShortTokens(Vec<Short>);

impl ShortTokens {
    /// `token_of` gives the token of a pattern, unless its match needs a keyword lookup or a
    /// closing text. Bytes with which a contextual token of `lexicon` can start are left out.
    pub fn new(
        flow: &Flow,
        lexicon: &Lexicon,
        token_of: &dyn Fn(usize) -> Option<TokenId>,
    ) -> Self {
        let node_behind = |edge: Edge| match edge {
            Edge::Byte(target) => Some(&flow.nodes[target]).filter(|node| node.run.is_empty()),
            Edge::Character(_) | Edge::Letters(..) | Edge::Logos => None,
        };
        let mut shorts: Vec<Short> = Vec::new();
        let mut add = |node: &Node, first, second, takes_both| {
            let is_free = |token: &TokenId| shorts.iter().all(|known| known.token != *token);
            let token = node.accepts.and_then(token_of).filter(|token| token.index() <= MAX_ID);
            let token = token.filter(is_free);
            shorts.extend(token.map(|token| Short { token, first, second, takes_both }));
        };
        let rivals =
            Vec::from_iter(lexicon.contextual.iter().map(|part| part.automaton.first_bytes()));
        let is_free = |byte: u8| !rivals.iter().any(|starts| starts[usize::from(byte)]);
        for &(first, edge) in &flow.nodes[0].edges {
            let first = ByteSet::of(|byte| first.contains(byte) && is_free(byte));
            let Some(node) = node_behind(edge) else { continue };
            add(node, first, ByteSet::of(|byte| !node.goes_on(byte)), false);
            for &(second, edge) in &node.edges {
                if let Some(last) = node_behind(edge).filter(|last| last.edges.is_empty()) {
                    add(last, first, second, true);
                }
            }
        }
        Self(shorts)
    }

    /// Whether the lookup pays for `tokens`: most are short, and there are too many for branch
    /// prediction.
    pub fn suit(&self, tokens: &TokenSet) -> bool {
        let count = self.0.iter().filter(|short| tokens.contains(short.token)).count();
        count >= MIN_CHOICES && 4 * count >= 3 * tokens.len()
    }

    /// `Lexer::SHORT`, if it suits what follows an operand of `program`, or spares a look at the context for the
    /// contextual tokens of `lexicon`.
    pub fn expand(&self, program: &Program, lexicon: &Lexicon) -> Option<TokenStream> {
        let mut rules = program.rules.iter().filter(|rule| rule.operators.is_some());
        let suits = rules.any(|rule| self.suit(program.analysis.follow(rule.body.row)));
        (suits || !lexicon.contextual.is_empty()).then_some(())?;
        let bits = |has: &dyn Fn(&Short) -> bool| {
            let shorts = self.0.iter().filter(|short| has(short));
            Literal::u64_unsuffixed(shorts.fold(0, |bits, short| bits | 1 << short.token.index()))
        };
        let by_first = (0..=u8::MAX).map(|byte| bits(&|short| short.first.contains(byte)));
        let by_second = (0..=u8::MAX).map(|byte| bits(&|short| short.second.contains(byte)));
        let long = bits(&|short| short.takes_both);
        Some(quote_mixed! {
            const SHORT: &'static __ll1::ShortTokens =
                &__ll1::ShortTokens { by_first: [#(#by_first),*], by_second: [#(#by_second),*], long: #long };
        })
    }
}
