//! Reachable rules: the entries, and every rule in a production of a reachable rule.

use crate::{Grammar, RuleId, graph, relations};

/// For each rule, whether an entry reaches it.
pub(crate) fn solve(grammar: &Grammar) -> Vec<bool> {
    from(grammar, grammar.entries().iter().copied())
}

/// For each rule, whether one of `roots` reaches it.
pub(crate) fn from(grammar: &Grammar, roots: impl Iterator<Item = RuleId>) -> Vec<bool> {
    graph::reachable(&relations::callees(grammar), roots.map(RuleId::index).collect())
}
