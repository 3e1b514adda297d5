//! `ll1 sets --steps`: the rounds of each fixed point.

use ll1_core::{Addition, ProductionId, Rounds, RuleId, TokenSet};
use serde_json::{Value, json};

use super::sets::names;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::Grid;

pub struct Steps<'a> {
    document: &'a Document<'a>,
    rounds: Rounds,
}

impl<'a> Steps<'a> {
    pub fn new(document: &'a Document) -> Result<Self, Diagnostic> {
        let (grammar, labels) = (&document.grammar, document.labels());
        // For FOLLOW, each rule of a production looks at all the symbols after it.
        let visits = |production| {
            1 + grammar.symbols(production).len() * grammar.rules_in(production).count().max(1)
        };
        let max_rounds =
            limits::STEP_VISITS / grammar.productions().map(visits).sum::<usize>().max(1);
        let too_many = || {
            Diagnostic::error("this grammar is too large to show round by round")
                .help("leave out --steps")
        };
        let rounds = (max_rounds > 0)
            .then(|| Rounds::within(grammar, max_rounds))
            .flatten()
            .ok_or_else(too_many)?;
        let additions = rounds.first_rounds().iter().chain(rounds.follow_rounds()).flatten();
        limits::check_output(
            "the steps",
            additions.map(|added| {
                labels.production_len(added.production) + labels.name(added.rule).len()
            }),
        )?;
        Ok(Self { document, rounds })
    }

    pub fn grid(&self) -> Grid {
        let (grammar, labels) = (&self.document.grammar, self.document.labels());
        let mut grid = Grid::new(["Round", "Set", "Gains", "Because of"]);
        let of = |kind: &str, rule: RuleId| format!("{kind}({})", labels.name(rule));
        let close = |grid: &mut Grid, kind: &str, rounds: usize| {
            grid.push([&(rounds + 1).to_string(), kind, "nothing: done", ""])
        };

        for (round, &production) in numbered(self.rounds.nullable_rounds()) {
            grid.push([
                &round.to_string(),
                "nullable",
                labels.name(grammar.rule_of(production)),
                &labels.production(production),
            ]);
        }
        close(&mut grid, "nullable", self.rounds.nullable_rounds().len());
        for (kind, rounds) in
            [("FIRST", self.rounds.first_rounds()), ("FOLLOW", self.rounds.follow_rounds())]
        {
            for &entry in grammar.entries().iter().filter(|_| kind == "FOLLOW") {
                grid.push([
                    "0",
                    &of(kind, entry),
                    &labels.set(&TokenSet::of(grammar.end()), false),
                    "the start symbol",
                ]);
            }
            for (round, added) in numbered(rounds) {
                grid.push([
                    round.to_string(),
                    of(kind, added.rule),
                    labels.set(&added.tokens, false),
                    labels.production(added.production),
                ]);
            }
            close(&mut grid, kind, rounds.len());
        }
        grid
    }

    pub fn json(&self) -> Value {
        let (grammar, labels) = (&self.document.grammar, self.document.labels());
        let nullable = |&production: &ProductionId| json!({ "rule": labels.name(grammar.rule_of(production)), "production": production.index() });
        let addition = |added: &Addition| json!({ "rule": labels.name(added.rule), "tokens": names(labels, added.tokens.iter()), "production": added.production.index() });
        json!({
            "nullable": nested(self.rounds.nullable_rounds(), nullable),
            "first": nested(self.rounds.first_rounds(), addition),
            "follow": nested(self.rounds.follow_rounds(), addition),
        })
    }
}

/// Each item with the number of its round, from 1.
fn numbered<T>(rounds: &[Vec<T>]) -> impl Iterator<Item = (usize, &T)> {
    (1..).zip(rounds).flat_map(|(number, round)| round.iter().map(move |item| (number, item)))
}

fn nested<T>(rounds: &[Vec<T>], convert: impl Fn(&T) -> Value) -> Value {
    rounds.iter().map(|round| round.iter().map(&convert).collect::<Value>()).collect()
}
