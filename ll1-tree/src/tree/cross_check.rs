//! Compares the two ways in which a tree is built, for the feature `check-trees`.

use ll1_machine::table::Instruction;

use super::{Event, Syntax, Tree};
use crate::recorder::{Record, Refusal};
use crate::storage::{Entry, Label};

/// The recorder must finish any valid text whose tree is less deep than this. It has a fixed budget of
/// stack, and frames are far larger without optimisation.
const MIN_RECORDED_DEPTH: usize = if cfg!(debug_assertions) { 4 } else { 32 };

/// The tree that was `recorded`, or else `by_machine`, the machine's tree of the same input.
///
/// # Panics
///
/// If the two differ, if only one of them has found a syntax error, or if the recorder has given up on a shallow tree.
pub fn cross_check<R: Syntax, E>(
    recorded: Result<Record, Refusal>,
    mut by_machine: Tree<'_, R, E>,
) -> Tree<'_, R, E> {
    let input =
        alloc::string::String::from_utf8_lossy(by_machine.storage.bytes.unwrap_or_default());
    let Record { entries, labels } = match recorded {
        Ok(record) => record,
        Err(_) if !by_machine.errors.is_empty() => return by_machine,
        Err(refusal) => {
            let is_excused = refusal == Refusal::Limit && depth(&by_machine) >= MIN_RECORDED_DEPTH;
            assert!(is_excused, "the recorder gave up ({refusal:?}) on valid text: {input:?}");
            return by_machine;
        }
    };
    let Tree { storage, errors } = &mut by_machine;
    assert!(errors.is_empty(), "accepted: {input:?}");
    // With flags, a rule has several rows.
    let rule = |id: u16| storage.table.rule(id).variant().ok_or(id);
    let fields = |entry: &Entry| {
        let flags = [Entry::NODE, Entry::HIDDEN, Entry::MISSING].map(|flag| entry.is(flag));
        (
            if entry.is(Entry::NODE) { rule(entry.id()) } else { Err(entry.id()) },
            flags,
            entry.start(),
            entry.parent,
            entry.extent,
        )
    };
    // The item of a repetition has an address in each of its rows, and views take any of them.
    let meaning = |label: &Label| {
        let symbol = |address: u16| match storage.table.instruction(address.into()) {
            Instruction::Token(symbol) | Instruction::Mark(symbol) | Instruction::Wrap(symbol) => {
                Some(Err(symbol))
            }
            call => call.rule().map(rule),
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

/// How many nodes the longest path from the root has.
fn depth<R: Syntax, E>(tree: &Tree<'_, R, E>) -> usize {
    let depths = tree.walk().scan(0, |depth, event| {
        match event {
            Event::Enter(_) => *depth += 1,
            Event::Leave(_) => *depth -= 1,
            Event::Leaf(_) => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
