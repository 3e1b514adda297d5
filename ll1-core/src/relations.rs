//! How the rules of a grammar use one another. A list of rule indices for each rule is a [`graph`](crate::graph).

use crate::{Analysis, Grammar, ProductionId, left_recursion};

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
