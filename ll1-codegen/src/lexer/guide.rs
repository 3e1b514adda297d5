//! Inlines parts of the lexer into the parser.
//!
//! The table says which tokens can come at each point of a rule. The start transitions of the fast
//! paths that lead to those tokens are inlined there, and any other byte goes to the full lexer.
//! The inlined code is the same DFA, so tokens and errors do not change.

use std::collections::BTreeMap;

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::program::{ItemKind, Program};
use proc_macro2::{Ident, Literal, TokenStream};

use super::Matcher;
use super::flow::{Edge, Flow};
use super::two_byte::ShortTokens;
use crate::kinds::{self, Namespace};

/// The limit on all inlined code together, in states of the automaton.
const BUDGET: usize = 1500;
/// A run is a vector loop: about as much code as this many states.
const RUN_SIZE: usize = 4;
/// A contextual token that can start with this many bytes is text, and likely wherever it can come.
const MIN_TEXT_STARTS: usize = 48;

#[derive(Default)]
pub struct Guide {
    transitions: Vec<Transition>,
    /// The share of [`BUDGET`] for each place in the rules where a token is fetched.
    allowance: usize,
    short: ShortTokens,
    /// Whether lexing depends on context. Each inlined scan then skips blanks.
    is_contextual: bool,
    /// Each contextual token of text that is small enough to inline, and the module of its lexer.
    texts: Vec<(TokenId, Ident)>,
}

/// A transition out of the start state, with the tokens and nodes that it leads to.
struct Transition {
    bit: TokenStream,
    tokens: TokenSet,
    /// The index and the code size of each node that it reaches.
    nodes: Vec<(usize, usize)>,
}

/// The constants that name each transition from the start by its bit in the `transitions` of
/// `Lexer::scan`.
pub struct Starts(Vec<Ident>);

