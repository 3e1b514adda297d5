//! The predictive table: `A → α` stands in the cell (A, t) for each token t in SELECT(A → α).

use crate::{Analysis, Grammar, ProductionId, RuleId, TokenId};

/// For each rule and token, the productions that a parser may pick. More than one is a conflict.
///
/// Only filled cells take memory.
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<Row>,
}

/// Parallel lists, sorted by token and then by production.
#[derive(Clone, Debug)]
struct Row {
    tokens: Vec<TokenId>,
    productions: Vec<ProductionId>,
}

impl Table {
    /// Fills the table from the SELECT sets of the grammar's analysis.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let row = |rule| {
            let mut entries = Vec::new();
            for &production in grammar.alternatives(rule) {
                entries.extend(analysis.select(production).iter().map(|token| (token, production)));
            }
            entries.sort_unstable();
            let (tokens, productions) = entries.into_iter().unzip();
            Row { tokens, productions }
        };
        Self { rows: grammar.rules().map(row).collect() }
    }

    /// The productions of `rule` that `token` selects. None means a syntax error.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> &[ProductionId] {
        let row = &self.rows[rule.index()];
        let start = row.tokens.partition_point(|&other| other < token);
        let end = row.tokens.partition_point(|&other| other <= token);
        &row.productions[start..end]
    }

    /// The filled cells of a rule, by ascending token.
    pub fn row(&self, rule: RuleId) -> impl Iterator<Item = (TokenId, &[ProductionId])> {
        let runs = self.rows[rule.index()].tokens.chunk_by(PartialEq::eq);
        runs.map(move |run| (run[0], self.cell(rule, run[0])))
    }
}
