//! The table-driven predictive parser of the textbooks. It stops at a cell that holds several productions.

use ll1_core::{ProductionId, RuleId, Start, Symbol, TokenId, TokenSet};

use crate::document::Document;

pub struct Machine<'a> {
    document: &'a Document<'a>,
    stack: Vec<Symbol>,
    /// The stack as the last token left it: the symbols that have been popped since, and how many have not.
    popped: Vec<Symbol>,
    kept: usize,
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
        Self { document, kept: stack.len(), stack, popped: Vec::new() }
    }

    /// Makes one move with `next` as the lookahead, which is `None` for text that is no token.
    pub fn step(&mut self, next: Option<TokenId>) -> Move {
        let Document { grammar, analysis, .. } = self.document;
        let Some(top) = self.stack.pop() else { return Move::Reject };
        if self.stack.len() < self.kept {
            self.popped.push(top);
            self.kept -= 1;
        }
        let Some(next) = next else { return Move::Reject };
        let rule = match top {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) if token != grammar.token_of(next) => return Move::Reject,
            Symbol::Token(token) if token == grammar.end() => return Move::Accept,
            Symbol::Token(_) => {
                self.popped.clear();
                self.kept = self.stack.len();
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
        self.next_by(|production| self.document.analysis.start(&self.document.grammar, production))
    }

    /// The [`expected`](Self::expected) tokens, and those of them that need no fallback.
    pub fn context(&self) -> [TokenSet; 2] {
        let Document { grammar, analysis, .. } = self.document;
        [self.expected(), self.next_by(|production| analysis.firm_start(grammar, production))]
    }

    /// The tokens that can follow the last matched token, if each production starts as `start_of` says.
    fn next_by(&self, start_of: impl Fn(ProductionId) -> Start) -> TokenSet {
        let grammar = &self.document.grammar;
        let mut start = Start { first: TokenSet::new(), passes: grammar.all_tokens().clone() };
        for &symbol in self.popped.iter().chain(self.stack[..self.kept].iter().rev()) {
            let mut own = Start::default();
            match symbol {
                Symbol::Token(token) => own.first = grammar.cases(token),
                Symbol::Rule(rule) => {
                    for each in grammar.alternatives(rule).iter().map(|&each| start_of(each)) {
                        own.first.union_with(&each.first);
                        own.passes.union_with(&each.passes);
                    }
                }
            }
            start = start.then(&own);
            if start.passes.is_empty() {
                break;
            }
        }
        start.first
    }
}
