//! Groups conflicts by their cause, so that one mistake gives one error.

use std::collections::HashMap;

use ll1_core::{Conflict, ConflictKind, Example, ProductionId, RuleId, Symbol, TokenSet};

use crate::analyse::findings::Findings;
use crate::diagnostic::Place;
use crate::program::{Position, Program};

/// The work budget for all examples together. One example can take time linear in the grammar.
const EXAMPLE_BUDGET: usize = 2_000_000;
/// How many conflicts get an example however large the grammar is.
const MIN_EXAMPLES: usize = 32;

/// Conflicts with one cause.
pub(crate) struct Cause<'run> {
    /// The conflicts. The message describes the first.
    pub conflicts: Vec<&'run Conflict>,
    /// An example for the first conflict, unless the budget is spent.
    pub witness: Option<Witness>,
}

/// An example whose chains hold positions in the program's own grammar.
pub(crate) struct Witness {
    pub example: Example,
    /// Whether the lookahead could also belong to an enclosing use of the same construct, as a
    /// dangling `else` can.
    pub nests: bool,
    /// If it `nests`: the call at the end of an alternative that lets the inner use end the outer one.
    pub open_end: Option<Position>,
}

/// What two conflicts have in common if they have one cause.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    /// The tokens of one choice: a third alternative starts like the first two.
    Choice(RuleId, ConflictKind, TokenSet),
    /// Two alternatives in the source, in any instance of their rule.
    Alternatives(ConflictKind, [Place; 2]),
    /// The item that the tokens follow, or the call that is the `open_end`.
    Follows(Place),
}

/// The causes in source order.
pub(super) fn group<'run>(findings: &'run Findings<'_>) -> Vec<Cause<'run>> {
    let program = findings.program;
    let places = |conflict: &Conflict| {
        conflict.productions.map(|each| program.production_origin(each).place)
    };
    let mut conflicts: Vec<_> = findings.conflicts.iter().collect();
    conflicts.sort_by_key(|conflict| places(conflict).map(|place| place.order.0));

    let examples = program.examples(findings.grammar(), findings.analysis());
    let mut examples_left = (EXAMPLE_BUDGET / findings.grammar().size().max(1)).max(MIN_EXAMPLES);
    let mut witness = |conflict: &Conflict| {
        examples_left = examples_left.checked_sub(1)?;
        Some(Witness::new(findings, conflict, examples.find(conflict)?))
    };
    let mut causes: Vec<Cause<'_>> = Vec::new();
    let mut known = HashMap::new();
    for conflict in conflicts {
        let mut keys = vec![Key::Alternatives(conflict.kind, places(conflict))];
        let mut found = None;
        if conflict.kind == ConflictKind::FirstFollow {
            found = witness(conflict);
            let step = found.as_ref().and_then(|found| found.open_end.or(found.last_step()));
            keys = step.map_or(keys, |step| vec![Key::Follows(program.place_of(step))]);
        } else {
            keys.push(Key::Choice(conflict.rule, conflict.kind, conflict.tokens.clone()));
        }
        let index = keys.iter().find_map(|key| known.get(key).copied()).unwrap_or_else(|| {
            let witness = found.or_else(|| witness(conflict));
            causes.push(Cause { conflicts: Vec::new(), witness });
            causes.len() - 1
        });
        causes[index].conflicts.push(conflict);
        known.extend(keys.into_iter().map(|key| (key, index)));
    }
    causes
}

impl Cause<'_> {
    /// The conflicting productions of the first conflict's rule, in source order.
    pub fn productions(&self) -> Vec<ProductionId> {
        self.rows().swap_remove(0)
    }

    /// For each rule that has one of the conflicts, its conflicting productions in source order.
    pub fn rows(&self) -> Vec<Vec<ProductionId>> {
        let (mut rows, mut known) = (Vec::new(), HashMap::new());
        for conflict in &self.conflicts {
            let index = *known.entry(conflict.rule).or_insert(rows.len());
            rows.resize(known.len(), Vec::new());
            rows[index].extend_from_slice(&conflict.productions);
        }
        for productions in &mut rows {
            productions.sort_unstable();
            productions.dedup();
        }
        rows
    }
}

impl Witness {
    fn new(findings: &Findings<'_>, conflict: &Conflict, mut example: Example) -> Self {
        let Program { grammar, analysis, .. } = findings.program;
        let [first, second] = &mut example.choices;
        let chains = [&mut example.follow_chain, &mut first.first_chain, &mut second.first_chain];
        for chain in chains {
            for (production, position) in chain {
                let guards = findings.grammar().symbols(*production).len()
                    - grammar.symbols(*production).len();
                *position -= guards;
            }
        }

        let taker = &example.choices[1].first_chain;
        let nests = conflict.kind == ConflictKind::FirstFollow
            && taker.iter().any(|&(production, _)| production == conflict.productions[0]);
        let is_open_end = |&&(production, position): &&Position| {
            let symbols = grammar.symbols(production);
            matches!(symbols[position], Symbol::Rule(rule) if findings.program.is_declared(rule))
                && !analysis.nullable_of(&symbols[..position])
        };
        // A call in the production that also supplies the token is the nesting itself, not an open
        // end.
        let holder = example.follow_chain.last().map(|&(production, _)| production);
        let mut climb = example.follow_chain.iter().rev().filter(|step| Some(step.0) != holder);
        let open_end = climb.find(is_open_end);
        Self { nests, open_end: open_end.copied().filter(|_| nests), example }
    }

    /// The item that the token can directly follow.
    pub fn last_step(&self) -> Option<Position> {
        self.example.follow_chain.last().copied()
    }
}
