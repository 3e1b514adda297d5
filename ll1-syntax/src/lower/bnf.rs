//! Builds the BNF, and keeps the origin of every rule and production.

use std::collections::HashMap;
use std::fmt::Display;

use ll1_core::{GrammarBuilder, ProductionId, RuleId, Symbol};

use super::Lowering;
use crate::ast::print::shortened;
use crate::diagnostic::Place;
use crate::program::{Origin, OriginKind, ProductionOrigin, Token};

/// How many characters of source the name of a helper rule or an instance shows.
const NAME_LENGTH: usize = 60;
/// How many characters of source the text of a production shows.
const TEXT_LENGTH: usize = 100;

#[derive(Default)]
pub(super) struct Bnf {
    pub builder: GrammarBuilder,
    pub origins: Vec<Origin>,
    pub production_origins: Vec<ProductionOrigin>,
    /// How many rules have asked for each name.
    namesakes: HashMap<String, usize>,
}

impl Bnf {
    pub fn new(tokens: &[Token]) -> Self {
        let mut builder = GrammarBuilder::new();
        for token in tokens {
            builder.token(token.written.clone());
        }
        Self { builder, ..Self::default() }
    }

    pub fn rule(&mut self, mut name: String, origin: Origin) -> RuleId {
        if !name.chars().all(|character| character.is_alphanumeric() || character == '_') {
            name = shortened(name, NAME_LENGTH);
            let count = self.namesakes.entry(name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                name = format!("{name}#{count}");
            }
        }
        self.origins.push(origin);
        self.builder.rule(name)
    }

    pub fn production(
        &mut self,
        rule: RuleId,
        symbols: &[(Symbol, Place)],
        place: Place,
        text: &dyn Display,
    ) -> ProductionId {
        self.production_origins.push(ProductionOrigin {
            place,
            text: shortened(text, TEXT_LENGTH),
            symbols: symbols.iter().map(|&(_, place)| place).collect(),
            lookahead: None,
        });
        self.builder.production(rule, symbols.iter().map(|&(symbol, _)| symbol))
    }
}

impl Lowering<'_> {
    /// A rule that stands for a part of the rule being lowered.
    pub(super) fn helper(
        &mut self,
        name: String,
        kind: OriginKind,
        place: Place,
        greedy: Option<Place>,
    ) -> RuleId {
        let greedy = greedy.map(|place| (place, self.declaration().attributes.lints.clone()));
        self.bnf.rule(name, Origin { owner: self.owner, kind, place, greedy })
    }
}
