//! The predictive table: `A → α` stands in the cell (A, t) for each token t in SELECT(A → α).

use std::sync::OnceLock;

use crate::{Analysis, Grammar, ProductionId, RuleId, TokenId, TokenSet};

/// For each rule and token, the productions that a parser may pick. More than one is a conflict.
///
/// [`cell`](Self::cell) and [`row`](Self::row) give the table as textbooks print it. A parser need not test FOLLOW,
/// though. It can pick each production on its [`tokens`](Self::tokens), and on any other token take the row's
/// [`default_production`](Self::default_production), or fail if there is none. It still refuses the same token.
///
/// ```
/// use ll1_core::{Analysis, GrammarBuilder, Table, TokenSet};
///
/// // list → "x" list | ε
/// let mut builder = GrammarBuilder::new();
/// let (x, list) = (builder.token("x"), builder.rule("list"));
/// let more = builder.production(list, [x.into(), list.into()]);
/// let done = builder.production(list, []);
/// builder.entry(list);
/// let grammar = builder.build();
///
/// let table = Table::new(&grammar, &Analysis::new(&grammar));
/// assert_eq!(table.tokens(more), &TokenSet::of(x));
/// assert!(table.tokens(done).is_empty());
/// assert_eq!(table.row_tokens(list), &TokenSet::of(x));
/// assert_eq!(table.default_production(list), Some(done));
/// ```
///
/// The number of filled cells can be quadratic in the size of the grammar. So the table holds sets that share memory
/// with the analysis, and lists the cells of a row only when `cell` or `row` first asks for them.
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<Row>,
    /// FIRST of each production's right side.
    tokens: Vec<TokenSet>,
    passes: Vec<TokenSet>,
}

#[derive(Clone, Debug)]
struct Row {
    /// Each production of the rule, with its SELECT set.
    select: Vec<(ProductionId, TokenSet)>,
    /// FIRST of the rule.
    tokens: TokenSet,
    default: Option<ProductionId>,
    cells: OnceLock<Cells>,
}

/// The filled cells of a row, as parallel lists sorted by token and then by production.
#[derive(Clone, Debug)]
struct Cells {
    tokens: Vec<TokenId>,
    productions: Vec<ProductionId>,
}

impl Table {
    /// Fills the table from the SELECT sets of the grammar's analysis.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let row = |rule| {
            let mut productions = grammar.alternatives(rule).iter().copied();
            Row {
                select: productions.clone().map(|p| (p, analysis.select(p).clone())).collect(),
                tokens: analysis.first(rule).clone(),
                default: productions.find(|&p| analysis.nullable_of(grammar.symbols(p))),
                cells: OnceLock::new(),
            }
        };
        let tokens = |production: ProductionId| match &analysis.narrowed {
            Some(narrowed) => narrowed.selections[production.index()].tokens.clone(),
            None => analysis.first_of(grammar.symbols(production)),
        };
        Self {
            rows: grammar.rules().map(row).collect(),
            tokens: grammar.productions().map(tokens).collect(),
            passes: passes(grammar, analysis),
        }
    }

    /// The productions of `rule` that `token` selects. None means a syntax error.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> &[ProductionId] {
        let cells = self.cells(rule);
        let start = cells.tokens.partition_point(|&other| other < token);
        let end = cells.tokens.partition_point(|&other| other <= token);
        &cells.productions[start..end]
    }

    /// The filled cells of a rule, by ascending token.
    pub fn row(&self, rule: RuleId) -> impl Iterator<Item = (TokenId, &[ProductionId])> {
        let runs = self.cells(rule).tokens.chunk_by(PartialEq::eq);
        runs.map(move |run| (run[0], self.cell(rule, run[0])))
    }

    /// The tokens on which its row picks `production`, without those that only FOLLOW puts there.
    pub fn tokens(&self, production: ProductionId) -> &TokenSet {
        &self.tokens[production.index()]
    }

    /// The [`tokens`](Self::tokens) of all the productions of `rule`.
    pub fn row_tokens(&self, rule: RuleId) -> &TokenSet {
        &self.rows[rule.index()].tokens
    }

    /// The tokens before which its row takes `production` to match nothing, unless they are [`row_tokens`](Self::row_tokens).
    /// Without assertions, the [`default_production`](Self::default_production) has all and the others have none.
    pub fn passes(&self, production: ProductionId) -> &TokenSet {
        &self.passes[production.index()]
    }

    /// The production to take on a token outside [`row_tokens`](Self::row_tokens): the first that is nullable.
    /// With assertions or fallbacks, ask [`passes`](Self::passes) instead.
    pub fn default_production(&self, rule: RuleId) -> Option<ProductionId> {
        self.rows[rule.index()].default
    }

    fn cells(&self, rule: RuleId) -> &Cells {
        let row = &self.rows[rule.index()];
        row.cells.get_or_init(|| {
            let mut entries = Vec::new();
            for (production, select) in &row.select {
                entries.extend(select.iter().map(|token| (token, *production)));
            }
            entries.sort_unstable();
            let (tokens, productions) = entries.into_iter().unzip();
            Cells { tokens, productions }
        })
    }
}

/// Gives each token to one production of each row that can be empty before it: to one that it selects, or else
/// to a firm one, or else to the first.
fn passes(grammar: &Grammar, analysis: &Analysis) -> Vec<TokenSet> {
    let mut passes = vec![TokenSet::new(); grammar.production_count()];
    let claims: [&dyn Fn(ProductionId) -> TokenSet; 3] = [
        &|each| analysis.select_parts(grammar, each)[1].clone(),
        &|each| analysis.firm_start(grammar, each).passes,
        &|each| analysis.start(grammar, each).passes,
    ];
    for rule in grammar.rules().filter(|&rule| analysis.nullable(rule)) {
        let mut given = TokenSet::new();
        for claim in claims {
            for &production in grammar.alternatives(rule) {
                let claimed = claim(production).difference(&given);
                passes[production.index()].union_with(&claimed);
                given.union_with(&claimed);
            }
        }
    }
    passes
}
