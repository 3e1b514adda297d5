//! Writes the tree of valid input as generated rule functions match it.
//!
//! The entries are final as they are written, so no pass follows. At a syntax error or a limit the
//! functions stop, and the machine builds the tree instead.

mod moving;
mod parser;

use alloc::vec::Vec;

use ll1_runtime::descent::limits::Limits;
use ll1_runtime::lex::source::Trivia;
use ll1_runtime::token::{Kind, SKIPPED};

use crate::storage::{self, Entry, Label, wanted_capacity};

pub use moving::Chain;
pub use parser::{Record, Recording, Refusal};

/// How far the functions that record a tree recurse before they leave it to the machine.
pub const RECORDING_LIMITS: Limits =
    Limits { depth: 256, stack: Some(32 << 10), ..Limits::DEFAULT };

/// The parent of the entries that no node is around yet.
const NO_PARENT: u32 = u32::MAX;
/// The most entries that are reserved before any is written.
const MAX_FIRST_CAPACITY: usize = 4096;

/// A tree under construction. With `VIEWS`, its entries have labels.
pub struct Recorder<const VIEWS: bool> {
    entries: Vec<Entry>,
    labels: Vec<Label>,
    /// The innermost visible node that is open.
    open: u32,
    /// The end of the last leaf. Text from here to the current token is skipped, and has no leaf yet.
    mark: usize,
    /// Each match of a skip in that text. A run of blanks need not be listed.
    skips: Vec<[usize; 2]>,
    tail_calls: Vec<TailCall>,
    /// How many entries have been moved or named in bulk.
    work: usize,
    /// The length of the input.
    length: usize,
}

/// Where the match of a called rule starts among the entries.
#[derive(Clone, Copy)]
pub struct Call {
    /// The skipped text that was written for the call starts here.
    skipped: u32,
    start: u32,
}

/// What is left to do of an alternative whose last call became a jump.
#[derive(Clone, Copy)]
struct TailCall {
    call: Call,
    address: u16,
    /// The caller's node, unless that is transparent and left out.
    node: Option<u32>,
    alternative: u16,
}

impl<const VIEWS: bool> Recorder<VIEWS> {
    /// An empty tree for an input of `length` bytes, unless its leaves could be too long for an entry.
    #[inline]
    pub fn new(length: usize) -> Option<Self> {
        i32::try_from(length).ok()?;
        let capacity = (length / 2 + 16).min(MAX_FIRST_CAPACITY);
        let entries = Vec::with_capacity(capacity);
        Some(Self {
            labels: Vec::with_capacity(if VIEWS { entries.capacity() } else { 0 }),
            entries,
            open: NO_PARENT,
            mark: 0,
            skips: Vec::new(),
            tail_calls: Vec::new(),
            work: 0,
            length,
        })
    }

    /// The index of the next entry.
    #[inline(always)]
    fn here(&self) -> u32 {
        self.entries.len() as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, entry: Entry, address: u16) {
        if self.entries.len() >= self.entries.capacity() {
            self.grow();
        }
        // The tests let the compiler omit the reallocation in `Vec::push`.
        if self.entries.len() < self.entries.capacity() {
            self.entries.push(entry);
        }
        // The labels have room whenever the entries have.
        if VIEWS && self.labels.len() < self.labels.capacity() {
            self.labels.push(Label { address, alternative: 0 });
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let count = self.entries.len();
        self.entries.reserve_exact(wanted_capacity(count, self.mark, self.length) - count + 2);
        if VIEWS {
            self.labels.reserve_exact(self.entries.capacity() - self.labels.len());
        }
    }

    /// Writes a leaf from the end of the last one to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, kind: Kind, end: usize, address: u16) {
        let start = core::mem::replace(&mut self.mark, end);
        self.push(Entry::new(kind, 0, start, self.open, (end - start) as u32), address);
    }

    /// Writes the skipped text before the token at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flush(&mut self, start: usize) {
        if self.mark != start {
            if self.skips.is_empty() {
                self.leaf(SKIPPED, start, Label::NOWHERE);
            } else {
                self.flush_skips(start);
            }
        }
        // `mark` has this value already, which the compiler cannot know.
        self.mark = start;
    }

    #[inline(never)]
    fn flush_skips(&mut self, start: usize) {
        for index in 0..self.skips.len() {
            let [from, to] = self.skips[index];
            self.skip_to(from);
            self.skip_to(to);
        }
        self.skips.clear();
        self.skip_to(start);
    }

    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        if end > self.mark {
            self.leaf(SKIPPED, end, Label::NOWHERE);
        }
    }

    /// Opens a node at the end of the last leaf. Its caller gives it an address later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, rule: u16, is_hidden: bool) -> u32 {
        let node = self.here();
        self.push(Entry::new(rule, flags(is_hidden), self.mark, self.open, 1), 0);
        if !is_hidden {
            self.open = node;
        }
        node
    }

    /// Writes a closed node whose only child is a leaf up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn twig(&mut self, (rule, alternative): (u16, u16), (kind, address): (Kind, u16), end: usize) {
        if self.entries.capacity() - self.entries.len() < 2 {
            self.grow();
        }
        let (start, node) = (core::mem::replace(&mut self.mark, end), self.here());
        let leaf = Entry::new(kind, 0, start, node, (end - start) as u32);
        if self.entries.capacity() - self.entries.len() >= 2 {
            self.entries.extend([Entry::new(rule, Entry::NODE, start, self.open, 2), leaf]);
        }
        if VIEWS && self.labels.capacity() - self.labels.len() >= 2 {
            self.labels
                .extend([Label { address: 0, alternative }, Label { address, alternative: 0 }]);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, node: u32, alternative: u16) {
        self.open = storage::close(&mut self.entries, node);
        if VIEWS {
            self.labels[node as usize].alternative = alternative;
        }
    }
}

#[inline(always)]
fn flags(is_hidden: bool) -> u64 {
    if is_hidden { Entry::NODE | Entry::HIDDEN } else { Entry::NODE }
}

impl<const VIEWS: bool> Trivia for Recorder<VIEWS> {
    #[inline]
    fn skip(&mut self, start: usize, end: usize) {
        self.skips.push([start, end]);
    }

    #[inline]
    fn undo(&mut self, offset: usize) {
        while self.skips.pop_if(|&mut [start, _]| start >= offset).is_some() {}
    }
}
