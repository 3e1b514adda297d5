//! Builds the BNF, and keeps the origin of every rule and production.

use std::collections::HashMap;
use std::fmt::Display;

use ll1_core::{GrammarBuilder, ProductionId, RuleId, Symbol};

use super::Lowering;
use super::assertions::Test;
use crate::ast::print::shortened;
use crate::diagnostic::Place;
use crate::program::flags::Switches;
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
    /// The assertion of each production that has one.
    pub tests: HashMap<ProductionId, Test>,
    /// How the groups around the current item change the flags.
    pub change: Switches,
    /// How many rules have asked for each name.
    namesakes: HashMap<String, usize>,
}

/// A symbol of a production.
#[derive(Clone, Copy)]
pub(super) struct Written {
    pub symbol: Symbol,
    pub place: Place,
    /// See [`Item::change`](crate::program::Item::change).
    pub change: Switches,
}

impl Written {
    pub fn helper(row: RuleId, place: Place) -> Self {
        Self { symbol: row.into(), place, change: Switches::default() }
    }
}

impl Bnf {
    pub fn new(tokens: &[Token]) -> Self {
        let mut builder = GrammarBuilder::new();
        for token in tokens {
            builder.token(token.written.clone());
        }
        Self { builder, ..Self::default() }
    }

    pub fn rule(
        &mut self,
        mut name: String,
        owner: usize,
        kind: OriginKind,
        place: Place,
    ) -> RuleId {
        if !name.chars().all(|character| character.is_alphanumeric() || character == '_') {
            name = shortened(name, NAME_LENGTH);
            let count = self.namesakes.entry(name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                name = format!("{name}#{count}");
            }
        }
        let row = self.builder.rule(name);
        self.origins.push(Origin { owner, row, flags: 0, kind, place, greedy: None });
        row
    }

    pub fn production(
        &mut self,
        rule: RuleId,
        symbols: &[Written],
        place: Place,
        text: &dyn Display,
    ) -> ProductionId {
        let production = self.builder.production(rule, symbols.iter().map(|each| each.symbol));
        self.production_origins.push(ProductionOrigin {
            production,
            place,
            text: shortened(text, TEXT_LENGTH),
            symbols: symbols.iter().map(|each| each.place).collect(),
            changes: symbols.iter().map(|each| each.change).collect(),
            change: self.change,
            condition: Switches::default(),
            fallback: None,
            greedy: None,
            lookahead: None,
        });
        production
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
        let row = self.bnf.rule(name, self.owner, kind, place);
        self.bnf.origins[row.index()].greedy = greedy;
        row
    }
}
