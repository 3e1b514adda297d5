//! Where inputs can grow, which generation needs to reach a size.

use ll1_core::graph::{on_cycles, reachable, reversed};
use ll1_core::{Grammar, relations};

/// Two facts about each rule, by id.
pub struct Growth {
    /// It leads to a cycle of rules, so it derives strings of any length.
    pub is_endless: Vec<bool>,
    /// A cycle leads to it, so one input can use it any number of times.
    pub is_recurrent: Vec<bool>,
}

impl Growth {
    pub fn new(grammar: &Grammar) -> Self {
        let callees = relations::callees(grammar);
        let cycles = on_cycles(&callees);
        Self {
            is_endless: reachable(&reversed(&callees), cycles.clone()),
            is_recurrent: reachable(&callees, cycles),
        }
    }
}
