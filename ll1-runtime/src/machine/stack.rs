//! The machine with its stack, and cheap copies of it that try tokens out.
//!
//! A stack can hold a million frames that let a token through, as after `1 ^ 1 ^ 1 ^ …`. Walking
//! them at each error would take quadratic time, so an error indexes the frames that are new since
//! the last one, and every later question leaps over them.

use alloc::vec::Vec;

use super::marks::Marks;
use super::{Frames, MAX_MOVE_DEPTH, Moves, Rows, Sink, loosest, step};
use crate::table::{Address, Instruction, Level, Table};
use crate::token::{END, Kind};

pub(crate) struct Machine {
    rows: Rows,
    moves: Moves,
    at: Address,
    stack: Stack,
}

struct Stack {
    /// Those from `depth` on are stale, but for the ones that a refused token has just popped.
    frames: Vec<Address>,
    depth: usize,
    /// How many frames `stops` and `anchors` describe.
    indexed: usize,
    /// The least that `indexed` has been before a rise, since two machines last caught up.
    shared: usize,
    /// The tokens that do not get past each frame: it takes them, or refuses them.
    stops: Marks,
    /// The tokens that each frame takes if some of what it still wants is left out.
    anchors: Marks,
}

/// What it takes to move a machine by its known moves.
pub(crate) struct Registers<'machine> {
    pub moves: &'machine Moves,
    /// Those from `depth` on are room to push into.
    pub frames: &'machine mut [Address],
    /// How many frames must not be popped this way.
    pub floor: usize,
    pub at: &'machine mut Address,
    pub depth: &'machine mut usize,
    pub end_column: usize,
}

/// A state that the machine could get to, which shares the frames that it has not popped.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Probe {
    at: Address,
    depth: usize,
    pushed: Vec<Address>,
}

impl Machine {
    /// A machine about to run the code of an entry point.
    #[inline]
    pub fn new(table: &'static Table, entry: Address) -> Self {
        let marks = || Marks::new(table.end_column() + 1);
        let stack = Stack {
            frames: Vec::new(),
            depth: 0,
            indexed: 0,
            shared: 0,
            stops: marks(),
            anchors: marks(),
        };
        Self { rows: Rows::new(table), moves: Moves::new(table), at: entry, stack }
    }

    /// Takes a token, or stays as it is. In that case `sink` may have heard of closed and empty nodes.
    #[inline(always)]
    pub fn shift(&mut self, kind: Kind, sink: &mut impl Sink) -> bool {
        let depth = self.stack.depth;
        let Some(next) = step(&mut self.rows, self.at, kind, &mut self.stack, sink) else {
            self.stack.depth = depth;
            return false;
        };
        self.at = next;
        true
    }

    /// Takes a token that another machine has taken in the same state.
    #[inline]
    pub fn retake(&mut self, kind: Kind) {
        let is_taken = self.shift(kind, &mut ());
        debug_assert!(is_taken);
    }

    /// Learns the moves that `kind` needs from here.
    #[inline]
    pub fn learn(&mut self, kind: Kind) {
        let Stack { frames, depth, indexed, .. } = &self.stack;
        let mut addresses = [&self.at].into_iter().chain(frames[*indexed..*depth].iter().rev());
        addresses.all(|&at| self.moves.learn(&mut self.rows, at, kind).returns);
    }

    #[inline]
    pub fn registers(&mut self) -> Registers<'_> {
        let Stack { frames, depth, indexed, .. } = &mut self.stack;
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

    /// Takes on the state of `other`. Only frames that either has changed since the last time are copied.
    #[inline]
    pub fn catch_up_with(&mut self, other: &mut Self) {
        let (own, theirs) = (&mut self.stack, &mut other.stack);
        let shared = own.shared.min(own.indexed).min(theirs.shared).min(theirs.indexed);
        own.frames.truncate(shared);
        own.frames.extend_from_slice(&theirs.frames[shared..theirs.depth]);
        (self.at, own.depth, own.indexed) = (other.at, theirs.depth, shared);
        own.index(&mut self.rows);
        theirs.index(&mut other.rows);
        (own.shared, theirs.shared) = (usize::MAX, usize::MAX);
    }

    /// Its present state. Probes are good until the machine moves.
    #[inline]
    pub fn probe(&mut self) -> Probe {
        self.stack.index(&mut self.rows);
        Probe { at: self.at, depth: self.stack.depth, pushed: Vec::new() }
    }

    /// Lets `probe` take a token. If it cannot, it is of no more use.
    #[inline]
    pub fn advance(&mut self, probe: &mut Probe, kind: Kind) -> bool {
        probe.advance(&self.stack, &mut self.rows, kind)
    }

    /// Each token that `probe` can take, with the state after it.
    #[inline]
    pub fn successors(&mut self, probe: &Probe) -> Vec<(Kind, Probe)> {
        let kinds = self.rows.table.kinds();
        let successor = |kind| {
            let mut next = probe.clone();
            next.advance(&self.stack, &mut self.rows, kind).then_some((kind, next))
        };
        kinds.filter_map(successor).collect()
    }

