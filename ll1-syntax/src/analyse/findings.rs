//! All that keeps a lowered grammar from being LL(1), before it is put into words.

use std::collections::HashSet;

use ll1_core::{Analysis, Conflict, ConflictKind, Grammar, TokenId};

use super::structure::{self, Repaired, Structure};
use crate::diagnostic::Place;
use crate::program::Program;

pub(crate) struct Findings<'program> {
    pub program: &'program Program,
    pub structure: Structure,
    /// The conflicts that neither `#[greedy]` settles nor a fault of structure causes.
    pub conflicts: Vec<Conflict>,
    /// Each `#[greedy]` that settles one.
    pub needed_greedy: HashSet<Place>,
}

impl<'program> Findings<'program> {
    pub fn of(program: &'program Program) -> Self {
        let mut findings = Self {
            program,
            structure: structure::check(program),
            conflicts: Vec::new(),
            needed_greedy: HashSet::new(),
        };
        for conflict in findings.with_other_causes() {
            match &program.origins[conflict.rule.index()].greedy {
                Some((place, _)) if conflict.kind == ConflictKind::FirstFollow => {
                    findings.needed_greedy.insert(*place);
                }
                _ => findings.conflicts.push(conflict),
            }
        }
        findings
    }

    /// The conflicts that no fault of structure causes.
    fn with_other_causes(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        let mut gather = |home: &Grammar, analysis: &Analysis, on_cycle: bool| {
            for conflict in analysis.conflicts() {
                if self.program.analysis.is_left_recursive(conflict.rule) == on_cycle {
                    conflicts.push(self.without_guards(conflict, home));
                }
            }
        };
        gather(self.grammar(), self.analysis(), false);
        if let Some(Repaired { grammar, analysis }) = &self.structure.unwound {
            gather(grammar, analysis, true);
        }
        conflicts.retain(|conflict| !conflict.tokens.is_empty());
        conflicts
    }

    /// A conflict of `home`, with only the tokens that an input can have.
    fn without_guards(&self, conflict: &Conflict, home: &Grammar) -> Conflict {
        let real = |token: TokenId| match token == home.end() {
            true => Some(self.grammar().end()),
            false => (token.index() < self.program.grammar.token_count()).then_some(token),
        };
        let mut conflict = conflict.clone();
        conflict.tokens = conflict.tokens.iter().filter_map(real).collect();
        conflict
    }

    /// The grammar that `conflicts` are in: the program's, repaired if need be.
    pub fn grammar(&self) -> &Grammar {
        self.structure.repaired.as_ref().map_or(&self.program.grammar, |repaired| &repaired.grammar)
    }

    pub fn analysis(&self) -> &Analysis {
        let repaired = self.structure.repaired.as_ref();
        repaired.map_or(&self.program.analysis, |repaired| &repaired.analysis)
    }
}
