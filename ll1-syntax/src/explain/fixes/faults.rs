//! A grammar's faults, counted so that they can be compared before and after a rewrite.

use std::collections::HashMap;
use std::rc::Rc;

use ll1_core::lean::LeanSlice;
use ll1_core::{Conflict, TokenId};

use crate::analyse::findings::Findings;
use crate::analyse::greedy;
use crate::ast::{self};
use crate::lower;
use crate::validate::declarations;
use crate::validate::names::{self, Names};

/// A declaration, and a token by its id in the original grammar.
///
/// The end of input and the placeholder tokens for errors have no stable id, and are `None`.
type Cell = (usize, Option<TokenId>);

#[derive(Clone)]
pub(super) struct Faults {
    /// How many conflicts each cell has.
    conflicts: Rc<HashMap<Cell, usize>>,
    /// How many of those a rewrite must remove.
    fixed: HashMap<Cell, usize>,
    cycles: usize,
    other_mistakes: usize,
    starved: usize,
}

impl Faults {
    /// `original` gives the tokens their ids.
    pub fn of(findings: &Findings<'_>, original: &Names) -> Self {
        let id = |token: TokenId| original.token(&findings.program.tokens.get(token.index())?.key);
        Self {
            conflicts: Rc::new(count(
                findings,
                &findings.conflicts.map_vec(|conflict| conflict),
                &id,
            )),
            fixed: HashMap::new(),
            cycles: findings.structure.cycles.len(),
            other_mistakes: findings.structure.mistakes.len(),
            starved: greedy::starved(findings).len(),
        }
    }

    /// The faults of a rewritten grammar, unless the rules at `changed` are malformed or it is
    /// past a limit.
    pub fn of_draft(draft: &ast::Grammar, changed: &[usize], original: &Names) -> Option<Self> {
        let mut mistakes = Vec::new();
        for &index in changed {
            declarations::check_operators(&draft.rules[index], &mut mistakes);
        }
        let names = names::resolve_quietly(draft);
        let program = lower::lower(draft, &names, &mut mistakes);
        mistakes.is_empty().then(|| Self::of(&Findings::of(&program), original))
    }

    /// These faults of the original grammar, minus some of its conflicts.
    pub fn without(&self, findings: &Findings<'_>, conflicts: &[&Conflict]) -> Self {
        let id = |token: TokenId| (token.index() < findings.program.tokens.len()).then_some(token);
        Self { fixed: count(findings, conflicts, &id), ..self.clone() }
    }

    pub fn without_cycle(&self) -> Self {
        Self { cycles: self.cycles - 1, ..self.clone() }
    }

    /// Whether it has no more faults of any kind than `goal`.
    pub fn is_within(&self, goal: &Self) -> bool {
        let allowed =
            |cell| goal.conflicts.get(cell).unwrap_or(&0) - goal.fixed.get(cell).unwrap_or(&0);
        self.cycles <= goal.cycles
            && self.other_mistakes <= goal.other_mistakes
            && self.starved <= goal.starved
            && self.conflicts.iter().all(|(cell, &count)| count <= allowed(cell))
    }
}

fn count(
    findings: &Findings<'_>,
    conflicts: &[&Conflict],
    id: &dyn Fn(TokenId) -> Option<TokenId>,
) -> HashMap<Cell, usize> {
    let program = findings.program;
    let mut counts = HashMap::new();
    for conflict in conflicts {
        let declaration = program.rules[program.origins[conflict.rule.index()].owner].declaration;
        for token in conflict.tokens.iter() {
            *counts.entry((declaration, id(token))).or_default() += 1;
        }
    }
    counts
}
