//! The rules and tokens as their author wrote them, with no copies for flags and no cases for assertions.
//!
//! A *written* rule has its id in the outline of a `grammar!`. Any other grammar is its own outline.

use ll1_core::{RuleId, TokenId};
use ll1_syntax::program::OriginKind;

use super::{Document, Notation};
use crate::grammar::shape::Shape;
use crate::grammar::spelling::Labels;
use crate::render::counted;

impl Document<'_> {
    /// How to write tokens and written rules.
    pub fn written_labels(&self) -> Labels<'_> {
        let grammar = self.program().map_or(&self.grammar, |program| program.outline().grammar);
        Labels { grammar, ..self.labels() }
    }

    pub fn written_rules(&self) -> Vec<RuleId> {
        match self.program() {
            Some(program) => program.rules.iter().map(|rule| rule.id).collect(),
            None => self.named_rules().collect(),
        }
    }

    /// The written rule that `rule` is a copy of, or a part of.
    pub fn written_rule(&self, rule: RuleId) -> RuleId {
        match self.program() {
            Some(program) => program.rules[program.origins[rule.index()].owner].id,
            None => self.owner(rule),
        }
    }

    /// The name of the [`written_rule`](Self::written_rule).
    pub fn written_name(&self, rule: RuleId) -> &str {
        self.written_labels().name(self.written_rule(rule))
    }

    /// Whether `rule` is a part of a written rule that cannot match under any of its flags, and so has no copy.
    pub fn is_orphan(&self, rule: RuleId) -> bool {
        let kind = self.program().map(|program| program.origins[rule.index()].kind);
        !self.is_helper(rule) && kind.is_some_and(|kind| kind != OriginKind::Rule)
    }

    /// The tokens, without the end marker.
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + Clone + use<> {
        self.written_labels().grammar.tokens()
    }

    /// The size of the grammar, as in `5 rules, 3 tokens`.
    pub fn summary(&self) -> String {
        let rules = counted(self.written_rules().len(), "rule");
        format!("{rules}, {}", counted(self.tokens().count(), "token"))
    }

    /// The alternatives of a written rule.
    pub fn shapes(&self, rule: RuleId) -> Vec<Shape> {
        let plain = |&production| {
            let symbols = self.grammar.symbols(production).iter().copied();
            Shape::Sequence(symbols.map(Shape::Symbol).collect())
        };
        match &self.notation {
            Notation::Macro(invocation) => invocation.shapes(rule),
            Notation::Textbook(origins) if origins.shapes.is_empty() => {
                self.grammar.alternatives(rule).iter().map(plain).collect()
            }
            Notation::Textbook(origins) => origins.shapes[rule.index()].clone(),
        }
    }
}
