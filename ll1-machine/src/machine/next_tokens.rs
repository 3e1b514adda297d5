//! What can come next. Errors, `expected`, completion and repairs all ask here.

use alloc::vec::Vec;

use ll1_runtime::token::{END, Kind};
use ll1_runtime::token_set::bits;

use super::{Choices, Machine, Path, Probe, Terminal};
use crate::table::{Address, Instruction, Table};

impl Machine<'_> {
    /// Each way for `probe` to take a token, in the order of the tokens and with the end last.
    /// `is_spaced` says that text has been skipped before the token.
    pub fn next_tokens(&mut self, probe: &Probe, is_spaced: bool) -> Vec<Path> {
        let (table, mut paths) = (self.table(), Vec::new());
        let columns = bits::members(self.columns_to_try(probe));
        let kinds = columns.take_while(|&column| column < table.end_column());
        for kind in kinds.map(|column| column as Kind).chain([END]) {
            let (token, mut after) = (Terminal { kind, is_spaced }, probe.clone());
            if kind == END || table.forks_on(kind) {
                paths.append(&mut self.all_paths(probe, token));
            } else if self.advance(&mut after, token) {
                paths.push(Path { kind, choices: Choices::default(), probe: after });
            }
        }
        paths
    }

    /// A set with every token that `probe` can take. Trying only those, a large grammar costs no more than a small one.
    fn columns_to_try(&self, probe: &Probe) -> Vec<u64> {
        let (table, mut columns) = (self.table(), Vec::new());
        let frames = self.stack.frames[..probe.depth].iter().chain(&probe.pushed);
        let mut added = 0;
        for (walked, &address) in frames.chain([&probe.at]).rev().enumerate() {
            // Trying every token is then less work than to go on.
            if walked + added > table.end_column() {
                return alloc::vec![u64::MAX; table.end_column().div_ceil(64)];
            }
            let mut add = |column| {
                added += 1;
                bits::insert(&mut columns, column);
            };
            if !first_of_rest(table, address, &mut add) {
                break;
            }
        }
        // A soft keyword can come wherever its name can.
        for &[keyword, name] in table.forks.iter().flat_map(|forks| forks.soft_keywords) {
            if bits::contains(&columns, name) {
                bits::insert(&mut columns, keyword.into());
            }
        }
        columns
    }
}

impl Path {
    /// Whether it takes a soft keyword as a name. The keyword is then not listed as expected.
    pub(super) fn takes_name(&self) -> bool {
        self.choices.taken_as.is_some()
    }
}

/// Calls `add` on FIRST of the rest of a production, and returns whether that rest can be empty.
fn first_of_rest(table: &Table, start: Address, add: &mut impl FnMut(usize)) -> bool {
    table.rest(start).all(|(_, instruction)| match (instruction, instruction.rule()) {
        (Instruction::Token(kind), _) => {
            add(table.column(kind));
            false
        }
        (_, Some(rule)) => {
            table.rule(rule).first().columns().for_each(&mut *add);
            table.rule(rule).is_nullable()
        }
        _ => true,
    })
}