    /// The names of the tokens that it can take.
    #[inline]
    pub fn expected(&mut self) -> Vec<&'static str> {
        let probe = self.probe();
        let table = self.rows.table;
        let takes = |kind| probe.clone().advance(&self.stack, &mut self.rows, kind);
        table.vocabulary.names_of(&table.kinds().map(takes).collect::<Vec<_>>())
    }

    /// The nearest state that takes `kind` and is reached by leaving things out.
    #[inline]
    pub fn anchor(&mut self, kind: Kind) -> Option<Probe> {
        let table = self.rows.table;
        let column = table.column(kind);
        if column == table.end_column() && kind != END {
            return None;
        }
        let mut probe = self.probe();
        loop {
            let loosest = self.stack.loosest_above(&self.rows, probe.depth);
            let mut rest = table.rest(probe.at);
            if let Some((at, _)) = rest.find(|&(_, next)| self.rows.takes(next, loosest, column)) {
                return Some(Probe { at, ..probe });
            }
            probe.depth = self.stack.anchors.find(probe.depth, column)?;
            probe.at = self.stack.frames[probe.depth];
        }
    }

    /// Goes to an [`anchor`](Self::anchor), and tells `sink` what is left out on the way.
    #[inline]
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
                    sink.omit(self.at);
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
    fn loosest_above(&self, rows: &Rows, depth: usize) -> Level {
        depth.checked_sub(1).map_or(0, |top| loosest(rows, self.frames[top]))
    }

    #[inline]
    fn index(&mut self, rows: &mut Rows) {
        self.shared = self.shared.min(self.indexed);
        self.stops.truncate(self.indexed);
        self.anchors.truncate(self.indexed);
        while self.indexed < self.depth {
            self.stops.push();
            self.anchors.push();
            let (table, loosest) = (rows.table, self.loosest_above(rows, self.indexed));
            let mut bar = None;
            for (at, instruction) in table.rest(self.frames[self.indexed]) {
                let rule = instruction.rule().map(|rule| table.rule(rule));
                match instruction {
                    Instruction::Token(kind) => {
                        self.anchors.mark(table.column(kind));
                        self.stops.mark_all();
                    }
                    Instruction::Bar(level) => bar = Some((at, level)),
                    _ if rule.is_some_and(|rule| !rule.is_nullable()) => self.stops.mark_all(),
                    _ => {}
                }
                let Some(rule) = rule else { continue };
                for column in rule.first().columns().map(usize::from) {
                    if rows.takes(instruction, loosest, column) {
                        self.anchors.mark(column);
                        self.stops.mark(column);
                    } else if bar.is_some_and(|(at, level)| rows.is_barred(at, level, column)) {
                        self.stops.mark(column);
                    }
                }
            }
            self.indexed += 1;
        }
    }

    /// Whether the indexed frames, which are all that is left, take `kind`. If so they will change.
    #[cold]
    #[inline]
    fn indexed_frames_take(&mut self, rows: &mut Rows, kind: Kind) -> bool {
        let Some(depth) = self.stops.find(self.depth, rows.table.column(kind)) else {
            return false;
        };
        let takes =
            Probe { at: self.frames[depth], depth, pushed: Vec::new() }.advance(self, rows, kind);
        if takes {
            self.indexed = depth;
        }
        takes
    }
}

impl Frames for Stack {
    #[inline(always)]
    fn push(&mut self, address: Address) {
        match self.frames.get_mut(self.depth) {
            Some(stale) => *stale = address,
            None => self.frames.push(address),
        }
        self.depth += 1;
    }

    #[inline(always)]
    fn pop(&mut self, rows: &mut Rows, kind: Kind) -> Option<Address> {
        if self.depth == self.indexed && !self.indexed_frames_take(rows, kind) {
            return None;
        }
        self.depth -= 1;
        Some(self.frames[self.depth])
    }

    #[inline]
    fn loosest(&mut self, rows: &Rows) -> Level {
        self.loosest_above(rows, self.depth)
    }
}

impl Probe {
    #[inline]
    fn advance(&mut self, stack: &Stack, rows: &mut Rows, kind: Kind) -> bool {
        let next = step(rows, self.at, kind, &mut Overlay { stack, probe: self }, &mut ());
        next.map(|next| self.at = next).is_some()
    }
}

/// The frames of a probe, on top of those that it shares.
struct Overlay<'machine> {
    stack: &'machine Stack,
    probe: &'machine mut Probe,
}

impl Frames for Overlay<'_> {
    #[inline]
    fn push(&mut self, address: Address) {
        self.probe.pushed.push(address);
    }

    #[inline]
    fn pop(&mut self, rows: &mut Rows, kind: Kind) -> Option<Address> {
        self.probe.pushed.pop().or_else(|| {
            self.probe.depth = self.stack.stops.find(self.probe.depth, rows.table.column(kind))?;
            Some(self.stack.frames[self.probe.depth])
        })
    }

    #[inline]
    fn loosest(&mut self, rows: &Rows) -> Level {
        match self.probe.pushed.last() {
            Some(&address) => loosest(rows, address),
            None => self.stack.loosest_above(rows, self.probe.depth),
        }
    }
}
