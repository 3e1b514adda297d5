//! The stack machine that reads the static table. Trees, recovery, completion and generation run on it.
//!
//! Its state between two tokens is an address and a stack of return addresses. It takes an empty
//! alternative on any token outside FIRST, as the typed parser does, so both stop at the same token.
//!
//! A frame is pushed only for a rule that is sure to take the token. So a token that is refused has
//! only popped frames, and is undone by putting back the depth.

pub(crate) mod buffer;
pub(crate) mod expected;
pub(crate) mod generate;
mod marks;
mod moves;
mod rows;
mod stack;

use crate::table::{Address, Instruction, Level, RuleId};
use crate::token::Kind;
pub(crate) use moves::{MAX_MOVE_DEPTH, Move, Moves};
use rows::Cell;
pub(crate) use rows::Rows;
pub(crate) use stack::{Machine, Probe, Registers};

/// A stack of return addresses.
pub(crate) trait Frames {
    fn push(&mut self, address: Address);
    /// Where to go on with `kind`, unless it is known to be refused.
    fn pop(&mut self, rows: &mut Rows, kind: Kind) -> Option<Address>;
    /// The loosest operator that the running rule may take.
    fn loosest(&mut self, rows: &Rows) -> Level;
}

/// Is told the shape of what the machine matches.
pub(crate) trait Sink {
    /// One of the user's rules starts with the token.
    fn open(&mut self, _rule: RuleId) {}
    /// The open node ends.
    fn close(&mut self) {}
    /// The open node ends, and becomes the left operand of an operator.
    fn wrap(&mut self) {}
    /// The instruction at this address matches no token: it is empty, or missing.
    fn omit(&mut self, _at: Address) {}
}

impl Sink for () {}

/// Runs from `at` until a token of `kind` is matched, and returns the address after it.
#[inline(always)]
pub(crate) fn step(
    rows: &mut Rows,
    mut at: Address,
    kind: Kind,
    frames: &mut impl Frames,
    sink: &mut impl Sink,
) -> Option<Address> {
    let table = rows.table;
    let column = table.column(kind);
    loop {
        let cell = match table.instruction(at) {
            Instruction::Token(wanted) => return (wanted == kind).then_some(at + 1),
            Instruction::Leave => {
                sink.close();
                at = frames.pop(rows, kind)?;
                continue;
            }
            Instruction::Return => {
                at = frames.pop(rows, kind)?;
                continue;
            }
            Instruction::Jump(rule) => rows.cell(rule, column),
            Instruction::Call(rule) => {
                let cell = rows.cell(rule, column);
                if let Some(start) = cell.production() {
                    frames.push(at + 1);
                    at = start;
                    continue;
                }
                cell
            }
            Instruction::Node { rule, .. } => {
                let cell = rows.cell(rule, column);
                if let Some(start) = cell.production() {
                    frames.push(at + 1);
                    sink.open(rule);
                    at = start;
                    continue;
                }
                cell
            }
            Instruction::Operand { rule, loosest } => {
                let cell = rows.operand(rule, loosest, column);
                if cell.production().is_some() {
                    frames.push(at + 1);
                    sink.open(rule);
                }
                cell
            }
            Instruction::Operators(rule) => match rows.operator(rule, column) {
                Some((start, level)) if level >= frames.loosest(rows) => {
                    at = start;
                    continue;
                }
                _ => Cell::NOTHING,
            },
            Instruction::Wrap(_) => {
                sink.wrap();
                Cell::NOTHING
            }
            Instruction::Bar(level) if rows.is_barred(at, level, column) => return None,
            Instruction::Bar(_) => Cell::NOTHING,
        };
        at = match cell.production() {
            Some(start) => start,
            None if cell == Cell::NOTHING => at + 1,
            None if cell == Cell::EMPTY => {
                sink.omit(at);
                at + 1
            }
            None => return None,
        };
    }
}

/// The loosest operator that a rule may take, if it returns to `address`.
#[inline]
pub(crate) fn loosest(rows: &Rows, address: Address) -> Level {
    match rows.table.instruction(address - 1) {
        Instruction::Operand { loosest, .. } => loosest,
        _ => 0,
    }
}
