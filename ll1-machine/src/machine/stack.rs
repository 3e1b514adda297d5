//! The machine with its stack.
//!
//! After `1 ^ 1 ^ 1 ^ …`, a stack can hold a million frames that neither take nor reject a token.
//! Walking them at each error would take quadratic time. So an error indexes the frames pushed
//! since the last error, and later searches use the index to skip them.

use alloc::vec::Vec;

use ll1_runtime::token::{END, Kind};

use super::choices::{Choices, Recording};
use super::contexts::{ContextStack, Sites};
use super::marks::Marks;
use super::shortcuts::Shortcuts;
use super::{Frames, MAX_MOVE_DEPTH, Moves, Probe, Rows, Sink, Terminal, loosest, step};
use crate::steps;
use crate::table::{Address, Instruction, Level, Table};

/// How many frames a probe of valid input may have to walk one by one.
pub(super) const MAX_UNINDEXED: usize = 64;

/// The state of a parse between two tokens.
pub struct Machine<'table> {
    pub(super) rows: Rows<'table>,
    pub(super) sites: Sites<'table>,
    moves: Moves,
    pub(super) at: Address,
    pub(super) stack: Stack,
    /// The most recently computed context, as a bit set.
    pub(super) context: Vec<u64>,
    /// The fewest frames that a probe has had at a fork or in a test of a token, since a trial last set this.
    pub(super) lowest_probed: usize,
}

pub(super) struct Stack {
    /// Return addresses. Those from `depth` on are stale, except any that a rejected token has just
    /// popped.
    pub frames: Vec<Address>,
    pub depth: usize,
    /// How many frames `marks` describes.
    pub indexed: usize,
    /// A lower bound on the frames unchanged since [`Machine::catch_up_with`]: the minimum of
    /// `indexed` before each increase.
    shared: usize,
    /// The tokens that each frame takes, at once or if some of what it still wants is left out. With
    /// `#[no_skip]`, spaced tokens have columns of their own. After them comes the [`wall`], and then the
    /// tokens that an assertion of the frame refuses.
    marks: Marks,
    pub shortcuts: Shortcuts,
    pub contexts: ContextStack,
}

/// The parts of a machine that the fast path needs to replay cached moves.
pub struct Registers<'machine> {
    /// The cached moves.
    pub moves: &'machine Moves,
    /// The stack, with spare room from `depth` on.
    pub frames: &'machine mut [Address],
    /// How many frames are indexed. The fast path must not pop those.
    pub floor: usize,
    /// The address of the next instruction.
    pub at: &'machine mut Address,
    /// How many of the frames are in use.
    pub depth: &'machine mut usize,
    /// See [`Table::end_column`].
    pub end_column: usize,
}

impl<'table> Machine<'table> {
    /// A machine about to run the code of an entry point.
    pub fn new(table: &'table Table<'table>, entry: Address) -> Self {
        let stack = Stack {
            frames: Vec::new(),
            depth: 0,
            indexed: 0,
            shared: 0,
            marks: Marks::new(
                wall(table) + 1 + table.conditions.map_or(0, |_| table.column_count()),
            ),
            shortcuts: Shortcuts::default(),
            contexts: ContextStack::default(),
        };
        Self {
            rows: Rows::new(table),
            sites: Sites::new(table),
            moves: Moves::default(),
            at: entry,
            stack,
            context: Vec::new(),
            lowest_probed: usize::MAX,
        }
    }

    /// The table that it runs.
    pub fn table(&self) -> &'table Table<'table> {
        self.rows.table
    }

    /// The address of the instruction that matched the last token.
    pub fn last_match(&self) -> Address {
        self.at - 1
    }

    /// Shifts a token that is in no fork. If it is rejected, the machine is unchanged, but `sink`
    /// may have received events for closed and empty nodes.
    #[inline(always)]
    pub fn shift(&mut self, token: Terminal, sink: &mut impl Sink) -> bool {
        let depth = self.stack.depth;
        let Some(next) = step(&mut self.rows, self.at, token, &mut self.stack, &mut (), sink)
        else {
            self.stack.depth = depth;
            return false;
        };
        self.at = next;
        true
    }

    /// Takes a token that a probe has taken with these `choices`.
    pub fn shift_by(&mut self, token: Terminal, choices: &mut Choices, sink: &mut dyn Sink) {
        let (mut recording, mut frames) = (Recording::default(), Unchecked(&mut self.stack));
        let next = step(&mut self.rows, self.at, token, &mut frames, choices, &mut recording);
        self.at = next.expect("a probe has taken the token");
        recording.replay(sink);
    }

