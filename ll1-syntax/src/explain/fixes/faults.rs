//! A grammar's faults, counted so that they can be compared before and after a rewrite.

use std::collections::HashMap;

use ll1_core::{Conflict, ConflictKind, RuleId, TokenId};

use crate::analyse::findings::Findings;
use crate::analyse::forks::{self, Undecided};
use crate::analyse::greedy;
use crate::analyse::meetings::Contested;
use crate::diagnostic::Place;
use crate::program::Program;
use crate::validate::names::Names;

/// Conflicts that are counted together. A rewrite renumbers rows and tokens, so neither id is used.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    declaration: usize,
    /// Its id in the original grammar. The end of input and the placeholders for errors have none.
    token: Option<TokenId>,
    /// `None` for a conflict that only a soft keyword causes.
    kind: Option<ConflictKind>,
    /// The two alternatives, in a cell that counts only the conflicts between those.
    between: Option<[Place; 2]>,
}

/// What a fix must remove.
pub(super) enum Goal {
    Cycle,
    /// One conflict for each time that a cell is listed.
    Conflicts(Vec<Cell>),
}

pub(super) struct Faults {
    conflicts: HashMap<Cell, usize>,
    cycles: usize,
    other_mistakes: usize,
    starved: usize,
}

impl Cell {
    fn new(program: &Program, row: RuleId, token: TokenId, kind: Option<ConflictKind>) -> Self {
        let token = program.token(token).map(|_| program.grammar.token_of(token));
        Self { declaration: program.owner(row).declaration, token, kind, between: None }
    }
}

impl Goal {
    pub fn of_conflicts(findings: &Findings<'_>, conflicts: &[&Conflict]) -> Self {
        Self::Conflicts(cells(findings.program, conflicts))
    }

    pub fn of_cell(program: &Program, cell: &Undecided) -> Self {
        Self::Conflicts(vec![Cell::new(program, cell.row, cell.token(program), None)])
    }
}

impl Faults {
    /// Counts the faults in `findings`. Tokens get their ids from `original`, and declarations their numbers from `home`.
    pub fn of(
        findings: &Findings<'_>,
        soft_keywords: &[(TokenId, TokenId)],
        original: &Names,
        home: &dyn Fn(usize) -> usize,
    ) -> Self {
        let program = findings.program;
        let mut all = cells(program, &findings.conflicts.iter().collect::<Vec<_>>());
        for cell in keyword_cells(findings, soft_keywords) {
            all.push(Cell::new(program, cell.row, cell.token(program), None));
        }
        let mut conflicts = HashMap::new();
        for Cell { declaration, token, kind, between } in all {
            let token = token.and_then(|token| original.token(&program.tokens[token.index()].key));
            let cell = Cell { declaration: home(declaration), token, kind, between };
            *conflicts.entry(cell).or_default() += 1;
        }
        Self {
            conflicts,
            cycles: findings.structure.cycles.len(),
            other_mistakes: findings.structure.mistakes.len(),
            starved: greedy::starved(findings).len(),
        }
    }

    /// Whether this grammar has no more faults of any kind than `before` would have once `goal` is met.
    pub fn reaches(&self, goal: &Goal, before: &Self) -> bool {
        let mut allowed = before.conflicts.clone();
        let mut cycles = before.cycles;
        match goal {
            Goal::Cycle => cycles -= 1,
            Goal::Conflicts(cells) => {
                for cell in cells {
                    // Another conflict of the rule may have gone in its stead.
                    if cell.between.is_some()
                        && self.conflicts.get(cell) >= before.conflicts.get(cell)
                    {
                        return false;
                    }
                    if let Some(count) = allowed.get_mut(cell) {
                        *count = count.saturating_sub(1);
                    }
                }
            }
        }
        let mut totals = self.conflicts.iter().filter(|(cell, _)| cell.between.is_none());
        self.cycles <= cycles
            && self.other_mistakes <= before.other_mistakes
            && self.starved <= before.starved
            && totals.all(|(cell, count)| Some(count) <= allowed.get(cell))
    }
}

fn cells(program: &Program, conflicts: &[&Conflict]) -> Vec<Cell> {
    let mut cells = Vec::new();
    for &Conflict { rule, kind, tokens, productions, .. } in conflicts {
        let between = Some(productions.map(|each| program.production_origin(each).place));
        for token in tokens.iter() {
            let cell = Cell::new(program, *rule, token, Some(*kind));
            cells.extend([cell, Cell { between, ..cell }]);
        }
    }
    cells
}

/// The cells that would be decided if no keyword could be a name.
fn keyword_cells(findings: &Findings<'_>, soft_keywords: &[(TokenId, TokenId)]) -> Vec<Undecided> {
    let Some(contested) = Contested::new(findings.program, soft_keywords) else {
        return Vec::new();
    };
    let mut cells = forks::decide(findings.program, Some(&contested)).undecided;
    cells.retain(|&Undecided { row, sides: [(_, one), (_, other)], has_lookahead, .. }| {
        let is_plain = |conflict: &Conflict| conflict.rule == row && conflict.tokens.contains(one);
        one != other || has_lookahead && !findings.conflicts.iter().any(is_plain)
    });
    cells
}
