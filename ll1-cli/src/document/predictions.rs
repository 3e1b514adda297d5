//! The predictive table of a document.

use ll1_core::{ProductionId, RuleId, Table, TokenId, TokenSet};

use super::Document;
use crate::diagnostic::Diagnostic;
use crate::grammar::columns::{self, Column};
use crate::limits;

/// The predictive table as the parser uses it: a cell whose conflict `#[greedy]` resolves holds only the winner.
pub struct Predictions<'a> {
    pub document: &'a Document<'a>,
    table: Table,
    /// The tokens, and then the end marker. One whose cases differ in some row has several columns.
    pub columns: Vec<Column>,
    /// The case that stands for each column.
    cases: TokenSet,
}

impl<'a> Predictions<'a> {
    pub fn new(document: &'a Document) -> Result<Self, Diagnostic> {
        let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
        let entries = grammar.productions().flat_map(|production| {
            let len = labels.production_len(production);
            labels.lengths(analysis.select(production)).map(move |token| token + len)
        });
        limits::check_output("the table", entries)?;
        let table = Table::new(grammar, analysis);
        let cells = |case| {
            let cell = |rule| {
                let arms = document.fork(rule, case).into_iter().flatten();
                let arms = arms.map(|arm| (grammar.token_of(arm.token), &arm.seconds));
                (document.cell(rule, case, table.cell(rule, case)), Vec::from_iter(arms))
            };
            Vec::from_iter(grammar.rules().map(cell))
        };
        let tokens = document.tokens().chain([grammar.end()]);
        let columns: Vec<_> =
            tokens.flat_map(|token| columns::split(document.program(), token, cells)).collect();
        let cases = columns.iter().map(|column| column.case).collect();
        Ok(Self { document, table, columns, cases })
    }

    /// Whether `case` stands for one of the columns. The cells of any other case repeat those of a column.
    pub fn has_column(&self, case: TokenId) -> bool {
        self.cases.contains(case)
    }

    /// Refuses a table that is too large once its empty cells are written too.
    pub fn check_as_matrix(&self) -> Result<(), Diagnostic> {
        let rows = self.document.grammar.rules().map(|_| 16 * self.columns.len());
        limits::check_output("the table", rows)
            .map_err(|error| error.help("`ll1 table` in text or JSON lists only the filled cells"))
    }

    fn cell(&self, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        self.document.cell(rule, token, self.table.cell(rule, token))
    }

    /// The productions of a cell, each with the condition on which `#[lookahead]` takes it.
    pub fn entries(&self, rule: RuleId, token: TokenId) -> Vec<(ProductionId, Option<String>)> {
        let entry = |production| (production, self.document.condition(rule, token, production));
        self.cell(rule, token).into_iter().map(entry).collect()
    }

    /// Whether nothing decides among a cell's productions. The parser never reads the row of an unreachable rule, so
    /// the cells of such a row are not conflicts.
    pub fn is_conflict(&self, rule: RuleId, token: TokenId) -> bool {
        self.cell(rule, token).len() > 1
            && self.document.analysis.is_reachable(rule)
            && self.document.fork(rule, token).is_none()
    }

    /// The cells of a row that are not empty, for every case of each token.
    pub fn filled(&self, rule: RuleId) -> impl Iterator<Item = (TokenId, Vec<ProductionId>)> {
        self.table
            .row(rule)
            .map(move |(token, cell)| (token, self.document.cell(rule, token, cell)))
    }

    /// How many cells had a production removed by `#[greedy]`.
    pub fn settled_count(&self) -> usize {
        let cells = self.document.grammar.rules().flat_map(|rule| self.table.row(rule));
        let cells = cells.filter(|&(token, _)| self.has_column(token));
        cells.filter(|&(token, cell)| self.document.settle(token, cell).len() < cell.len()).count()
    }
}

impl Document<'_> {
    /// The productions that remain in the cell of `token` after `#[greedy]` is applied.
    pub(super) fn settle(&self, token: TokenId, cell: &[ProductionId]) -> Vec<ProductionId> {
        let takes_token = |&production: &ProductionId| {
            let symbols = self.grammar.symbols(production);
            !self.analysis.nullable_of(symbols)
                || self.grammar.has_conditions()
                    && self.analysis.select_parts(&self.grammar, production)[0].contains(token)
        };
        let is_settled = cell.iter().any(|each| self.is_greedy(*each) && takes_token(each));
        cell.iter().copied().filter(|production| !is_settled || takes_token(production)).collect()
    }

    /// Whether `#[greedy]` stands on the row of `production`, or on the operator that it is.
    pub(super) fn is_greedy(&self, production: ProductionId) -> bool {
        self.program().is_some_and(|program| {
            program.origins[self.grammar.rule_of(production).index()].greedy.is_some()
                || program.production_origins[production.index()].greedy.is_some()
        })
    }
}
