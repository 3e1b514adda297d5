//! `ll1 sets`

use ll1_core::{Conflict, Symbol, TokenSet};
use serde_json::{Map, Value, json};

use super::steps::Steps;
use crate::args::Layout;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::{self, Format, Grid};
use crate::spelling::Labels;

pub fn run(document: &Document, with_steps: bool, layout: &Layout) -> Result<String, Diagnostic> {
    limits::check_output("the sets", document.set_lengths())?;
    let steps = with_steps.then(|| Steps::new(document)).transpose()?;
    let grids = match (layout.format, steps) {
        (Format::Json, steps) => {
            let mut json = json(document)?;
            json.extend(steps.map(|steps| ("steps".to_owned(), steps.json())));
            return Ok(format!("{:#}\n", Value::Object(json)));
        }
        // A CSV file is one table.
        (Format::Csv, Some(steps)) => vec![steps.grid()],
        (Format::Csv, None) => vec![one_grid(document)],
        (_, steps) => {
            steps.map(|steps| steps.grid()).into_iter().chain(two_grids(document)).collect()
        }
    };
    Ok(render::grids(&grids, layout))
}

/// The rules, and then the productions.
fn two_grids(document: &Document) -> [Grid; 2] {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let (mut rules, mut productions) =
        (Grid::new(["Rule", "Nullable", "FIRST", "FOLLOW"]), Grid::new(["Production", "SELECT"]));
    for rule in document.rules_in_order() {
        let nullable = analysis.nullable(rule);
        let (first, follow) =
            (labels.set(analysis.first(rule), nullable), labels.set(analysis.follow(rule), false));
        rules.push([labels.name(rule), if nullable { "yes" } else { "no" }, &first, &follow]);
        for &production in grammar.alternatives(rule) {
            productions.push([
                labels.production(production),
                labels.set(analysis.select(production), false),
            ]);
        }
    }
    [rules, productions]
}

/// A row for each rule, and under it one for each of its productions.
fn one_grid(document: &Document) -> Grid {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let mut grid = Grid::new(["rule", "production", "nullable", "first", "follow", "select"]);
    let spaced = |tokens: &TokenSet| labels.spaced(tokens.iter());
    for rule in document.rules_in_order() {
        let (name, nullable) = (labels.name(rule), analysis.nullable(rule).to_string());
        grid.push([
            name,
            "",
            &nullable,
            &spaced(analysis.first(rule)),
            &spaced(analysis.follow(rule)),
            "",
        ]);
        for &production in grammar.alternatives(rule) {
            grid.push([
                name,
                &labels.production(production),
                "",
                "",
                "",
                &spaced(analysis.select(production)),
            ]);
        }
    }
    grid
}

fn json(document: &Document) -> Result<Map<String, Value>, Diagnostic> {
    let (analysis, labels) = (&document.analysis, document.labels());
    let rules = document.rules_in_order().into_iter().map(|rule| {
        let mut sets = json!({
            "nullable": analysis.nullable(rule),
            "first": names(labels, analysis.first(rule).iter()),
            "follow": names(labels, analysis.follow(rule).iter()),
        });
        if document.is_helper(rule) {
            sets["part_of"] = labels.name(document.owners[rule.index()]).into();
        }
        (labels.name(rule).to_owned(), sets)
    });
    let mut json = common_json(document)?;
    json.shift_insert(3, "rules".to_owned(), Value::Object(rules.collect()));
    Ok(json)
}

/// The keys that the JSON of `sets` and of `table` share. Other keys refer to a production by its index here.
pub fn common_json(document: &Document) -> Result<Map<String, Value>, Diagnostic> {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    limits::check_output(
        "the conflicts",
        document.conflicts().flat_map(|conflict| labels.lengths(&conflict.tokens)),
    )?;
    let productions = grammar.productions().map(|production| {
        json!({
            "rule": labels.name(grammar.rule_of(production)),
            "symbols": names(labels, grammar.symbols(production).iter().copied()),
            "select": names(labels, analysis.select(production).iter()),
        })
    });
    let conflict = |conflict: &Conflict| {
        json!({
            "rule": labels.name(conflict.rule),
            "tokens": names(labels, conflict.tokens.iter()),
            "kind": conflict.kind.to_string(),
            "productions": conflict.productions.map(|production| production.index()),
        })
    };
    let keys = [
        ("start", names(labels, grammar.entries().iter().copied())),
        ("end", labels.end.into()),
        ("ll1", document.is_ll1().into()),
        ("productions", productions.collect()),
        ("conflicts", document.conflicts().map(conflict).collect()),
        (
            "left_recursive",
            names(labels, grammar.rules().filter(|&rule| analysis.is_left_recursive(rule))),
        ),
        ("never_end", names(labels, grammar.rules().filter(|&rule| !analysis.terminates(rule)))),
        (
            "unreachable",
            names(labels, grammar.rules().filter(|&rule| !analysis.is_reachable(rule))),
        ),
    ];
    Ok(keys.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

pub fn names(labels: Labels, symbols: impl Iterator<Item = impl Into<Symbol>>) -> Value {
    symbols.map(|symbol| labels.name(symbol)).collect()
}
