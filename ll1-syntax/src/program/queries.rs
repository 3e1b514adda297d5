//! Questions about the BNF of a program that several stages ask.

use ll1_core::{ProductionId, RuleId, Symbol, TokenId};

use super::{Origin, OriginKind, Position, ProductionOrigin, Program, Rule};
use crate::diagnostic::Place;

impl Program {
    pub(crate) fn origin(&self, rule: RuleId) -> &Origin {
        &self.origins[rule.index()]
    }

    /// The origin of the left side of `production`.
    pub(crate) fn row_origin(&self, production: ProductionId) -> &Origin {
        self.origin(self.grammar.rule_of(production))
    }

    pub(crate) fn production_origin(&self, production: ProductionId) -> &ProductionOrigin {
        &self.production_origins[production.index()]
    }

    /// Whether `rule` is one that the user declared, or an instance of one.
    pub(crate) fn is_declared(&self, rule: RuleId) -> bool {
        self.origin(rule).kind == OriginKind::Rule
    }

    /// The user's rule that `rule` is, or is a part of.
    pub(crate) fn owner(&self, rule: RuleId) -> &Rule {
        &self.rules[self.origin(rule).owner]
    }

    pub(crate) fn owner_name(&self, rule: RuleId) -> &str {
        self.written_in_outline(self.owner(rule).id.into())
    }

    pub(crate) fn is_nullable(&self, production: ProductionId) -> bool {
        self.analysis.nullable_of(self.grammar.symbols(production))
    }

    /// The `#[greedy]` that lets `production` take a token which could also follow its row.
    pub(crate) fn greedy(&self, production: ProductionId) -> Option<Place> {
        let on_row = self.row_origin(production).greedy.as_ref().map(|(place, _)| *place);
        on_row.or(self.production_origin(production).greedy)
    }

    /// Whether `production` can match nothing before `token`.
    pub fn can_pass(&self, production: ProductionId, token: TokenId) -> bool {
        self.analysis.start(&self.grammar, production).passes.contains(token)
    }

    /// Whether two productions of a row, each on its token, compete. They do unless one needs a `#[fallback]`, and
    /// the other has a way that it must yield to.
    pub(crate) fn compete(&self, sides: [(ProductionId, TokenId); 2]) -> bool {
        let takes = |(production, token)| self.table.tokens(production).contains(token);
        let is_firm = |(production, token)| self.analysis.is_firm(production, token);
        let yields = |one, other| !is_firm(one) && is_firm(other) && (takes(other) || !takes(one));
        !yields(sides[0], sides[1]) && !yields(sides[1], sides[0])
    }

    /// Whether `token` has `#[contextual]`. The end marker and the stand-ins for mistakes do not.
    pub(crate) fn is_contextual(&self, token: TokenId) -> bool {
        self.token(token).is_some_and(|token| token.is_contextual)
    }

    /// The productions in one cell of the table. Unlike `Table::cell`, this does not list the whole row.
    pub(crate) fn selected_by(
        &self,
        row: RuleId,
        token: TokenId,
    ) -> impl Iterator<Item = ProductionId> {
        let productions = self.grammar.alternatives(row).iter().copied();
        productions.filter(move |&each| self.analysis.select(each).contains(token))
    }

    pub(crate) fn reachable_productions(&self) -> impl Iterator<Item = ProductionId> {
        let productions = self.grammar.productions();
        productions.filter(|&each| self.analysis.is_reachable(self.grammar.rule_of(each)))
    }

    /// The position of each symbol of each production.
    pub(crate) fn positions(&self) -> impl Iterator<Item = Position> {
        let of = |each| (0..self.grammar.symbols(each).len()).map(move |index| (each, index));
        self.grammar.productions().flat_map(of)
    }

    pub(crate) fn symbol_at(&self, (production, index): Position) -> Symbol {
        self.grammar.symbols(production)[index]
    }

    /// Where the symbol at a position stands in the source.
    pub(crate) fn place_of(&self, (production, index): Position) -> Place {
        self.production_origin(production).symbols[index]
    }
}
