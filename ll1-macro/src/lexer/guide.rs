//! Lets the parser guide the lexer.
//!
//! The table says which tokens can come at each point. The ways through the fast paths that lead
//! to those are copied there, and anything else goes to the whole lexer. A copy is the same
//! automaton entered by the same bytes, so tokens and errors do not change.

use ll1_core::lean::LeanIterator;
use ll1_core::{TokenId, TokenSet};
use ll1_syntax::program::{ItemKind, Program};
use proc_macro2::TokenStream;

use super::Matcher;
use super::flow::{Flow, MAX_NODES};
use super::two_byte::ShortTokens;

/// How large all copies together may be, in states of the automaton.
const BUDGET: usize = 1500;
/// A run is a vector loop: about as much code as this many states.
const RUN_SIZE: usize = 4;

#[derive(Default)]
pub struct Guide {
    ways: Vec<Way>,
    /// The share of the budget that each token in a rule has, for the one after it.
    allowance: usize,
    short: ShortTokens,
}

/// An edge from the start of the fast paths, with all that lies behind it.
struct Way {
    bit: u64,
    tokens: TokenSet,
    /// Each with its size.
    nodes: Vec<(usize, usize)>,
}

/// The bit of the edge at `index` in the `ways` of `Lexer::scan`. Bit 62 serves all the rest,
/// and bit 63 is the runtime's.
pub fn way_bit(index: usize) -> u64 {
    1 << index.min(62)
}

impl Guide {
    /// `guests` pairs the token of a regex with each keyword that is looked up in its matches.
    pub(super) fn new(
        program: &Program,
        flow: &Flow,
        matchers: &[&Matcher<'_>],
        guests: &[(TokenId, TokenId)],
        short: ShortTokens,
    ) -> Self {
        let edges = flow.nodes[0].edges.iter().enumerate();
        let ways = edges.filter_map(|(index, (_, edge))| {
            let mut way = Way { bit: way_bit(index), tokens: TokenSet::new(), nodes: Vec::new() };
            for reached in flow.reachable_from(edge.target()?) {
                let node = &flow.nodes[reached];
                let mut size = if node.run.is_empty() { 1 } else { RUN_SIZE };
                if let Some(token) =
                    node.accepts.and_then(|pattern| matchers[pattern].pattern.token)
                {
                    way.tokens.insert(token);
                    for &(_, keyword) in guests.iter().filter(|(host, _)| *host == token) {
                        way.tokens.insert(keyword);
                        size += 1;
                    }
                }
                way.nodes.push((reached, size));
            }
            Some(way)
        });
        let mut tokens = 1;
        for rule in &program.rules {
            rule.walk(&mut |item| tokens += usize::from(matches!(item.kind, ItemKind::Token(_))));
        }
        Self { ways: ways.collect_vec(), allowance: BUDGET / tokens, short }
    }

    /// A statement that fetches the token after an operand, which should be one of `next`.
    pub fn advance_to_operator(&self, next: &TokenSet) -> TokenStream {
        if self.short.suit(next) { code!(p.advance_to_short();) } else { self.advance(next) }
    }

    /// A statement that fetches the next token, which should be one of `next`.
    pub fn advance(&self, next: &TokenSet) -> TokenStream {
        let ways =
            self.ways.iter().filter(|way| !way.tokens.intersection(next).is_empty()).collect_vec();
        let (mut counted, mut size) = ([false; MAX_NODES], 0);
        for way in &ways {
            for &(node, own) in &way.nodes {
                size += if std::mem::replace(&mut counted[node], true) { 0 } else { own };
            }
        }
        // Where only single bytes can come, they are punctuation, which seldom has a blank before it.
        let skips_blanks = size > ways.len();
        size += if skips_blanks { RUN_SIZE } else { 0 };
        if ways.is_empty() || size > self.allowance {
            return code!(p.advance(););
        }
        let bits = ways.iter().fold(0, |bits, way| bits | way.bit);
        code!(p.advance_by(#bits, #skips_blanks);)
    }
}
