//! Turns the entries as they were written into the tree that users see.

use alloc::vec::Vec;

use ll1_machine::table::{Instruction, Presence, Shapes, Table};
use ll1_runtime::token::UNCLOSED;

use super::{Entry, Label};

/// Puts the root first and around everything, and each operator's node around its left operand.
pub(crate) fn nest(entries: &mut [Entry], has_wrappers: bool) {
    let count = u32::try_from(entries.len()).expect("a tree has fewer than 2^32 nodes and leaves");
    if has_wrappers {
        move_wrappers(entries);
    }
    let root = entries.iter().take_while(|entry| !entry.is(Entry::NODE)).count();
    let mut entry = entries[root];
    entries.copy_within(..root, 1);
    entry.set_start(0);
    entry.extent = count;
    entries[0] = entry;
    for node in 0..if has_wrappers { entries.len() } else { 1 } {
        let (mut child, end) = (node + 1, node + entries[node].size());
        while child < end {
            entries[child].parent = node as u32;
            child += entries[child].size();
        }
    }
}

/// Moves each operator's node before its left operand. Inserting it there at once would be quadratic.
fn move_wrappers(entries: &mut [Entry]) {
    let mut wrappers: Vec<Entry> = Vec::new();
    for index in (0..entries.len()).rev() {
        let mut entry = entries[index];
        if entry.is(Entry::WRAPPER) {
            wrappers.push(entry);
            continue;
        }
        entries[index + wrappers.len()] = entry;
        while entry.is(Entry::WRAPPED)
            && let Some(mut wrapper) = wrappers.pop()
        {
            wrapper.set_start(entry.start());
            wrapper.extent += entry.extent;
            entry = wrapper;
            entries[index + wrappers.len()] = entry;
        }
    }
}

/// The address that names an entry of an unshaped tree, unless the machine did not match it.
pub(crate) fn address_of(entry: Entry) -> Option<u16> {
    (!entry.is(Entry::STRAY) && entry.id() < UNCLOSED).then_some(entry.id())
}

/// Names each entry by its rule or kind, and takes out the nodes of transparent alternatives. Returns
/// the labels, if there are views.
pub(crate) fn apply(table: &Table, shapes: &Shapes, entries: &mut Vec<Entry>) -> Vec<Label> {
    let mut labels = label(table, shapes, entries);
    if shapes.presence.iter().any(|&presence| presence != Presence::Visible) {
        remove_transparent(shapes, entries, &mut labels);
    }
    if shapes.has_views { labels } else { Vec::new() }
}

fn label(table: &Table, shapes: &Shapes, entries: &mut [Entry]) -> Vec<Label> {
    // An operator's node takes the place of its left operand, which takes the operator's own address.
    for index in (0..entries.len()).rev() {
        let wrapper = entries[index];
        if wrapper.is(Entry::WRAPPER)
            && let Some(operand) =
                entries[index + 1..].iter_mut().find(|entry| entry.is(Entry::NODE))
        {
            let outer = operand.id();
            operand.set_id(wrapper.id());
            entries[index].set_id(outer);
        }
    }
    let mut labels: Vec<Label> = Vec::with_capacity(entries.len());
    for index in 0..entries.len() {
        let (entry, parent) = (entries[index], entries[index].parent as usize);
        let Some(address) = address_of(entry) else {
            labels.push(Label { address: Label::NOWHERE, alternative: 0 });
            continue;
        };
        let symbol = match table.instruction(address.into()) {
            Instruction::Token(symbol) | Instruction::Mark(symbol) => symbol,
            call => call.rule().unwrap_or(entries[parent].id()),
        };
        entries[index].set_id(symbol);
        let alternative = if entry.is(Entry::NODE) { shapes.empty_alternative(symbol) } else { 0 };
        labels.push(Label { address: shapes.original(address), alternative });
        if index > 0 {
            labels[parent].alternative = shapes.alternative_at(address.into());
        }
    }
    labels
}

fn remove_transparent(shapes: &Shapes, entries: &mut Vec<Entry>, labels: &mut Vec<Label>) {
    /// A node that the pass is inside of.
    #[derive(Clone, Copy)]
    struct Open {
        /// Where it ended before the pass.
        end: usize,
        /// Its new index, unless it is removed.
        index: Option<usize>,
        /// The new index of the innermost visible node at or around it.
        visible: u32,
        address: u16,
    }
    let (mut open, mut kept) = (Vec::<Open>::new(), 0);
    for index in 0..=entries.len() {
        while let Some(ended) = open.pop_if(|node| node.end == index) {
            ended.index.into_iter().for_each(|node| entries[node].extent = (kept - node) as u32);
        }
        let Some((mut entry, mut label)) = entries.get(index).map(|&entry| (entry, labels[index]))
        else {
            break;
        };
        let parent = open.last().copied();
        entry.parent = parent.map_or(0, |parent| parent.visible);
        if let Some(Open { index: None, address, .. }) =
            parent.filter(|_| label.address != Label::NOWHERE)
        {
            label.address = address;
        }
        // The root stays, and so does the only trace of a rule that is missing.
        let presence =
            match index > 0 && entry.is(Entry::NODE) && !entry.is(Entry::MISSING | Entry::HIDDEN) {
                true => shapes.presence[usize::from(label.alternative)],
                false => Presence::Visible,
            };
        if entry.is(Entry::NODE) {
            open.push(Open {
                end: index + entry.size(),
                index: (presence != Presence::Removed).then_some(kept),
                visible: if presence == Presence::Visible { kept as u32 } else { entry.parent },
                address: label.address,
            });
        }
        if presence == Presence::Hidden {
            entry.flag(Entry::HIDDEN);
        }
        if presence != Presence::Removed {
            (entries[kept], labels[kept]) = (entry, label);
            kept += 1;
        }
    }
    entries.truncate(kept);
    entries.shrink_to_fit();
    labels.truncate(kept);
    labels.shrink_to_fit();
}
