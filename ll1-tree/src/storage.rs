//! A tree as one array, in pre-order.

pub(crate) mod shape;

use alloc::vec::Vec;
use core::ops::Range;

use ll1_machine::table::Table;

/// What nodes and leaves borrow from their tree.
pub(crate) struct Storage<'input, Text: ?Sized> {
    pub entries: Vec<Entry>,
    /// One for each entry, if the grammar has views.
    pub labels: Vec<Label>,
    pub table: &'input Table<'input>,
    pub text: &'input Text,
    /// The bytes of `text`, unless the lexer is `extern`.
    pub bytes: Option<&'input [u8]>,
}

/// A node or a leaf, in 16 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// From the top: 41 bits of start offset, 7 of flags, and 16 of rule or token kind.
    word: u64,
    pub parent: u32,
    /// For a node, how many entries it takes with all below it. For a leaf, how many bytes.
    pub extent: u32,
}

/// What views know of an entry.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// The address of the instruction that matched it, or [`Label::NOWHERE`].
    pub address: u16,
    /// For a node, the number of its alternative.
    pub alternative: u16,
}

impl Label {
    /// The address of skipped text and stray tokens.
    pub const NOWHERE: u16 = u16::MAX;
}

const START_SHIFT: u32 = 23;

impl Entry {
    pub const NODE: u64 = 1 << 16;
    /// The input lacks it.
    pub const MISSING: u64 = 1 << 17;
    /// Recovery has dropped this leaf.
    pub const STRAY: u64 = 1 << 18;
    /// While building: an operator's node, stored after its left operand. Its start field holds the
    /// operand's index.
    pub const WRAPPER: u64 = 1 << 19;
    /// While building: the left operand of a [`WRAPPER`](Self::WRAPPER).
    pub const WRAPPED: u64 = 1 << 20;
    /// While building: a leaf that was [spaced](ll1_machine::machine::Terminal::is_spaced).
    pub const SPACED: u64 = 1 << 21;
    /// A node that only views see: that of a `#[transparent]` alternative, or a mark. No entry has it as its parent.
    pub const HIDDEN: u64 = 1 << 22;

    #[inline]
    pub fn new(id: u16, flags: u64, start: usize, parent: u32, extent: u32) -> Self {
        Self { word: (start as u64) << START_SHIFT | flags | u64::from(id), parent, extent }
    }

    /// Its rule or its token kind.
    #[inline]
    pub fn id(self) -> u16 {
        self.word as u16
    }

    #[inline]
    pub fn set_id(&mut self, id: u16) {
        self.word = self.word & !0xFFFF | u64::from(id);
    }

    #[inline]
    pub fn is(self, flags: u64) -> bool {
        self.word & flags != 0
    }

    #[inline]
    pub fn flag(&mut self, flags: u64) {
        self.word |= flags;
    }

    #[inline]
    pub fn unflag(&mut self, flags: u64) {
        self.word &= !flags;
    }

    #[inline]
    pub fn start(self) -> usize {
        (self.word >> START_SHIFT) as usize
    }

    #[inline]
    pub fn set_start(&mut self, start: usize) {
        self.word = (start as u64) << START_SHIFT | self.word & ((1 << START_SHIFT) - 1);
    }

    #[inline]
    pub fn with_parent(self, parent: u32) -> Self {
        Self { parent, ..self }
    }

    /// The end of a leaf or of an empty node. A leaf whose length overflows `extent` ends where the
    /// next entry starts.
    #[inline]
    pub fn end(self, next_start: impl FnOnce() -> usize) -> usize {
        match self.extent {
            _ if self.is(Self::NODE) => self.start(),
            u32::MAX => next_start(),
            length => self.start() + length as usize,
        }
    }

    /// How many entries it takes.
    #[inline]
    pub fn size(self) -> usize {
        if self.is(Self::NODE) { self.extent as usize } else { 1 }
    }
}

/// How many entries to make room for, if `read` bytes of `length` have taken `count`. Doubling
/// would copy more, and waste more.
pub(crate) fn wanted_capacity(count: usize, read: usize, length: usize) -> usize {
    let likely = (count as f64 * length as f64 / read.max(1) as f64) as usize;
    match likely / 16 {
        _ if likely < count => 2 * count,
        // Too early to trust.
        part if part > count => (2 * part).min(16 * count),
        _ => (likely + likely / 8).max(count + count / 4),
    }
}

/// Ends the node `open` after the last entry, and returns its parent.
#[inline(always)]
pub(crate) fn close(entries: &mut [Entry], open: u32) -> u32 {
    let count = entries.len() as u32;
    let node = &mut entries[open as usize];
    node.extent = count - open;
    node.parent
}

impl<Text: ?Sized> Storage<'_, Text> {
    /// The entries of `index` and all below it.
    pub fn subtree(&self, index: usize) -> Range<usize> {
        index..index + self.entries[index].size()
    }

    pub fn is_hidden(&self, index: usize) -> bool {
        self.entries[index].is(Entry::HIDDEN)
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        let after = self.subtree(index).end;
        let (start, last) = (self.entries[index].start(), self.entries[after - 1]);
        let length = self.bytes.map_or(0, <[u8]>::len);
        let end = last.end(|| self.entries.get(after).map_or(length, |next| next.start()));
        start..end.max(start)
    }
}