impl Starts {
    pub(super) fn new(program: &Program, flow: &Flow, matchers: &[&Matcher<'_>]) -> Self {
        let mut namespace = Namespace::default();
        let names = flow.nodes[0].edges.iter().map(|(_, edge)| {
            let reached = edge.target().map_or(Vec::new(), |node| flow.reachable_from(node));
            let patterns = reached.iter().filter_map(|&node| flow.nodes[node].accepts);
            let tokens: TokenSet =
                patterns.filter_map(|each| matchers[each].pattern.token).collect();
            match edge {
                Edge::Logos => namespace.fresh("logos"),
                _ if tokens.is_empty() => namespace.fresh("skip"),
                _ => namespace.fresh(&kinds::describe(program, &tokens)),
            }
        });
        Self(names.collect())
    }

    /// The constant for the transition at `index`.
    pub fn bit(&self, index: usize) -> TokenStream {
        let name = &self.0[index];
        quote_mixed!(__starts::#name)
    }

    /// The module of the constants. Transitions from index 62 on share bit 62, since bit 63 is the
    /// runtime's `ANY_OVERRUN`.
    pub fn constants(&self) -> TokenStream {
        let names = &self.0;
        let shifts = (0..names.len()).map(|index| Literal::usize_unsuffixed(index.min(62)));
        quote_mixed! {
            pub mod __starts { #(pub const #names: u64 = 1 << #shifts;)* }
        }
    }
}

impl Guide {
    /// `keywords_in` pairs the token of a regex with each keyword that is looked up in its matches.
    pub(super) fn new(
        program: &Program,
        flow: &Flow,
        matchers: &[&Matcher<'_>],
        keywords_in: &[(TokenId, TokenId)],
        starts: &Starts,
        short: ShortTokens,
    ) -> Self {
        let edges = flow.nodes[0].edges.iter().enumerate();
        let transitions = edges.filter_map(|(index, (_, edge))| {
            // An inlined scan decodes nothing.
            if let Edge::Letters(..) = edge {
                return None;
            }
            let mut transition =
                Transition { bit: starts.bit(index), tokens: TokenSet::new(), nodes: Vec::new() };
            for reached in flow.reachable_from(edge.target()?) {
                let node = &flow.nodes[reached];
                let mut size = if node.run.is_empty() { 1 } else { RUN_SIZE };
                let pattern = node.accepts.map(|index| matchers[index].pattern);
                if let Some(token) = pattern.and_then(|pattern| pattern.token) {
                    transition.tokens.insert(token);
                    for &(_, keyword) in keywords_in.iter().filter(|(regex, _)| *regex == token) {
                        transition.tokens.insert(keyword);
                        size += 1;
                    }
                }
                transition.nodes.push((reached, size));
            }
            Some(transition)
        });
        let mut tokens = 1;
        for rule in &program.rules {
            rule.walk(&mut |item| tokens += usize::from(matches!(item.kind, ItemKind::Token(_))));
        }
        let allowance = BUDGET / tokens;
        Self { transitions: transitions.collect(), allowance, short, ..Self::default() }
    }

    /// This guide of the ordinary tokens, adapted to a grammar whose lexing depends on context.
    pub(super) fn for_contexts(self) -> Self {
        Self { is_contextual: true, ..self }
    }

    /// Notes the `lexicon` of a contextual token, which has its `own` guide and its lexer in `module`.
    pub(super) fn add_contextual(&mut self, lexicon: &Lexicon, own: &Self, module: &Ident) {
        let starts = lexicon.automaton.first_bytes().into_iter().filter(|&starts| starts).count();
        let size = code_size(&own.transitions);
        if starts >= MIN_TEXT_STARTS && (1..=self.allowance).contains(&size) {
            self.texts.extend(lexicon.patterns[0].token.map(|token| (token, module.clone())));
        }
    }

    /// What a module must import for the statements of the `advance` methods.
    pub fn imports(&self) -> Option<TokenStream> {
        let import = quote_mixed! { use super::__lexer::__starts; };
        (!self.transitions.is_empty()).then_some(import)
    }

    /// A statement that fetches the token after an operand, which should be one of `next`.
    pub fn advance_to_operator(&self, next: &TokenSet) -> TokenStream {
        if self.short.suit(next) { quote_mixed!(p.advance_to_short();) } else { self.advance(next) }
    }

    /// A statement that fetches the next token, which should be one of `next`.
    pub fn advance(&self, next: &TokenSet) -> TokenStream {
        let Some((bits, is_punctuation)) = self.inlined_scan(next) else {
            return quote_mixed!(p.advance(););
        };
        // Punctuation seldom has a blank before it.
        let blanks = if is_punctuation { quote_mixed!(Unlikely) } else { quote_mixed!(Likely) };
        quote_mixed!(p.advance_by(#bits, __ll1::Blanks::#blanks);)
    }

    /// A statement that fetches the next token in `context`, where lexing depends on context.
    pub fn advance_in(
        &self,
        program: &Program,
        context: &TokenStream,
        next: &TokenSet,
    ) -> TokenStream {
        let ordinary = |context: &TokenStream| match self.inlined_scan(next) {
            Some((bits, _)) => quote_mixed!(p.advance_in_by(#context, #bits);),
            None => quote_mixed!(p.advance_in(#context);),
        };
        let Some((token, module)) = self.texts.iter().find(|(token, _)| next.contains(*token))
        else {
            return ordinary(context);
        };
        let (kind, ordinary) = (kinds::kind(program, *token), ordinary(&quote_mixed!(context)));
        quote_mixed!({
            let context = #context;
            if !p.advance_to::<super::__lexer::#module::Lexer, { __WIDTH }>(#kind, context) { #ordinary }
        };)
    }

    /// The start transitions that lead to `next`, and whether each of those tokens is a single
    /// byte. `None` if that is too much code to inline.
    fn inlined_scan(&self, next: &TokenSet) -> Option<(TokenStream, bool)> {
        let leads_to_next = |each: &&Transition| !each.tokens.intersection(next).is_empty();
        let transitions: Vec<_> = self.transitions.iter().filter(leads_to_next).collect();
        let mut size = code_size(transitions.iter().copied());
        let is_punctuation = size <= transitions.len();
        size += if is_punctuation && !self.is_contextual { 0 } else { RUN_SIZE };
        let bits = transitions.iter().map(|transition| &transition.bit);
        (!transitions.is_empty() && size <= self.allowance)
            .then(|| (quote_mixed!(#(#bits)|*), is_punctuation))
    }
}

/// The code size of all nodes that `transitions` reach.
fn code_size<'guide>(transitions: impl IntoIterator<Item = &'guide Transition>) -> usize {
    let sizes: BTreeMap<_, _> =
        transitions.into_iter().flat_map(|each| each.nodes.iter().copied()).collect();
    sizes.values().sum()
}
