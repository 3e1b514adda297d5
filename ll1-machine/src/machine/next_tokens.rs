//! Which tokens are worth trying in a state, so that a large grammar costs no more than a small one.

use alloc::vec::Vec;

use super::{Machine, Probe};
use crate::table::{Address, Instruction, Table};
use crate::token::{END, Kind};

impl Machine {
    /// The tokens that `probe` may be able to take, in order, and last the end. No other can come.
    #[inline]
    pub fn tokens_to_try(&self, probe: &Probe) -> Vec<Kind> {
        let (table, mut kinds) = (self.table(), Vec::new());
        let frames = self.stack.frames[..probe.depth].iter().chain(&probe.pushed);
        for (walked, &address) in frames.chain([&probe.at]).rev().enumerate() {
            // Trying every token is then less work than to go on.
            if walked + kinds.len() > table.end_column() {
                return table.kinds().collect();
            } else if !add_first(table, address, &mut kinds) {
                break;
            }
        }
        // A soft keyword can come wherever its name can.
        let soft = table.forks.iter().flat_map(|forks| forks.soft_keywords);
        let keywords: Vec<_> =
            soft.filter(|[_, name]| kinds.contains(name)).map(|pair| pair[0]).collect();
        kinds.extend(keywords.into_iter().chain([END]));
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }
}

/// Adds FIRST of the rest of a production to `kinds`, and returns whether that rest can be empty.
#[inline]
fn add_first(table: &Table, start: Address, kinds: &mut Vec<Kind>) -> bool {
    table.rest(start).all(|(_, instruction)| match (instruction, instruction.rule()) {
        (Instruction::Token(kind), _) => {
            kinds.push(kind);
            false
        }
        (_, Some(rule)) => {
            kinds.extend(table.rule(rule).first().columns());
            table.rule(rule).is_nullable()
        }
        _ => true,
    })
}
