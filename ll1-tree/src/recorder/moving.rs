//! The steps of a recorder that change entries which it has already written.
//!
//! Each takes time in proportion to those entries. If nesting makes the sum far more than the size
//! of the tree, the recorder gives up, and the machine builds the tree in linear time.

use core::cell::Cell;

use super::{Call, Recorder, flags};
use crate::storage::{Entry, Label};

/// A left operand of this many entries gets room for one more operator, in the same move.
const ENTRIES_PER_SLOT: u32 = 32;
/// How often each entry may be moved or named, on average.
const MAX_WORK_PER_ENTRY: usize = 64;

/// The entries of an operand and of the operators applied to it so far.
pub struct Chain {
    /// Where they belong. The slots from here to `start` are room for the nodes of later operators.
    base: u32,
    pub(super) start: u32,
}

impl Chain {
    #[inline]
    pub(super) fn at(start: u32) -> Self {
        Self { base: start, start }
    }

    /// It as the left operand of the next operator.
    #[inline]
    pub fn operand(&self) -> Call {
        Call { skipped: self.start, start: self.start }
    }
}

impl<const VIEWS: bool> Recorder<VIEWS> {
    /// Counts `work`, and says whether the sum is still small.
    #[inline]
    pub(super) fn can_afford(&mut self, work: usize) -> bool {
        self.work += work;
        self.work / MAX_WORK_PER_ENTRY <= self.entries.len()
    }

    /// Opens a node around the entries of `chain`, and returns it. If `has_more` operators to
    /// come, a long chain is moved by several slots at once, or it would take quadratic time.
    #[inline(never)]
    pub(super) fn wrap(
        &mut self,
        chain: &mut Chain,
        rule: u16,
        is_hidden: bool,
        has_more: bool,
    ) -> Option<u32> {
        let (first, count) = (chain.start, self.here() - chain.start);
        // The usual case makes no call, and so saves few registers.
        if first != chain.base
            || count >= ENTRIES_PER_SLOT && has_more
            || self.entries.len() >= self.entries.capacity()
        {
            return self.wrap_long(chain, rule, is_hidden, has_more);
        }
        let (node, open) = (self.node_at(first, rule, is_hidden), self.open);
        if !is_hidden {
            self.open = first;
        }
        self.push(node, 0);
        self.rotate(first as usize, [open, self.open]);
        self.can_afford(count as usize).then_some(first)
    }

    /// A node of `rule` that starts where the entry `first` does.
    #[inline(always)]
    fn node_at(&self, first: u32, rule: u16, is_hidden: bool) -> Entry {
        let start = self.entries.get(first as usize).map_or(self.mark, |entry| entry.start());
        Entry::new(rule, flags(is_hidden), start, self.open, 1)
    }

    /// Puts the last entry before those from `first` on. Those at their top get the `new` parent for the `old`.
    #[inline(always)]
    fn rotate(&mut self, first: usize, [old, new]: [u32; 2]) {
        let entries = Cell::from_mut(&mut self.entries[first..]).as_slice_of_cells();
        let [front, .., back] = entries else { return };
        let (node, pairs) = (back.get(), entries.windows(2));
        let shift = |pair: &[Cell<Entry>]| {
            let entry = pair[0].get();
            pair[1].set(entry.with_parent(if entry.parent == old {
                new
            } else {
                entry.parent + 1
            }));
        };
        if VIEWS {
            let labels =
                Cell::from_mut(&mut self.labels[first..][..entries.len()]).as_slice_of_cells();
            for (pair, own) in pairs.zip(labels.windows(2)).rev() {
                shift(pair);
                own[1].set(own[0].get());
            }
            labels[0].set(Label { address: 0, alternative: 0 });
        } else {
            pairs.rev().for_each(shift);
        }
        front.set(node);
    }

