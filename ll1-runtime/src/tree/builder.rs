//! Writes a tree's entries as the machine matches.
//!
//! Skipped text and dropped tokens wait until the next token is taken. So they land between nodes,
//! and a node spans from its first token to its last.

use alloc::vec::Vec;

use super::fast_path::{FastPath, Tokens};
use super::storage::{Entry, close};
use crate::lex::source::{Cursor, RawToken};
use crate::machine::{Choices, Machine, Sink};
use crate::table::{Address, Instruction, RuleId, Table};
use crate::token::{END, Kind, SKIPPED, Terminal};

/// The fast path is not worth starting with room for fewer entries.
const MIN_ROOM: usize = 128;

pub(super) struct Builder<'source> {
    table: &'static Table,
    pub buffer: Tokens<'source>,
    entries: Vec<Entry>,
    /// The innermost open node. Its parent is the next one out.
    open: u32,
    /// The start of the token that is being taken.
    start: usize,
    /// The end of the last leaf, where an empty match lies.
    mark: usize,
    has_wrappers: bool,
    /// The instructions that [`Sink::omit`] has yet to come back to.
    omitting: Vec<Address>,
}

/// A place between two tokens, which a builder can go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    entries: usize,
    open: u32,
    mark: usize,
}

impl<'source> Builder<'source> {
    #[inline]
    pub fn new(table: &'static Table, buffer: Tokens<'source>) -> Self {
        let (entries, omitting) = (Vec::new(), Vec::new());
        Self { table, buffer, entries, open: 0, start: 0, mark: 0, has_wrappers: false, omitting }
    }

    /// Takes the current token, with its `choices` if it is in a fork; or stays as it is. The end
    /// gets no leaf.
    #[inline(always)]
    pub fn take(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) -> bool {
        let before = (self.entries.len(), self.open);
        let Some(kind) = self.shift(machine, token, choices) else {
            self.entries.truncate(before.0);
            self.open = before.1;
            return false;
        };
        if kind != END {
            self.leaf(RawToken { kind, ..token }, if token.is_spaced { Entry::SPACED } else { 0 });
            self.buffer.take();
        }
        true
    }

    /// Takes a token that the input lacks, if the machine does.
    #[inline]
    pub fn take_missing(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) {
        let kind =
            self.shift(machine, token, choices).expect("a repair is tried before it is made");
        self.leaf(RawToken { kind, ..token }, Entry::MISSING);
    }

    /// Writes all that comes before `token`, and returns what that is taken as.
    #[inline(always)]
    fn shift(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) -> Option<Kind> {
        self.start = token.start;
        let taken_as = match choices {
            Some(choices) => {
                machine.shift_by(token.terminal(), choices, self);
                choices.taken_as
            }
            None => machine.shift(token.terminal(), self).then_some(None)?,
        };
        self.flush();
        Some(taken_as.unwrap_or(token.kind))
    }

    /// Takes as many tokens as the fast path can, just after one that the machine has learnt.
    #[inline]
    pub fn run_fast(&mut self, machine: &mut Machine) {
        if self.entries.capacity() - self.entries.len() < MIN_ROOM {
            self.grow();
        }
        let Self { buffer, entries, open, mark, .. } = self;
        buffer.source.run_fast(FastPath { registers: machine.registers(), entries, open, mark });
        buffer.cursor.at = self.mark;
    }

    /// Where a token that the input lacks would lie: straight after the last, be that taken or dropped.
    #[inline]
    pub fn gap(&self) -> usize {
        let Tokens { tokens, kept, next, .. } = &self.buffer;
        tokens[*kept..*next]
            .iter()
            .rfind(|token| token.is_stray)
            .map_or(self.mark, |stray| stray.end)
    }

