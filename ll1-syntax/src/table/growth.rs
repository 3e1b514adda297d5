//! Where inputs can grow, which generation needs to reach a size.

use ll1_core::Grammar;
use ll1_core::graph::{on_cycles, reachable};

/// Two facts about each rule, by id.
pub struct Growth {
    /// It leads to a cycle of rules, so it derives strings of any length.
    pub is_endless: Vec<bool>,
    /// A cycle leads to it, so one input can use it any number of times.
    pub is_recurrent: Vec<bool>,
}

impl Growth {
    pub fn new(grammar: &Grammar) -> Self {
        let mut callees = vec![Vec::new(); grammar.rule_count()];
        let mut callers = callees.clone();
        for production in grammar.productions() {
            let caller = grammar.rule_of(production).index();
            for (_, callee) in grammar.rules_in(production) {
                callees[caller].push(callee.index());
                callers[callee.index()].push(caller);
            }
        }
        let cycles = on_cycles(&callees);
        Self {
            is_endless: reachable(&callers, cycles.clone()),
            is_recurrent: reachable(&callees, cycles),
        }
    }
}
