//! The table-driven predictive parser of the textbooks. It stops at a cell that holds several productions.

use ll1_core::{ProductionId, RuleId, Symbol, TokenId, TokenSet};

use crate::document::Document;

pub struct Machine<'a> {
    document: &'a Document<'a>,
    stack: Vec<Symbol>,
    /// The symbols that have been on top of the stack since the last token was matched.
    tried: Vec<Symbol>,
}

pub enum Move {
    Expand(ProductionId),
    Match,
    Accept,
    Reject,
    /// The table cell holds all these productions.
    Undecided(Vec<ProductionId>),
}

impl<'a> Machine<'a> {
    pub fn new(document: &'a Document, entry: RuleId) -> Self {
        let stack = vec![document.grammar.end().into(), entry.into()];
        Self { document, stack, tried: Vec::new() }
    }

    /// Makes one move with `next` as the lookahead, which is `None` for text that is no token.
    pub fn step(&mut self, next: Option<TokenId>) -> Move {
        let Document { grammar, analysis, .. } = self.document;
        let Some(top) = self.stack.pop() else { return Move::Reject };
        self.tried.push(top);
        let Some(next) = next else { return Move::Reject };
        let rule = match top {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) if token != next => return Move::Reject,
            Symbol::Token(token) if token == grammar.end() => return Move::Accept,
            Symbol::Token(_) => {
                self.tried.clear();
                return Move::Match;
            }
        };
        let alternatives = grammar.alternatives(rule).iter().copied();
        let selected: Vec<_> =
            alternatives.filter(|&p| analysis.select(p).contains(next)).collect();
        match self.document.cell(rule, next, &selected)[..] {
            [] => Move::Reject,
            [only] => {
                self.stack.extend(grammar.symbols(only).iter().rev());
                Move::Expand(only)
            }
            ref several => Move::Undecided(several.to_vec()),
        }
    }

    /// After a match or a rejection: exactly the tokens that can follow the last matched token.
    pub fn expected(&self) -> TokenSet {
        let analysis = &self.document.analysis;
        let is_solid = |&symbol: &Symbol| !analysis.nullable_of(&[symbol]);
        let was_solid = self.tried.last().is_some_and(is_solid);
        let reach = self.stack.iter().rposition(is_solid).unwrap_or(0);
        let mut expected = TokenSet::new();
        for &symbol in self.tried.iter().chain(self.stack[reach..].iter().filter(|_| !was_solid)) {
            expected.union_with(&analysis.first_of(&[symbol]));
        }
        expected
    }
}