    /// Caches the moves that `kind` needs from the current state.
    pub fn learn(&mut self, kind: Kind) {
        let Stack { frames, depth, indexed, .. } = &self.stack;
        let mut addresses = [&self.at].into_iter().chain(frames[*indexed..*depth].iter().rev());
        addresses.all(|&at| self.moves.learn(&mut self.rows, at, kind).returns);
    }

    /// What the fast path reads and changes.
    pub fn registers(&mut self) -> Registers<'_> {
        let Stack { frames, depth, indexed, contexts, .. } = &mut self.stack;
        contexts.forget_from(*indexed);
        if frames.len() < *depth + MAX_MOVE_DEPTH {
            frames.resize(*depth + 8 * MAX_MOVE_DEPTH, 0);
        }
        Registers {
            moves: &self.moves,
            frames,
            floor: *indexed,
            at: &mut self.at,
            depth,
            end_column: self.rows.table.end_column(),
        }
    }

    /// Copies the state of `other`. Only frames that either machine has changed since the last call
    /// are copied.
    pub fn catch_up_with(&mut self, other: &mut Self) {
        let (own, theirs) = (&mut self.stack, &mut other.stack);
        let shared = own.shared.min(own.indexed).min(theirs.shared).min(theirs.indexed);
        own.frames.truncate(shared);
        own.contexts.forget_from(shared);
        own.frames.extend_from_slice(&theirs.frames[shared..theirs.depth]);
        (self.at, own.depth, own.indexed) = (other.at, theirs.depth, shared);
        own.index(&mut self.rows);
        theirs.index(&mut other.rows);
        (own.shared, theirs.shared) = (usize::MAX, usize::MAX);
    }

    /// Goes to the state of one of its probes.
    #[inline]
    pub fn adopt(&mut self, probe: &Probe) {
        let stack = &mut self.stack;
        (self.at, stack.depth) = (probe.at, probe.depth);
        stack.indexed = stack.indexed.min(stack.depth);
        probe.pushed.iter().for_each(|&address| stack.push(address));
    }

    /// Whether the instruction at `at` can start with `kind`, on some line.
    pub fn starts(&mut self, at: Address, kind: Kind) -> bool {
        let table = self.rows.table;
        Terminal::on_any_line(table, kind)
            .any(|token| self.rows.takes(table.instruction(at), 0, token.column(table)))
    }

    /// A probe at the current state. It is valid until the machine moves.
    pub fn probe(&mut self) -> Probe {
        self.stack.index(&mut self.rows);
        Probe::new(self.at, self.stack.depth)
    }

    /// Like [`probe`](Self::probe), but indexes the stack only if many frames are new. On valid
    /// input, indexing every frame costs more than it saves.
    pub fn shallow_probe(&mut self) -> Probe {
        let mut probe = Probe::new(0, 0);
        self.reset(&mut probe);
        probe
    }

    /// Makes `probe` a [`shallow_probe`](Self::shallow_probe), and keeps its allocations.
    #[inline]
    pub(super) fn reset(&mut self, probe: &mut Probe) {
        if self.stack.depth - self.stack.indexed > MAX_UNINDEXED {
            self.stack.index(&mut self.rows);
        }
        probe.restart(self.at, self.stack.depth);
    }

    /// The nearest state that takes `token` and is reached by treating pending items as missing.
    pub fn anchor(&mut self, token: Terminal) -> Option<Probe> {
        let table = self.rows.table;
        let column = token.column(table);
        if usize::from(token.kind) >= table.end_column() && token.kind != END {
            return None;
        }
        let mut probe = self.probe();
        loop {
            let loosest = self.stack.loosest_above(&self.rows, probe.depth);
            let mut rest = table.rest(probe.at);
            if let Some((at, _)) = rest.find(|&(_, next)| self.rows.takes(next, loosest, column)) {
                return Some(Probe::new(at, probe.depth));
            }
            probe.depth = self.stack.marks.find(probe.depth, [column])?;
            probe.at = self.stack.frames[probe.depth];
        }
    }

    /// Unwinds to an [`anchor`](Self::anchor), and reports each omitted item to `sink`.
    pub fn unwind(&mut self, anchor: &Probe, sink: &mut dyn Sink) {
        let stack = &mut self.stack;
        while (self.at, stack.depth) != (anchor.at, anchor.depth) {
            match self.rows.table.instruction(self.at) {
                end @ (Instruction::Leave | Instruction::Return) => {
                    if end == Instruction::Leave {
                        sink.close();
                    }
                    stack.depth -= 1;
                    self.at = stack.frames[stack.depth];
                }
                _ => {
                    sink.omit(self.at, None);
                    self.at += 1;
                }
            }
        }
        stack.indexed = stack.depth;
    }
}

