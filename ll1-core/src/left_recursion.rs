//! Left recursion: `A ⇒⁺ A γ`.
//!
//! B is a *left corner* of A if there is a production `A → α B β` with α nullable. A rule is left-recursive if it lies
//! on a cycle of left corners. That covers the direct and indirect forms, and those hidden behind a nullable rule.

use std::collections::{HashMap, VecDeque};

use crate::first::leading;
use crate::{Grammar, ProductionId, RuleId, graph};

/// A group of rules of which each can start with every other, and so with itself.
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
        if component.len() > 1 || corners[component[0]].contains(&component[0]) {
            let rules: Vec<_> = component.into_iter().map(RuleId::from_index).collect();
            let cycle = shortest_cycle(grammar, nullable, &rules);
            groups.push(LeftRecursion { cycle, rules });
        }
    }
    groups.sort_by_key(|group| group.rules[0]);
    groups
}

/// For each rule, the indices of its left corners.
pub(crate) fn corner_graph(grammar: &Grammar, nullable: &[bool]) -> Vec<Vec<usize>> {
    let corners_of =
        |rule| left_corners(grammar, nullable, rule).map(|(_, corner)| corner.index()).collect();
    grammar.rules().map(corners_of).collect()
}

/// The left corners of a rule, each with the place where it stands.
fn left_corners(
    grammar: &Grammar,
    nullable: &[bool],
    rule: RuleId,
) -> impl Iterator<Item = ((ProductionId, usize), RuleId)> {
    grammar.alternatives(rule).iter().flat_map(move |&production| {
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
    let start = group[0];
    let mut reached_by = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while let Some(rule) = queue.pop_front() {
        for (step, corner) in left_corners(grammar, nullable, rule) {
            if group.binary_search(&corner).is_ok() && !reached_by.contains_key(&corner) {
                reached_by.insert(corner, step);
                queue.push_back(corner);
            }
        }
    }
    let steps = std::iter::successors(Some(reached_by[&start]), |&(production, _)| {
        let rule = grammar.rule_of(production);
        (rule != start).then(|| reached_by[&rule])
    });
    let mut cycle: Vec<_> = steps.collect();
    cycle.reverse();
    cycle
}
