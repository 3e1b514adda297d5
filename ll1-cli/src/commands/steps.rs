//! `ll1 sets --steps`: the rounds of each fixed point.

use ll1_core::{Rounds, RuleId, TokenSet};

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::Grid;

/// The rounds, unless they are too many to show.
pub fn rounds(document: &Document) -> Result<Rounds, Diagnostic> {
    let (grammar, labels) = (&document.grammar, document.labels());
    // For FOLLOW, each rule of a production looks at all the symbols after it.
    let visits = |production| {
        1 + grammar.symbols(production).len() * grammar.rules_in(production).count().max(1)
    };
    let max_rounds = limits::STEP_VISITS / grammar.productions().map(visits).sum::<usize>().max(1);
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
        additions
            .map(|added| labels.production_len(added.production) + labels.name(added.rule).len()),
    )?;
    Ok(rounds)
}

pub fn grid(document: &Document, rounds: &Rounds) -> Grid {
    let (grammar, labels) = (&document.grammar, document.labels());
    let mut grid = Grid::new(["Round", "Set", "Gains", "Because of"]);
    let of = |kind: &str, rule: RuleId| format!("{kind}({})", labels.name(rule));
    let close = |grid: &mut Grid, kind: &str, rounds: usize| {
        grid.push([&(rounds + 1).to_string(), kind, "nothing: done", ""])
    };

    for (round, &production) in numbered(rounds.nullable_rounds()) {
        grid.push([
            &round.to_string(),
            "nullable",
            labels.name(grammar.rule_of(production)),
            &labels.production(production),
        ]);
    }
    close(&mut grid, "nullable", rounds.nullable_rounds().len());
    for (kind, rounds) in [("FIRST", rounds.first_rounds()), ("FOLLOW", rounds.follow_rounds())] {
        for &entry in grammar.entries().iter().filter(|_| kind == "FOLLOW") {
            grid.push([
                "0",
                &of(kind, entry),
                &labels.set(&TokenSet::of(grammar.end()), false),
                if document.is_helper(entry) {
                    "a trial, which may end anywhere"
                } else {
                    "the start symbol"
                },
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

/// Each item with its round number, counted from 1.
fn numbered<T>(rounds: &[Vec<T>]) -> impl Iterator<Item = (usize, &T)> {
    (1..).zip(rounds).flat_map(|(number, round)| round.iter().map(move |item| (number, item)))
}
