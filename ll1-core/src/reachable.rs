//! Reachable rules: the entries, and every rule in a production of a reachable rule.

use crate::{Grammar, RuleId};

/// For each rule, whether an entry reaches it.
pub(crate) fn solve(grammar: &Grammar) -> Vec<bool> {
    from(grammar, grammar.entries().to_vec())
}

/// For each rule, whether one of the `pending` rules reaches it.
pub(crate) fn from(grammar: &Grammar, mut pending: Vec<RuleId>) -> Vec<bool> {
    let mut reachable = vec![false; grammar.rule_count()];
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reachable[rule.index()], true) {
            for &production in grammar.alternatives(rule) {
                for (_, used) in grammar.rules_in(production) {
                    pending.push(used);
                }
            }
        }
    }
    reachable
}
