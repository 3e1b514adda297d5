//! Conflicts in the BNF, told in terms of the source.

use std::collections::HashSet;

use ll1_core::{Conflict, ConflictKind, Grammar};

use crate::Diagnostic;
use crate::catalogue::conflicts as say;
use crate::program::Program;
use crate::structure::Repaired;

pub(crate) fn check(
    program: &Program,
    repaired: Option<&Repaired>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (grammar, analysis) = match repaired {
        Some(Repaired { grammar, analysis }) => (grammar, analysis),
        None => (&program.grammar, &program.analysis),
    };
    let mut needed = HashSet::new();
    for conflict in analysis.conflicts() {
        match &program.origins[conflict.rule.index()].greedy {
            Some((place, _)) if conflict.kind == ConflictKind::FirstFollow => {
                _ = needed.insert(*place)
            }
            _ => diagnostics.push(explain(program, grammar, conflict)),
        }
    }
    for rule in program.grammar.rules().filter(|&rule| analysis.is_reachable(rule)) {
        if let Some((place, lints)) = &program.origins[rule.index()].greedy
            && !needed.contains(place)
        {
            diagnostics.push(say::needless_greedy(*place, lints));
        }
    }
}

fn explain(program: &Program, grammar: &Grammar, conflict: &Conflict) -> Diagnostic {
    let name =
        |token| if token == grammar.end() { "the end of input" } else { grammar.token_name(token) };
    say::conflict(&say::Clash {
        rule: program.owner_name(conflict.rule),
        part: grammar.rule_name(conflict.rule),
        origin: &program.origins[conflict.rule.index()],
        kind: conflict.kind,
        tokens: conflict.tokens.iter().map(|token| name(token).to_owned()).collect(),
        choices: conflict
            .productions
            .map(|production| &program.production_origins[production.index()]),
    })
}
