//! The conflicts and structural faults of a lowered grammar, as data for `explain`.

use std::collections::{HashMap, HashSet};

use ll1_core::{
    Analysis, Conflict, ConflictKind, Examples, Grammar, ProductionId, RuleId, TokenId, TokenSet,
};

use super::forks::{self, Decisions, Undecided};
use super::structure::{self, Repaired, Structure};
use crate::ast::TokenKey;
use crate::diagnostic::Place;
use crate::program::Program;

pub(crate) struct Findings<'program> {
    pub program: &'program Program,
    pub structure: Structure,
    /// The conflicts that no attribute settles and no fault of structure causes.
    pub conflicts: Vec<Conflict>,
    /// Each `#[greedy]` that settles a conflict.
    pub needed_greedy: HashSet<Place>,
    /// For each conflict that `#[lookahead]` fails to settle, by its productions: a second token that both share.
    pub shared_seconds: HashMap<[ProductionId; 2], TokenId>,
}

impl Program {
    /// Finds examples in `grammar`, which has the ids of the program's own. They start at a `pub` rule
    /// and not at a trial, and show a name and not a keyword that may stand for one, wherever they can.
    pub(crate) fn examples<'run>(
        &self,
        grammar: &'run Grammar,
        analysis: &Analysis,
    ) -> Examples<'run> {
        let tokens = self.grammar.tokens().zip(&self.tokens);
        let named = tokens.filter(|(_, token)| matches!(token.key, TokenKey::Name(_)));
        let entries: Vec<_> = self.entries().collect();
        Examples::preferring(grammar, analysis, &entries, named.map(|(id, _)| id).collect())
    }
}

impl<'program> Findings<'program> {
    pub fn of(program: &'program Program) -> Self {
        let mut findings = Self {
            program,
            structure: structure::check(program),
            conflicts: Vec::new(),
            needed_greedy: HashSet::new(),
            shared_seconds: HashMap::new(),
        };
        let conflicts = findings.with_other_causes().into_iter();
        let (mut looking, plain): (Vec<_>, Vec<_>) =
            conflicts.partition(|each| forks::looks_ahead(program, each.rule));
        for conflict in plain {
            match program.greedy(conflict.productions[0]) {
                Some(place) if conflict.kind == ConflictKind::FirstFollow => {
                    findings.needed_greedy.insert(place);
                }
                _ => findings.conflicts.push(conflict),
            }
        }
        looking.retain(|conflict| findings.can_look_ahead(conflict.rule));
        findings.look_ahead(&looking);
        findings
    }

    /// Whether there is left recursion or a conflict.
    pub fn needs_explaining(&self) -> bool {
        !self.structure.cycles.is_empty() || !self.conflicts.is_empty()
    }

    /// Whether second-token sets are reliable in `row`. A structural fault makes them unreliable.
    pub fn can_look_ahead(&self, row: RuleId) -> bool {
        self.structure.repaired.is_none() && !self.program.analysis.is_left_recursive(row)
    }

    /// Adds those of `conflicts` that the `#[lookahead]` in their rows does not resolve.
    fn look_ahead(&mut self, conflicts: &[Conflict]) {
        let program = self.program;
        let rows = conflicts.chunk_by(|one, next| one.rule == next.rule).map(|row| row[0].rule);
        let Decisions { undecided, needed, .. } = forks::decide_rows(program, None, rows);
        self.needed_greedy.extend(needed);
        let known = self.conflicts.len();
        for Undecided { row, sides: [(one, token), (other, _)], second, .. } in undecided {
            let is_empty = |production| program.can_pass(production, token);
            let starts = |production| program.table.tokens(production).contains(token);
            let (kind, productions) = match (starts(one), starts(other)) {
                (true, true) => (ConflictKind::FirstFirst, [one, other]),
                _ if is_empty(one) && is_empty(other) => (ConflictKind::BothEmpty, [one, other]),
                (true, false) => (ConflictKind::FirstFollow, [one, other]),
                (false, _) => (ConflictKind::FirstFollow, [other, one]),
            };
            if let Some(second) = second {
                self.shared_seconds.entry(productions).or_insert(second);
            }
            let mut own = self.conflicts[known..].iter_mut();
            match own.find(|each| (each.kind, each.productions) == (kind, productions)) {
                Some(conflict) => _ = conflict.tokens.insert(token),
                None => {
                    let mut conflict = conflicts[0].clone();
                    (conflict.rule, conflict.kind, conflict.productions) = (row, kind, productions);
                    conflict.tokens = TokenSet::of(token);
                    self.conflicts.push(conflict);
                }
            }
        }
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

    /// A conflict of `home`, a repaired grammar, without the guard tokens that the repair added.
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
