//! A cache of the machine's steps. A *move* is the whole effect of one token at one address.

use alloc::vec;
use alloc::vec::Vec;

use ll1_runtime::token::Kind;

use super::{Frames, Rows, Sink, Terminal, step};
use crate::table::{Address, Instruction, Level, RuleId, Table};

/// How many frames a move may push, and how many nodes it may open.
pub const MAX_MOVE_DEPTH: usize = 8;
/// The size limit of the cache. Only a huge grammar reaches it, and then the rest runs uncached.
const MAX_CELLS: usize = 1 << 20;
/// About how many addresses the cache can be cleared for in the time that a token takes without it.
const ADDRESSES_PER_TOKEN: usize = 16;

/// The cache. It is empty until a move is learnt.
#[derive(Default)]
pub struct Moves {
    /// Where the row of each address starts in `cells`. Row 0 is shared by those that have none.
    pub rows: Vec<u32>,
    /// For each token, an index in `moves`, or 0 if the move is not yet cached.
    pub cells: Vec<u32>,
    /// The moves. The first two neither take a token nor return.
    pub moves: Vec<Move>,
}

/// Marks a step that is not cached and is left to [`step`]: an operator, an empty node or an error.
const IRREGULAR: u32 = 1;

/// The effect of one token at one address.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Move {
    /// The token is taken.
    pub takes: bool,
    /// The production ends, and the token goes to the frame below.
    pub returns: bool,
    /// How many of `pushed` count.
    pub pushes: u8,
    /// How many of `opened` count.
    pub opens: u8,
    /// How many nodes end: with the token if it is taken, or else before it.
    pub closes: u8,
    /// The id of the leaf: its kind, or its address if the table has shapes.
    pub leaf: u16,
    /// The address after the token, and after the rules that end with it.
    pub next: Address,
    /// The row of `next`.
    pub next_row: u32,
    /// The return addresses that it pushes.
    pub pushed: [Address; MAX_MOVE_DEPTH],
    /// The ids of the nodes that it opens, innermost first.
    pub opened: [RuleId; MAX_MOVE_DEPTH],
}

impl Moves {
    /// How many tokens an input must have had for the cache to be worth its making.
    pub fn worthwhile_after(table: &Table) -> usize {
        table.address_count() / ADDRESSES_PER_TOKEN
    }

    /// The move at `at` for `kind`, which is computed and cached if it is new and the cache has
    /// room.
    pub(super) fn learn(&mut self, rows: &mut Rows, at: Address, kind: Kind) -> &Move {
        if self.moves.is_empty() {
            let (addresses, tokens) = (rows.table.address_count(), rows.table.end_column());
            *self = Self {
                rows: vec![0; addresses],
                cells: vec![0; tokens],
                moves: vec![Move::default(); 2],
            };
        }
        let row = self.row(rows.table, at) as usize;
        if row == 0 || usize::from(kind) >= rows.table.end_column() {
            return &self.moves[0];
        }
        let cell = row + usize::from(kind);
        if self.cells[cell] == 0 {
            self.cells[cell] = self.record(rows, at, kind).unwrap_or(IRREGULAR);
        }
        &self.moves[self.cells[cell] as usize]
    }

    fn row(&mut self, table: &Table, at: Address) -> u32 {
        let row = &mut self.rows[at as usize];
        if *row == 0 && self.cells.len() < MAX_CELLS {
            *row = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + table.end_column(), 0);
        }
        *row
    }

    #[cold]
    fn record(&mut self, rows: &mut Rows, at: Address, kind: Kind) -> Option<u32> {
        let (mut frames, mut nodes) = (FrameLog::default(), NodeLog::default());
        nodes.by_address = rows.table.shapes.is_some();
        let outcome = step(rows, at, kind.into(), &mut frames, &mut (), &mut nodes);
        if nodes.is_irregular || frames.is_consulted {
            return None;
        }
        let mut new = Move { closes: nodes.closes, ..Move::default() };
        match outcome {
            None if frames.is_popped && frames.pushed.is_empty() => new.returns = true,
            None => return None,
            Some(mut next) => {
                new.leaf = if nodes.by_address { (next - 1) as u16 } else { kind };
                nodes.opened.reverse();
                new.opened.get_mut(..nodes.opened.len())?.copy_from_slice(&nodes.opened);
                while let end @ (Instruction::Leave | Instruction::Return) =
                    rows.table.instruction(next)
                    && let Some(address) = frames.pushed.pop()
                {
                    new.closes += u8::from(end == Instruction::Leave);
                    next = address;
                }
                new.pushed.get_mut(..frames.pushed.len())?.copy_from_slice(&frames.pushed);
                (new.pushes, new.opens) = (frames.pushed.len() as u8, nodes.opened.len() as u8);
                (new.takes, new.next, new.next_row) = (true, next, self.row(rows.table, next));
            }
        }
        self.moves.push(new);
        Some(self.moves.len() as u32 - 1)
    }
}

/// Stops a step at its first pop.
#[derive(Default)]
struct FrameLog {
    pushed: Vec<Address>,
    is_popped: bool,
    /// Whether the step depends on the frame below, and so cannot be cached.
    is_consulted: bool,
}

impl Frames for FrameLog {
    fn push(&mut self, address: Address) {
        self.pushed.push(address);
    }

    fn pop(&mut self, _: &mut Rows, _: Terminal) -> Option<Address> {
        self.is_popped = true;
        None
    }

    fn loosest(&mut self, _: &Rows) -> Level {
        self.is_consulted = true;
        0
    }
}

#[derive(Default)]
struct NodeLog {
    opened: Vec<RuleId>,
    closes: u8,
    is_irregular: bool,
    by_address: bool,
    /// The address of the last call.
    at: Address,
}

impl Sink for NodeLog {
    fn open(&mut self, rule: RuleId) {
        self.opened.push(if self.by_address { self.at as u16 } else { rule });
    }

    fn predict(&mut self, at: Address, _: Address) {
        self.at = at;
    }

    fn close(&mut self) {
        self.closes += 1;
    }

    fn omit(&mut self, _: Address, _: Option<usize>) {
        self.is_irregular = true;
    }
}
