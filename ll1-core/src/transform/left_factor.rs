//! Left factoring of a whole grammar.

use std::collections::{BTreeSet, VecDeque};

use super::Error;
use super::draft::{Alternatives, Draft};
use crate::factor::prefix_tree;
use crate::{Analysis, ConflictKind, Grammar, ProductionId, graph, relations};

/// An equivalent grammar in which no two alternatives of a rule start with the same symbol.
///
/// It adds fewer symbols than the grammar has productions, so it needs no budget.
///
/// # Errors
///
/// If an entry does not terminate.
pub fn left_factor(grammar: &Grammar) -> Result<Grammar, Error> {
    let mut draft = Draft::new(grammar, 0)?;
    for rule in grammar.rules() {
        let alternatives = std::mem::take(&mut draft[rule]);
        let mut pending = VecDeque::from([(rule, prefix_tree(&alternatives))]);
        while let Some((target, branches)) = pending.pop_front() {
            for branch in branches {
                let mut symbols = alternatives[branch.alternative][branch.items].to_vec();
                if !branch.rests.is_empty() {
                    let rest = draft.add_rule(rule);
                    symbols.push(rest.into());
                    pending.push_back((rest, branch.rests));
                }
                draft[target].push(symbols);
            }
        }
    }
    Ok(draft.finish())
}

/// Substitutes a leading rule in each FIRST/FIRST conflict, so that a prefix inside it can be factored.
///
/// The grammar must come from a rewrite and have no left recursion. `None` if nothing can be substituted, or the budget
/// runs out.
pub(super) fn expose_prefixes(
    grammar: &Grammar,
    analysis: &Analysis,
    budget: usize,
) -> Option<Grammar> {
    // Of two leading rules, substitute the one with the longer chain of left corners: it may start with the other.
    let heights = graph::heights(&relations::left_corners(grammar, analysis));
    let leader = |production| grammar.symbols(production).first()?.rule();
    let height =
        |production: ProductionId| leader(production).map_or(0, |rule| heights[rule.index()]);
    let mut opened = BTreeSet::new();
    for conflict in analysis.conflicts().iter().filter(|c| c.kind == ConflictKind::FirstFirst) {
        let [a, b] = conflict.productions;
        opened.extend([a, b].into_iter().filter(|&side| height(side) == height(a).max(height(b))));
    }
    if opened.is_empty() {
        return None;
    }

    let mut draft = Draft::new(grammar, budget).ok()?;
    for rule in grammar.rules() {
        let mut alternatives = Alternatives::new();
        for &production in grammar.alternatives(rule) {
            let symbols = grammar.symbols(production);
            let Some(leader) = leader(production).filter(|_| opened.contains(&production)) else {
                alternatives.push(symbols.to_vec());
                continue;
            };
            for &inner in grammar.alternatives(leader) {
                alternatives.push(draft.join(grammar.symbols(inner), &symbols[1..]).ok()?);
            }
        }
        draft[rule] = alternatives;
    }
    Some(draft.finish())
}