    /// The index that the last leaf has, until the tree is finished.
    #[inline]
    pub fn last_leaf(&self) -> usize {
        self.entries.len() - 1
    }

    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { entries: self.entries.len(), open: self.open, mark: self.mark }
    }

    /// The tokens taken since `start`, each with the place before it and its index. None is missing.
    #[inline]
    pub fn tokens_since(
        &self,
        start: Checkpoint,
    ) -> impl Iterator<Item = (Checkpoint, usize, Terminal)> + Clone {
        let mut before = start;
        (start.entries..self.entries.len()).filter_map(move |index| {
            let leaf = self.entries[index];
            let is_token = !leaf.is(Entry::NODE | Entry::STRAY) && leaf.id() != SKIPPED;
            is_token.then(|| {
                let after = Checkpoint {
                    entries: index + 1,
                    open: leaf.parent,
                    mark: self.leaf_end(index),
                };
                let token = Terminal { kind: leaf.id(), is_spaced: leaf.is(Entry::SPACED) };
                (core::mem::replace(&mut before, after), index, token)
            })
        })
    }

    /// Goes back to `place`, and hands the leaves since then back to the buffer.
    #[inline]
    pub fn rewind(&mut self, place: Checkpoint, cursor: Cursor) {
        let mut tokens = Vec::new();
        for index in place.entries..self.entries.len() {
            let entry = self.entries[index];
            if entry.is(Entry::WRAPPER) {
                self.entries[entry.start()].unflag(Entry::WRAPPED);
            } else if !entry.is(Entry::NODE) {
                let token = RawToken::new(entry.id(), entry.start(), self.leaf_end(index));
                tokens.push(RawToken { is_stray: entry.is(Entry::STRAY), ..token });
            }
        }
        self.buffer.unread(tokens, cursor);
        self.entries.truncate(place.entries);
        (self.open, self.mark) = (place.open, place.mark);
    }

    #[inline]
    fn leaf_end(&self, index: usize) -> usize {
        let mut later = self.entries[index + 1..].iter().filter(|entry| !entry.is(Entry::WRAPPER));
        self.entries[index].end(|| later.next().map_or(self.mark, |next| next.start()))
    }

    /// The entries, with the root first and around everything.
    #[inline]
    pub fn finish(self) -> Vec<Entry> {
        let mut entries = self.entries;
        let count =
            u32::try_from(entries.len()).expect("a tree has fewer than 2^32 nodes and leaves");
        if self.has_wrappers {
            move_wrappers(&mut entries);
        }
        let root = entries.iter().take_while(|entry| !entry.is(Entry::NODE)).count();
        let mut entry = entries[root];
        entries.copy_within(..root, 1);
        entry.set_start(0);
        entry.extent = count;
        entries[0] = entry;
        for node in 0..if self.has_wrappers { entries.len() } else { 1 } {
            let (mut child, end) = (node + 1, node + entries[node].size());
            while child < end {
                entries[child].parent = node as u32;
                child += entries[child].size();
            }
        }
        entries
    }

    /// Makes room by the entries per byte so far. Doubling would copy more, and waste more.
    #[cold]
    #[inline]
    fn grow(&mut self) {
        let count = self.entries.len();
        let likely = (count as f64 * self.buffer.length as f64 / self.mark.max(1) as f64) as usize;
        let wanted = match likely / 16 {
            _ if likely < count => 2 * count,
            // Too early to trust.
            part if part > count => (2 * part).min(16 * count),
            _ => (likely + likely / 8).max(count + count / 4),
        };
        self.entries.reserve_exact(wanted - count + MIN_ROOM);
    }

    #[inline(always)]
    fn flush(&mut self) {
        while self.buffer.kept < self.buffer.next {
            let token = self.buffer.tokens[self.buffer.kept];
            self.leaf(token, if token.is_stray { Entry::STRAY } else { 0 });
            self.buffer.kept += 1;
        }
    }

    #[inline(always)]
    fn leaf(&mut self, token: RawToken, flags: u64) {
        let length = u32::try_from(token.end.saturating_sub(token.start)).unwrap_or(u32::MAX);
        self.entries.push(Entry::new(token.kind, flags, token.start, self.open, length));
        self.mark = token.end;
    }

    #[inline(always)]
    fn node(&mut self, rule: RuleId, flags: u64) {
        let index = self.entries.len() as u32;
        self.entries.push(Entry::new(rule, Entry::NODE | flags, self.mark, self.open, 1));
        self.open = index;
    }

    /// Writes what `instruction` leaves when it matches no token. Returns a production to go through.
    #[inline]
    fn omit_one(&mut self, instruction: Instruction) -> Option<Address> {
        let table = self.table;
        let id = match instruction {
            Instruction::Token(kind) => {
                self.buffer.note_missing(kind);
                self.leaf(RawToken::new(kind, self.mark, self.mark), Entry::MISSING);
                return None;
            }
            Instruction::Leave => {
                self.close();
                return None;
            }
            _ => instruction.rule()?,
        };
        let rule = table.rule(id);
        match instruction {
            Instruction::Operators(_) => return None,
            _ if rule.variant().is_none() => {}
            _ if rule.is_nullable() => self.node(id, 0),
            _ => {
                self.node(id, Entry::MISSING);
                self.close();
                return None;
            }
        }
        Some(table.production(rule.shortest()).start)
    }
}

impl Sink for Builder<'_> {
    #[inline(always)]
    fn open(&mut self, rule: RuleId) {
        self.flush();
        self.mark = self.start;
        self.node(rule, 0);
    }

    #[inline]
    fn open_empty(&mut self, rule: RuleId) {
        self.node(rule, 0);
    }

    #[inline(always)]
    fn close(&mut self) {
        self.open = close(&mut self.entries, self.open);
    }

    #[inline]
    fn wrap(&mut self) {
        let index = self.open as usize;
        let operand = &mut self.entries[index];
        operand.flag(Entry::WRAPPED);
        let rule = operand.id();
        self.close();
        self.node(rule, Entry::WRAPPER);
        self.entries[self.open as usize].set_start(index);
        self.has_wrappers = true;
    }

    #[inline]
    fn omit(&mut self, at: Address) {
        let mut next = self.omit_one(self.table.instruction(at));
        while let Some(at) = next.or_else(|| self.omitting.pop()) {
            let instruction = self.table.instruction(at);
            if !matches!(instruction, Instruction::Return | Instruction::Leave) {
                self.omitting.push(at + 1);
            }
            next = self.omit_one(instruction);
        }
    }
}

/// Moves each operator's node before its left operand. Inserting it there at once would be quadratic.
#[inline]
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
