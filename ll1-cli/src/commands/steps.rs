//! `ll1 sets --steps`: the rounds of each fixed point.

use ll1_core::{Rounds, RuleId, TokenSet};

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::Grid;

/// What the last round of each fixed point gains.
const DONE: &str = "nothing: done";

/// The rounds, unless they are too many to show.
pub fn rounds(document: &Document) -> Result<Rounds, Diagnostic> {
    let (grammar, labels) = (&document.grammar, document.labels());
    if document.has_assertions() {
        let error = Diagnostic::error("the rounds of the textbook method do not cover assertions");
        return Err(error.help("leave out --steps"));
    }
    // For FOLLOW, each rule of a production looks at all the symbols after it.
    let visits = |production| {
        1 + grammar.symbols(production).len() * grammar.rules_in(production).count().max(1)
    };
    let max_rounds = limits::STEP_VISITS / grammar.productions().map(visits).sum::<usize>().max(1);
    let Some(rounds) = (max_rounds > 0).then(|| Rounds::within(grammar, max_rounds)).flatten()
    else {
        let error = Diagnostic::error("this grammar is too large to show round by round");
        return Err(error.help("leave out --steps"));
    };
    let additions = rounds.first_rounds().iter().chain(rounds.follow_rounds()).flatten();
    let lengths = additions
        .map(|added| labels.production_len(added.production) + labels.name(added.rule).len());
    limits::check_output("the steps", lengths)?;
    Ok(rounds)
}

pub fn grid(document: &Document, rounds: &Rounds) -> Grid {
    let (grammar, labels) = (&document.grammar, document.labels());
    let mut grid = Grid::new(["Round", "Set", "Gains", "Because of"]);
    let of = |kind: &str, rule: RuleId| format!("{kind}({})", labels.name(rule));
    let mut row = |round: usize, set: &str, gains: &str, cause: &str| {
        grid.push([&round.to_string(), set, gains, cause]);
    };

    for (round, &production) in numbered(rounds.nullable_rounds()) {
        let rule = labels.name(grammar.rule_of(production));
        row(round, "nullable", rule, &labels.production(production));
    }
    row(rounds.nullable_rounds().len() + 1, "nullable", DONE, "");
    for (kind, rounds) in [("FIRST", rounds.first_rounds()), ("FOLLOW", rounds.follow_rounds())] {
        for &entry in grammar.entries().iter().filter(|_| kind == "FOLLOW") {
            let is_trial = document.is_helper(entry);
            let cause =
                if is_trial { "a trial, which may end anywhere" } else { "the start symbol" };
            row(0, &of(kind, entry), &labels.set(&TokenSet::of(grammar.end()), false), cause);
        }
        for (round, added) in numbered(rounds) {
            let gains = labels.set(&added.tokens, false);
            row(round, &of(kind, added.rule), &gains, &labels.production(added.production));
        }
        row(rounds.len() + 1, kind, DONE, "");
    }
    grid
}

/// Each item with its round number, counted from 1.
fn numbered<T>(rounds: &[Vec<T>]) -> impl Iterator<Item = (usize, &T)> {
    (1..).zip(rounds).flat_map(|(number, round)| round.iter().map(move |item| (number, item)))
}