    /// Puts a node of `rule` in the last free slot before `chain`. If there is none, it first makes some.
    #[inline(never)]
    fn wrap_long(
        &mut self,
        chain: &mut Chain,
        rule: u16,
        is_hidden: bool,
        has_more: bool,
    ) -> Option<u32> {
        let node = self.node_at(chain.start, rule, is_hidden);
        if chain.start == chain.base {
            let (first, count) = (chain.start as usize, self.here() - chain.start);
            let (slots, open) = (1 + u32::from(has_more) * count / ENTRIES_PER_SLOT, self.open);
            for entry in self.entries[first..].iter_mut().filter(|entry| entry.parent != open) {
                entry.parent += slots;
            }
            (0..slots).for_each(|_| self.push(node, 0));
            chain.start += slots;
            let moved = first..first + count as usize;
            self.entries.copy_within(moved.clone(), chain.start as usize);
            if VIEWS {
                self.labels.copy_within(moved, chain.start as usize);
            }
            self.can_afford(count as usize).then_some(())?;
        }
        chain.start -= 1;
        let slot = chain.start as usize;
        self.entries[slot] = node;
        if VIEWS {
            self.labels[slot] = Label { address: 0, alternative: 0 };
        }
        if is_hidden {
            return Some(chain.start);
        }
        self.open = chain.start;
        let children = adopt(&mut self.entries[slot + 1..], chain.start);
        self.can_afford(children).then_some(chain.start)
    }

    /// Removes the entries from `from` to `to`, which are parents of none.
    #[inline(never)]
    fn remove(&mut self, from: u32, to: u32) {
        let (range, open) = (from as usize..to as usize, self.open);
        for entry in self.entries[range.end..].iter_mut().filter(|entry| entry.parent != open) {
            entry.parent -= to - from;
        }
        self.entries.drain(range.clone());
        if VIEWS {
            self.labels.drain(range);
        }
    }

    /// Gives back the slots of `chain` that no operator took.
    #[inline]
    pub(super) fn end_chain(&mut self, chain: &Chain) {
        if chain.start != chain.base {
            self.remove(chain.base, chain.start);
        }
    }

    /// Ends a call of a rule that can match nothing. If it did, its nodes belong before the skipped
    /// text, which is taken back. Returns where the match starts.
    #[inline]
    pub(super) fn leave(&mut self, call: Call) -> u32 {
        let is_node = |entry: &Entry| entry.is(Entry::NODE);
        if call.skipped == call.start
            || !self.entries[call.start as usize..].iter().rev().all(is_node)
        {
            return call.start;
        }
        self.take_back(call);
        call.skipped
    }

    #[inline(never)]
    fn take_back(&mut self, Call { skipped, start }: Call) {
        let (leaves, nodes) =
            self.entries[skipped as usize..].split_at_mut((start - skipped) as usize);
        self.mark = leaves[0].start();
        // One leaf is written again up to the next token, but blanks may follow a byte-order mark before the end.
        if leaves.len() > 1 || self.mark == 0 {
            self.skips.extend(
                leaves.iter().map(|leaf| [leaf.start(), leaf.start() + leaf.extent as usize]),
            );
        }
        nodes.iter_mut().for_each(|node| node.set_start(self.mark));
        self.remove(skipped, start);
    }

    /// Gives `address` to the match from `start` on: its node, or all that it left in the place of one.
    #[inline]
    pub(super) fn name(&mut self, start: u32, address: u16) -> bool {
        match &self.entries[start as usize..] {
            _ if !VIEWS => true,
            matched @ [first, ..] if first.size() == matched.len() => {
                self.labels[start as usize].address = address;
                true
            }
            _ => self.name_each(start as usize, address),
        }
    }

    #[inline(never)]
    fn name_each(&mut self, mut index: usize, address: u16) -> bool {
        let mut count = 0;
        while let Some(entry) = self.entries.get(index) {
            let label = &mut self.labels[index];
            if label.address != Label::NOWHERE {
                label.address = address;
            }
            (index, count) = (index + entry.size(), count + 1);
        }
        self.can_afford(count)
    }
}

/// Makes `parent` the parent of those `entries` that no visible node among them is around, and
/// counts them.
#[inline]
pub(super) fn adopt(entries: &mut [Entry], parent: u32) -> usize {
    let (mut index, mut count) = (0, 0);
    while let Some(entry) = entries.get_mut(index) {
        entry.parent = parent;
        index += if entry.is(Entry::HIDDEN) { 1 } else { entry.size() };
        count += 1;
    }
    count
}
