//! How the rules of a grammar use one another. A list of rule indices for each rule is a [`graph`](crate::graph).

use std::collections::VecDeque;

use crate::{Analysis, Grammar, ProductionId, RuleId, left_recursion};

/// For each rule, the rules in its productions, once for each use.
pub fn callees(grammar: &Grammar) -> Vec<Vec<usize>> {
    let callees_of = |rule| {
        let uses = grammar.alternatives(rule).iter().flat_map(|&each| grammar.rules_in(each));
        uses.map(|(_, callee)| callee.index()).collect()
    };
    grammar.rules().map(callees_of).collect()
}

/// For each rule, the rules that one of its productions can start with.
pub fn left_corners(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<usize>> {
    left_recursion::corner_graph(grammar, &analysis.nullable)
}

/// For each rule, whether it derives the empty string. That takes less than an [`Analysis`].
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    crate::derives::nullable(grammar)
}

/// For each rule, the productions that use it, once for each use.
pub fn users(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let mut users = vec![Vec::new(); grammar.rule_count()];
    for production in grammar.productions() {
        for (_, rule) in grammar.rules_in(production) {
            users[rule.index()].push(production);
        }
    }
    users
}

/// Calls `grow` on each production, and again whenever it has said that a rule of that production has grown.
pub(crate) fn grow_upwards(grammar: &Grammar, mut grow: impl FnMut(ProductionId) -> bool) {
    let users = users(grammar);
    let mut queue: VecDeque<_> = grammar.productions().rev().collect();
    let mut is_queued = vec![true; queue.len()];
    while let Some(production) = queue.pop_front() {
        is_queued[production.index()] = false;
        if grow(production) {
            let users = users[grammar.rule_of(production).index()].iter();
            queue.extend(
                users.filter(|user| !std::mem::replace(&mut is_queued[user.index()], true)),
            );
        }
    }
}

/// Calls `grow` on each production of the entries, and of each rule that it then lists as grown.
pub(crate) fn grow_downwards(
    grammar: &Grammar,
    mut grow: impl FnMut(ProductionId, &mut Vec<RuleId>),
) {
    let (mut grown, mut queue) = (grammar.entries().to_vec(), VecDeque::new());
    let mut is_queued = vec![false; grammar.rule_count()];
    loop {
        let new = grown.drain(..);
        queue.extend(new.filter(|rule| !std::mem::replace(&mut is_queued[rule.index()], true)));
        let Some(rule) = queue.pop_front() else { return };
        is_queued[rule.index()] = false;
        grammar.alternatives(rule).iter().for_each(|&production| grow(production, &mut grown));
    }
}
