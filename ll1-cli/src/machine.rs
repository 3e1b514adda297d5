//! The table-driven predictive parser of the textbooks, which also honours `#[greedy]` and operator precedence.

use ll1_core::{ProductionId, RuleId, Symbol, TokenId, TokenSet};

use crate::document::Document;
use crate::grammar::precedence::Precedence;

pub struct Machine<'a> {
    document: &'a Document<'a>,
    precedence: &'a Precedence,
    stack: Vec<Goal>,
    /// The goals that have been on top of the stack since the last token was matched.
    tried: Vec<Goal>,
}

/// A symbol that is still to be matched.
#[derive(Clone, Copy)]
pub struct Goal {
    pub symbol: Symbol,
    /// The number of named rules around it.
    pub depth: usize,
    /// The lowest operator precedence that it accepts.
    floor: usize,
    /// The precedence of a `#[nonassoc]` operator that has just been parsed, and so may not repeat.
    barred: Option<usize>,
}

pub enum Move {
    Expand(Goal, ProductionId),
    Match(Goal),
    Accept,
    Reject,
    /// A conflict: the table cell holds all these productions.
    Undecided(Vec<ProductionId>),
}

impl<'a> Machine<'a> {
    pub fn new(document: &'a Document, precedence: &'a Precedence, entry: RuleId) -> Self {
        let stack =
            [document.grammar.end().into(), entry.into()].map(|symbol| Goal::new(symbol, 0));
        Self { document, precedence, stack: stack.to_vec(), tried: Vec::new() }
    }

    /// The stack, from its top.
    pub fn stack(&self) -> impl Iterator<Item = Symbol> {
        self.stack.iter().rev().map(|goal| goal.symbol)
    }

    /// Makes one move with `next` as the lookahead, which is `None` for text that is no token.
    pub fn step(&mut self, next: Option<TokenId>) -> Move {
        let (Some(goal), grammar) = (self.stack.pop(), &self.document.grammar) else {
            return Move::Reject;
        };
        self.tried.push(goal);
        let Some(next) = next else { return Move::Reject };
        let rule = match goal.symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) if token != next => return Move::Reject,
            Symbol::Token(token) if token == grammar.end() => return Move::Accept,
            Symbol::Token(_) => {
                self.tried.clear();
                return Move::Match(goal);
            }
        };
        let alternatives = grammar.alternatives(rule).iter().copied();
        let cell: Vec<_> = alternatives
            .clone()
            .filter(|&p| self.document.analysis.select(p).contains(next))
            .collect();
        let production = match self.document.settle(&cell)[..] {
            [] => return Move::Reject,
            [only] => only,
            ref several => return Move::Undecided(several.to_vec()),
        };
        let production = match self.precedence.levels.get(&production) {
            Some(level) if Some(level.rank) == goal.barred => return Move::Reject,
            // An operator of lower precedence belongs to an enclosing loop, so this loop ends.
            Some(level) if level.rank < goal.floor => {
                alternatives.clone().find(|&p| grammar.symbols(p).is_empty()).unwrap_or(production)
            }
            _ => production,
        };
        self.expand(goal, production);
        Move::Expand(goal, production)
    }

    /// Whether the tokens are a whole input, in a grammar that is LL(1).
    pub fn accepts(mut self, mut tokens: &[TokenId]) -> bool {
        let Document { grammar, analysis, .. } = self.document;
        loop {
            let next = tokens.first().copied().unwrap_or(grammar.end());
            // The derivation of an empty match can be exponentially large, so it is skipped.
            let stays_empty =
                |rule| analysis.nullable(rule) && !analysis.first(rule).contains(next);
            if self.stack.pop_if(|goal| goal.symbol.rule().is_some_and(stays_empty)).is_some() {
                continue;
            }
            match self.step(Some(next)) {
                Move::Expand(..) => {}
                Move::Match(_) => tokens = &tokens[1..],
                end => return matches!(end, Move::Accept),
            }
        }
    }

    fn expand(&mut self, parent: Goal, production: ProductionId) {
        let (grammar, precedence) = (&self.document.grammar, self.precedence);
        let depth =
            parent.depth + usize::from(!self.document.is_helper(grammar.rule_of(production)));
        let barred = precedence
            .levels
            .get(&production)
            .filter(|level| !level.associative)
            .map(|level| level.rank);
        let goals = grammar.symbols(production).iter().enumerate().map(|(position, &symbol)| {
            let goal = Goal::new(symbol, depth);
            match precedence.operands.get(&(production, position)) {
                Some(&(rule, floor)) => Goal { symbol: rule.into(), floor, ..goal },
                None if symbol.rule().is_some_and(|rule| precedence.loops.contains(&rule)) => {
                    Goal { floor: parent.floor, barred, ..goal }
                }
                None => goal,
            }
        });
        self.stack.extend(goals.rev());
    }

    /// After a rejection: exactly the tokens that could have followed the last matched token.
    pub fn expected(&self) -> TokenSet {
        let Document { grammar, analysis, .. } = self.document;
        let (mut expected, mut barred) = (TokenSet::new(), TokenSet::new());
        let is_solid = |goal: &Goal| !analysis.nullable_of(&[goal.symbol]);
        let was_solid = self.tried.last().is_some_and(is_solid);
        let reach = self.stack.iter().rposition(is_solid).unwrap_or(0);
        for goal in self.tried.iter().chain(self.stack[reach..].iter().rev().filter(|_| !was_solid))
        {
            let mut tokens = analysis.first_of(&[goal.symbol]);
            for &production in goal.symbol.rule().map_or(&[][..], |rule| grammar.alternatives(rule))
            {
                match self.precedence.levels.get(&production) {
                    Some(level) if Some(level.rank) == goal.barred => {
                        _ = barred.union_with(analysis.select(production))
                    }
                    Some(level) if level.rank < goal.floor => {
                        tokens = tokens.difference(analysis.select(production))
                    }
                    _ => {}
                }
            }
            expected.union_with(&tokens.difference(&barred));
        }
        expected
    }
}

impl Goal {
    fn new(symbol: Symbol, depth: usize) -> Self {
        Self { symbol, depth, floor: 0, barred: None }
    }
}
