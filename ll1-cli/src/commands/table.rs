//! `ll1 table`

use std::collections::BTreeMap;

use ll1_core::{RuleId, TokenId, TokenSet};

use super::json;
use crate::args::{Format, Layout};
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Predictions};
use crate::render::{self, Cell, Grid, counted, text};

pub fn run(document: &Document, layout: &Layout) -> Result<String, Diagnostic> {
    let table = Predictions::new(document)?;
    match layout.format {
        Format::Json => json::table(&table),
        Format::Text => Ok(fitted(&table, layout.width.columns()) + &remarks(&table)),
        _ => {
            table.check_as_matrix()?;
            Ok(render::grids(&[matrix(&table)], layout))
        }
    }
}

/// The table as a matrix if it fits the width, or else as a list.
fn fitted(table: &Predictions, width: usize) -> String {
    let may_fit = (table.columns.len() - 1) * 4 < width && table.check_as_matrix().is_ok();
    let matrix = may_fit.then(|| matrix(table)).filter(|matrix| text::fits(matrix, width));
    text::grid(&matrix.unwrap_or_else(|| list(table)), width)
}

/// The notes printed under the table.
fn remarks(table: &Predictions) -> String {
    let mut text = String::new();
    let settled = table.settled_count();
    if settled > 0 {
        text += &format!("\n#[greedy] settles {}.\n", counted(settled, "cell"));
    }
    let forks = table.document.forks().filter(|&(_, token, _)| table.has_column(token)).count();
    if forks > 0 {
        text += &format!(
            "\n#[lookahead] decides {}, as the brackets say, by looking past one token.\n",
            counted(forks, "cell")
        );
    }
    if !table.document.is_accepted() {
        let in_row = |rule| {
            table
                .filled(rule)
                .filter(|&(token, _)| table.has_column(token) && table.is_conflict(rule, token))
                .count()
        };
        let marks = match table.document.grammar.rules().map(in_row).sum() {
            0 => String::new(),
            conflicts => format!(": ! marks {}", counted(conflicts, "conflicting cell")),
        };
        text += &format!("\nThe grammar is not LL(1){marks}. `ll1 check` says why.\n");
    }
    text
}

fn matrix(table: &Predictions) -> Grid {
    let labels = table.document.labels();
    let titles = table.columns.iter().map(|column| labels.column(column));
    let mut grid = Grid::new(std::iter::once(String::new()).chain(titles));
    for rule in table.document.rules_in_order() {
        let cells = table.columns.iter().map(|column| spelled(table, rule, column.case));
        grid.push(std::iter::once(labels.name(rule).into()).chain(cells));
    }
    grid
}

/// A row for each group of cells that hold the same productions on the same conditions.
fn list(table: &Predictions) -> Grid {
    let labels = table.document.labels();
    let mut grid = Grid::new(["Rule", "On", "Choose"]);
    for rule in table.document.rules_in_order() {
        let mut groups: BTreeMap<_, (TokenId, TokenSet)> = BTreeMap::new();
        for (token, _) in table.filled(rule) {
            let cell: (Vec<_>, Vec<_>) = table.entries(rule, token).into_iter().unzip();
            groups.entry(cell).or_insert((token, TokenSet::new())).1.insert(token);
        }
        let mut name = labels.name(rule);
        for (first, tokens) in groups.into_values() {
            let tokens = labels.spaced_set(&tokens);
            grid.push([
                std::mem::take(&mut name).into(),
                tokens.into(),
                spelled(table, rule, first),
            ]);
        }
    }
    grid
}

fn spelled(table: &Predictions, rule: RuleId, token: TokenId) -> Cell {
    let (labels, entries) = (table.document.labels(), table.entries(rule, token));
    let lines =
        entries.iter().map(|(each, condition)| labels.production_if(*each, condition.as_deref()));
    Cell { lines: lines.collect(), is_marked: table.is_conflict(rule, token) }
}
