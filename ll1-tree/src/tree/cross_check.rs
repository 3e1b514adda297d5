//! Compares the two ways in which a tree is built, for the feature `check-trees`.

use super::recorder::{Record, Refusal};
use super::storage::{Entry, Label};
use super::{Syntax, Tree};
use crate::table::Instruction;

/// The tree that was `recorded`, or else `by_machine`, the machine's tree of the same input.
///
/// # Panics
///
/// If the two differ, or only one of them has found a syntax error.
pub fn cross_check<R: Syntax, E>(
    recorded: Result<Record, Refusal>,
    mut by_machine: Tree<'_, R, E>,
) -> Tree<'_, R, E> {
    let Tree { storage, errors } = &mut by_machine;
    let input = alloc::string::String::from_utf8_lossy(storage.bytes.unwrap_or_default());
    let Record { entries, labels } = match recorded {
        Ok(record) => record,
        Err(refusal) => {
            assert!(refusal == Refusal::Limit || !errors.is_empty(), "refused: {input:?}");
            return by_machine;
        }
    };
    assert!(errors.is_empty(), "accepted: {input:?}");
    let fields = |entry: &Entry| {
        let flags = [Entry::NODE, Entry::HIDDEN, Entry::MISSING].map(|flag| entry.is(flag));
        (entry.id(), flags, entry.start(), entry.parent, entry.extent)
    };
    // The item of a repetition has an address in each of its rows, and views take any of them.
    let meaning = |label: &Label| {
        let symbol = |address: u16| match storage.table.instruction(address.into()) {
            Instruction::Token(symbol) | Instruction::Mark(symbol) | Instruction::Wrap(symbol) => {
                Some(symbol)
            }
            call => call.rule(),
        };
        ((label.address != Label::NOWHERE).then(|| symbol(label.address)), label.alternative)
    };
    for index in 0..entries.len().max(storage.entries.len()) {
        assert_eq!(
            (entries.get(index).map(fields), labels.get(index).map(meaning)),
            (storage.entries.get(index).map(fields), storage.labels.get(index).map(meaning)),
            "entry {index} of {input:?}",
        );
    }
    (storage.entries, storage.labels) = (entries, labels);
    by_machine
}
