//! The predictive table of a document.

use ll1_core::{ProductionId, RuleId, Table, TokenId};

use super::Document;
use crate::diagnostic::Diagnostic;
use crate::limits;

/// The predictive table as the parser uses it: a cell whose conflict `#[greedy]` resolves holds only the winner.
pub struct Predictions<'a> {
    pub document: &'a Document<'a>,
    table: Table,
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

    /// The columns of the table: the tokens, and then the end marker.
    pub fn columns(&self) -> impl Iterator<Item = TokenId> {
        self.document.grammar.tokens().chain([self.document.grammar.end()])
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

    /// The cells of a row that are not empty.
    pub fn filled(&self, rule: RuleId) -> impl Iterator<Item = (TokenId, Vec<ProductionId>)> {
        self.table
            .row(rule)
            .map(move |(token, cell)| (token, self.document.cell(rule, token, cell)))
    }

    /// How many cells had a production removed by `#[greedy]`.
    pub fn settled_count(&self) -> usize {
        let cells = self.document.grammar.rules().flat_map(|rule| self.table.row(rule));
        cells.filter(|(_, cell)| self.document.settle(cell).len() < cell.len()).count()
    }
}

impl Document<'_> {
    /// The productions that remain in a table cell after `#[greedy]` is applied.
    pub(super) fn settle(&self, cell: &[ProductionId]) -> Vec<ProductionId> {
        let takes_token = |&production: &ProductionId| {
            !self.analysis.nullable_of(self.grammar.symbols(production))
        };
        let is_settled = cell.iter().any(|production| {
            self.is_greedy(self.grammar.rule_of(*production)) && takes_token(production)
        });
        cell.iter().copied().filter(|production| !is_settled || takes_token(production)).collect()
    }
}
