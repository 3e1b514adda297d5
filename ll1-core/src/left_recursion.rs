//! Left recursion: `A ⇒⁺ A γ`.
//!
//! B is a *left corner* of A if there is a production `A → α B β` with α nullable. A rule is left-recursive if it lies
//! on a cycle of left corners. That covers the direct and indirect forms, and those hidden behind a nullable rule.

use std::collections::VecDeque;

use crate::first::leading;
use crate::{Grammar, ProductionId, RuleId, graph};

/// A strongly connected group of rules: each can start with every other, and so with itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftRecursion {
    /// A shortest cycle from the lowest rule back to it. Each step is a production, and the position in it of the next rule.
    pub cycle: Vec<(ProductionId, usize)>,
    /// The whole group, in ascending order.
    pub rules: Vec<RuleId>,
}

/// Every left-recursive group, ordered by its lowest rule.
pub(crate) fn find(grammar: &Grammar, nullable: &[bool]) -> Vec<LeftRecursion> {
    let corners = corner_graph(grammar, nullable);
    let mut groups = Vec::new();
    for component in graph::strongly_connected_components(&corners) {
        if graph::is_cycle(&corners, &component) {
            let rules: Vec<_> = component.iter().map(|&rule| RuleId::from_index(rule)).collect();
            let cycle = shortest_cycle(grammar, nullable, &rules);
            groups.push(LeftRecursion { cycle, rules });
        }
    }
    groups.sort_by_key(|group| group.rules[0]);
    groups
}

/// For each rule, the indices of its left corners.
pub(crate) fn corner_graph(grammar: &Grammar, nullable: &[bool]) -> Vec<Vec<usize>> {
    let corners_of = |rule| left_corners(grammar, nullable, rule).map(|(_, b)| b.index()).collect();
    grammar.rules().map(corners_of).collect()
}

/// The left corners of a rule, each with the place where it stands.
fn left_corners(
    grammar: &Grammar,
    nullable: &[bool],
    rule: RuleId,
) -> impl Iterator<Item = ((ProductionId, usize), RuleId)> {
    grammar.alternatives(rule).iter().flat_map(|&production| {
        let symbols = leading(grammar.symbols(production), nullable).iter().enumerate();
        symbols.filter_map(move |(position, symbol)| Some(((production, position), symbol.rule()?)))
    })
}

/// A breadth-first search from the group's lowest rule until it is met again.
fn shortest_cycle(
    grammar: &Grammar,
    nullable: &[bool],
    group: &[RuleId],
) -> Vec<(ProductionId, usize)> {
    // For each member of the group, the step that first led to it and the member that took that step.
    let mut reached_by = vec![None; group.len()];
    let mut queue = VecDeque::from([0]);
    while let Some(member) = queue.pop_front() {
        for (step, corner) in left_corners(grammar, nullable, group[member]) {
            if let Ok(next) = group.binary_search(&corner)
                && reached_by[next].is_none()
            {
                reached_by[next] = Some((step, member));
                queue.push_back(next);
            }
        }
    }
    let mut cycle = Vec::new();
    let mut last = reached_by[0];
    while let Some((step, member)) = last {
        cycle.push(step);
        last = if member == 0 { None } else { reached_by[member] };
    }
    cycle.reverse();
    cycle
}
