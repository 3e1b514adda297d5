//! `ll1 table`

use std::collections::BTreeMap;

use ll1_core::{ProductionId, RuleId, Table, TokenId, TokenSet};
use serde_json::{Map, Value};

use super::sets::{common_json, names};
use crate::args::Layout;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::render::{self, Cell, Format, Grid, counted, text};

/// The predictive table as the parser uses it: where `#[greedy]` settles a cell, it holds only the winner.
pub struct Predictions<'a> {
    document: &'a Document<'a>,
    table: Table,
}

pub fn run(document: &Document, layout: &Layout) -> Result<String, Diagnostic> {
    let table = Predictions::new(document)?;
    let grid = match layout.format {
        Format::Json => return Ok(format!("{:#}\n", table.json()?)),
        Format::Text => return Ok(table.text(text::width(layout.width))),
        _ => {
            table.check_as_matrix()?;
            table.matrix()
        }
    };
    Ok(render::grids(&[grid], layout))
}

impl<'a> Predictions<'a> {
    pub fn new(document: &'a Document) -> Result<Self, Diagnostic> {
        let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
        let entries = grammar.productions().flat_map(|production| {
            let len = labels.production_len(production);
            labels.lengths(analysis.select(production)).map(move |token| token + len)
        });
        limits::check_output("the table", entries)?;
        Ok(Self { document, table: Table::new(grammar, analysis) })
    }

    /// Refuses a table that is too large once its empty cells are written too.
    pub fn check_as_matrix(&self) -> Result<(), Diagnostic> {
        let grammar = &self.document.grammar;
        let rows = grammar.rules().map(|_| 16 * (grammar.token_count() + 1));
        limits::check_output("the table", rows)
            .map_err(|error| error.help("`ll1 table` in text or JSON lists only the filled cells"))
    }

    /// The tokens, and then the end marker.
    pub fn columns(&self) -> impl Iterator<Item = TokenId> {
        self.document.grammar.tokens().chain([self.document.grammar.end()])
    }

    pub fn cell(&self, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        self.document.settle(self.table.cell(rule, token))
    }

    /// A parser never looks at the row of a rule that no entry reaches, so nothing there is a conflict.
    pub fn is_conflict(&self, rule: RuleId, cell: &[ProductionId]) -> bool {
        cell.len() > 1 && self.document.analysis.is_reachable(rule)
    }

    fn filled(&self, rule: RuleId) -> impl Iterator<Item = (TokenId, Vec<ProductionId>)> {
        self.table.row(rule).map(|(token, cell)| (token, self.document.settle(cell)))
    }

    /// The matrix of the textbooks if it fits, or else a list.
    fn text(&self, width: usize) -> String {
        let grammar = &self.document.grammar;
        let may_fit = grammar.token_count() * 4 < width && self.check_as_matrix().is_ok();
        let matrix = may_fit.then(|| self.matrix()).filter(|matrix| text::fits(matrix, width));
        let mut text = text::grid(&matrix.unwrap_or_else(|| self.list()), width);

        let count = |holds: &dyn Fn(RuleId, TokenId, &[ProductionId]) -> bool| {
            grammar
                .rules()
                .map(|rule| {
                    self.filled(rule).filter(|(token, cell)| holds(rule, *token, cell)).count()
                })
                .sum()
        };
        let conflicts = count(&|rule, _, cell| self.is_conflict(rule, cell));
        let settled = count(&|rule, token, cell| cell.len() < self.table.cell(rule, token).len());
        if settled > 0 {
            text += &format!("\n#[greedy] settles {}.\n", counted(settled, "cell"));
        }
        if !self.document.is_ll1() {
            let marks = if conflicts > 0 {
                format!(": ! marks {}", counted(conflicts, "conflicting cell"))
            } else {
                String::new()
            };
            text += &format!("\nThe grammar is not LL(1){marks}. `ll1 check` says why.\n");
        }
        text
    }

    fn matrix(&self) -> Grid {
        let labels = self.document.labels();
        let mut grid =
            Grid::new(std::iter::once("").chain(self.columns().map(|token| labels.name(token))));
        for rule in self.document.rules_in_order() {
            let cells = self.columns().map(|token| self.spelled(rule, &self.cell(rule, token)));
            grid.push(std::iter::once(labels.name(rule).into()).chain(cells));
        }
        grid
    }

    /// A row for each group of cells that hold the same productions.
    fn list(&self) -> Grid {
        let labels = self.document.labels();
        let mut grid = Grid::new(["Rule", "On", "Choose"]);
        for rule in self.document.rules_in_order() {
            let mut groups: BTreeMap<_, TokenSet> = BTreeMap::new();
            for (token, cell) in self.filled(rule) {
                groups.entry(cell).or_default().insert(token);
            }
            let mut name = labels.name(rule);
            for (cell, tokens) in groups {
                grid.push([
                    std::mem::take(&mut name).into(),
                    labels.spaced(tokens.iter()).into(),
                    self.spelled(rule, &cell),
                ]);
            }
        }
        grid
    }

    fn spelled(&self, rule: RuleId, cell: &[ProductionId]) -> Cell {
        let lines =
            cell.iter().map(|&production| self.document.labels().production(production)).collect();
        Cell { lines, is_marked: self.is_conflict(rule, cell) }
    }

    fn json(&self) -> Result<Value, Diagnostic> {
        let labels = self.document.labels();
        let row = |rule| {
            let cells = self.filled(rule).map(|(token, cell)| {
                (labels.name(token).to_owned(), cell.iter().map(|p| p.index()).collect())
            });
            (labels.name(rule).to_owned(), Value::Object(cells.collect()))
        };
        let rows: Map<_, _> = self.document.rules_in_order().into_iter().map(row).collect();
        let mut json = common_json(self.document)?;
        json.insert("tokens".to_owned(), names(labels, self.columns()));
        json.insert("table".to_owned(), rows.into());
        Ok(json.into())
    }
}
