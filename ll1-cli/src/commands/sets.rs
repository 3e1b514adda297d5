//! `ll1 sets`

use super::{json, steps};
use crate::args::{Format, Layout};
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::{self, Grid};

pub fn run(document: &Document, with_steps: bool, layout: &Layout) -> Result<String, Diagnostic> {
    limits::check_output("the sets", document.set_lengths())?;
    let rounds = with_steps.then(|| steps::rounds(document)).transpose()?;
    let grids = match (layout.format, rounds) {
        (Format::Json, rounds) => return json::sets(document, rounds.as_ref()),
        // A CSV file can hold only one table.
        (Format::Csv, Some(rounds)) => vec![steps::grid(document, &rounds)],
        (Format::Csv, None) => vec![one_grid(document)],
        (_, rounds) => {
            let steps = rounds.map(|rounds| steps::grid(document, &rounds));
            steps.into_iter().chain(two_grids(document)).collect()
        }
    };
    Ok(render::grids(&grids, layout))
}

/// A table of the rules with FIRST and FOLLOW, and a table of the productions with SELECT.
fn two_grids(document: &Document) -> [Grid; 2] {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let (mut rules, mut productions) =
        (Grid::new(["Rule", "Nullable", "FIRST", "FOLLOW"]), Grid::new(["Production", "SELECT"]));
    for rule in document.rules_in_order() {
        let nullable = document.is_nullable(&[rule.into()]);
        let answer = match analysis.passes_of(&[rule.into()]) {
            _ if !nullable => "no",
            passes if grammar.has_conditions() && passes != *grammar.all_tokens() => {
                "if assertions hold"
            }
            _ => "yes",
        };
        let (first, follow) =
            (labels.set(analysis.first(rule), nullable), labels.set(analysis.follow(rule), false));
        rules.push([labels.name(rule), answer, &first, &follow]);
        for &production in grammar.alternatives(rule) {
            let select = labels.set(analysis.select(production), false);
            productions.push([labels.production(production), select]);
        }
    }
    [rules, productions]
}

/// A single table, with a row for each rule, and under it a row for each of its productions.
fn one_grid(document: &Document) -> Grid {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let mut grid = Grid::new(["rule", "production", "nullable", "first", "follow", "select"]);
    let spaced = |tokens| labels.spaced_set(tokens);
    for rule in document.rules_in_order() {
        let (name, nullable) =
            (labels.name(rule), document.is_nullable(&[rule.into()]).to_string());
        let (first, follow) = (spaced(analysis.first(rule)), spaced(analysis.follow(rule)));
        grid.push([name, "", &nullable, &first, &follow, ""]);
        for &production in grammar.alternatives(rule) {
            let select = spaced(analysis.select(production));
            grid.push([name, &labels.production(production), "", "", "", &select]);
        }
    }
    grid
}