impl Stack {
    /// The loosest operator that the rule above `depth` frames may take.
    #[inline]
    pub fn loosest_above(&self, rows: &Rows, depth: usize) -> Level {
        depth.checked_sub(1).map_or(0, |top| loosest(rows, self.frames[top]))
    }

    /// The topmost frame below `depth` that `token` may not get past.
    #[inline(always)]
    pub fn next_stop(&self, table: &Table, depth: usize, token: Terminal) -> Option<usize> {
        if depth > self.indexed {
            return Some(depth - 1);
        }
        let (column, wall) = (token.column(table), wall(table));
        let offset = if token.is_spaced { table.column_count() } else { 0 };
        let refusal = table.conditions.map_or(wall, |_| wall + 1 + column);
        self.marks.find(depth, [offset + column, wall, refusal])
    }

    fn index(&mut self, rows: &mut Rows) {
        self.shared = self.shared.min(self.indexed);
        self.marks.truncate(self.indexed);
        self.shortcuts.truncate(self.indexed);
        steps::count(self.depth - self.indexed);
        while self.indexed < self.depth {
            self.marks.push();
            let loosest = self.loosest_above(rows, self.indexed);
            mark(rows, self.frames[self.indexed], loosest, &mut self.marks);
            self.indexed += 1;
        }
    }

    /// Whether the indexed frames, the only ones left, take `token`. If so, those that it will pop
    /// are dropped from the index.
    #[cold]
    fn indexed_frames_take(&mut self, rows: &mut Rows, token: Terminal) -> bool {
        let Some(depth) = self.next_stop(rows.table, self.depth, token) else { return false };
        let takes = Probe::new(self.frames[depth], depth).step(self, rows, token, &mut (), &mut ());
        if takes {
            self.indexed = depth;
        }
        takes
    }
}

/// The mark of a frame that needs another token, so that none gets past it.
fn wall(table: &Table) -> usize {
    table.column_count() << usize::from(table.has_no_skip())
}

/// Marks the top frame, which goes on at `address`, and takes operators from `loosest` up.
fn mark(rows: &mut Rows, address: Address, loosest: Level, marks: &mut Marks) {
    let table = rows.table;
    let sees_spaced = table.has_no_skip() && !table.is_no_skip(address);
    for (_, instruction) in table.rest(address) {
        if let Instruction::Token(kind) = instruction {
            table.columns_of(kind).for_each(|column| marks.mark(column));
        }
        if let Instruction::Token(_) | Instruction::Accept(_) = instruction {
            marks.mark(wall(table));
        }
        let Some(id) = instruction.rule() else { continue };
        if !table.rule(id).is_nullable() {
            marks.mark(wall(table));
        } else {
            table.refused_columns(id).for_each(|column| marks.mark(wall(table) + 1 + column));
        }
        let forks = table.forks.iter().flat_map(|forks| forks.of_rule(id));
        let forked = forks.map(|(_, fork)| usize::from(fork.column));
        for column in table.rule(id).first().columns().chain(forked) {
            // An operator that a `Bar` refuses is marked too: this frame has just taken one of its level.
            if rows.takes(instruction, loosest, column) {
                marks.mark(column);
                if sees_spaced {
                    marks.mark(table.column_count() + column);
                }
            }
        }
    }
}

impl Frames for Stack {
    #[inline(always)]
    fn push(&mut self, address: Address) {
        self.contexts.forget_from(self.depth);
        match self.frames.get_mut(self.depth) {
            Some(stale) => *stale = address,
            None => self.frames.push(address),
        }
        self.depth += 1;
    }

    #[inline(always)]
    fn pop(&mut self, rows: &mut Rows, token: Terminal) -> Option<Address> {
        if self.depth == self.indexed && !self.indexed_frames_take(rows, token) {
            return None;
        }
        self.depth -= 1;
        Some(self.frames[self.depth])
    }

    fn loosest(&mut self, rows: &Rows) -> Level {
        self.loosest_above(rows, self.depth)
    }
}

/// The stack, for a token that is known to be taken.
pub(super) struct Unchecked<'machine>(pub &'machine mut Stack);

impl Frames for Unchecked<'_> {
    fn push(&mut self, address: Address) {
        self.0.push(address);
    }

    fn pop(&mut self, _: &mut Rows, _: Terminal) -> Option<Address> {
        let stack = &mut *self.0;
        stack.depth -= 1;
        stack.indexed = stack.indexed.min(stack.depth);
        Some(stack.frames[stack.depth])
    }

    fn loosest(&mut self, rows: &Rows) -> Level {
        self.0.loosest(rows)
    }
}
