//! The stack machine that reads the static table. Trees, recovery, completion and generation run on it.
//!
//! Its state between two tokens is an address and a stack of return addresses. It takes an empty
//! alternative on any token outside FIRST, as the typed parser does, so both stop at the same token.
//!
//! Outside [`Lookahead`], a frame is pushed only for a rule that is sure to take the token. So a
//! rejected token has only popped frames, and restoring the depth undoes it.

mod budget;
mod choices;
mod contexts;
mod continuations;
mod detour;
mod edited;
mod expected;
mod fault;
mod lookahead;
mod marks;
mod memo;
mod moves;
mod next_tokens;
mod omission;
mod probe;
mod readings;
mod recogniser;
mod rows;
mod shortcuts;
mod stack;
mod trace;
mod trials;

use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{Kind, SKIPPED};

pub use choices::Choices;
pub use contexts::Sites;
pub use continuations::Continuations;
pub use edited::{Edit, Fate};
pub use fault::Fault;
pub use lookahead::Lookahead;
pub use moves::{MAX_MOVE_DEPTH, Move, Moves};
pub use probe::{Path, Probe};
pub use readings::Readings;
pub(crate) use recogniser::Recogniser;
pub use recogniser::{expected, expected_in_text, expected_in_tokens};
pub(crate) use rows::Rows;
pub use stack::{Machine, Registers};
pub use trace::{Trace, TraceStep};
pub use trials::ShortTrial;

use crate::steps;
use crate::table::{Address, Instruction, Level, RuleId, Table};
use choices::Chooser;
use rows::Cell;

/// A token as input to the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal {
    /// What it is.
    pub kind: Kind,
    /// Whether text was skipped before it. It is set only in a grammar with `#[no_skip]` rules,
    /// which reject such a token.
    pub is_spaced: bool,
    /// Whether that text has a line end. It is set only in a grammar with `<newline>`.
    pub starts_line: bool,
}

impl Terminal {
    /// Its column in `table`.
    #[inline]
    pub fn column(self, table: &Table) -> usize {
        table.column_of(self.kind, self.starts_line)
    }

    /// A `kind` on the line of the last token, and after a line end if `table` tells the two apart.
    pub(crate) fn on_any_line(table: &Table, kind: Kind) -> impl Iterator<Item = Self> + use<> {
        let after_line_end = Self { kind, is_spaced: table.has_no_skip(), starts_line: true };
        [kind.into(), after_line_end].into_iter().take(table.line_count())
    }
}

impl From<Kind> for Terminal {
    fn from(kind: Kind) -> Self {
        Self { kind, is_spaced: false, starts_line: false }
    }
}

impl From<RawToken> for Terminal {
    fn from(token: RawToken) -> Self {
        Self { kind: token.kind, is_spaced: token.is_spaced, starts_line: token.starts_line }
    }
}

/// A stack of return addresses.
pub(crate) trait Frames {
    fn push(&mut self, address: Address);
    /// Pops a return address, or returns `None` if `token` is already known to be rejected.
    fn pop(&mut self, rows: &mut Rows, token: Terminal) -> Option<Address>;
    /// The loosest operator that the running rule may take.
    fn loosest(&mut self, rows: &Rows) -> Level;
}

/// Receives the parse events of the machine.
pub trait Sink {
    /// One of the user's rules starts with the token.
    fn open(&mut self, _rule: RuleId) {}
    /// One of the user's rules starts, and will match nothing.
    fn open_empty(&mut self, _rule: RuleId) {}
    /// The instruction at `at` expands to the production at `production`.
    fn predict(&mut self, _at: Address, _production: Address) {}
    /// The instruction at `at`, a call of a helper rule, takes the production with no symbols.
    fn pass(&mut self, _at: Address) {}
    /// The open node ends.
    fn close(&mut self) {}
    /// The open node ends, and becomes the left operand of an operator.
    fn wrap(&mut self) {}
    /// The instruction at `at` matches no token: it derives the empty string before the token in the column `next`,
    /// or else is missing from the input.
    fn omit(&mut self, _at: Address, _next: Option<usize>) {}
}

impl Sink for () {}

/// Runs from `at` until `token` is matched, and returns the address after it.
#[inline(always)]
pub(crate) fn step<C: Chooser>(
    rows: &mut Rows,
    mut at: Address,
    mut token: Terminal,
    frames: &mut impl Frames,
    chooser: &mut C,
    sink: &mut impl Sink,
) -> Option<Address> {
    // A copy stays in registers, whatever the step writes.
    let table = *rows.table;
    // `#[no_skip]` hides a spaced token only after the rule's first token, so `kind` changes only
    // at a pop.
    let seen_at = |at, token: Terminal| match token.is_spaced && table.is_no_skip(at) {
        true => (SKIPPED, rows::hidden_column(&table, token)),
        false => (token.kind, token.column(&table)),
    };
    let (mut kind, mut column) = seen_at(at, token);
    // How many of the frames this step has pushed. Only lookahead pops any of those again.
    let mut pushed = 0;
    loop {
        steps::count(1);
        let instruction = table.instruction(at);
        let mut cell = match instruction {
            Instruction::Token(wanted) => {
                return (wanted == kind || wanted == table.token_of(kind)).then_some(at + 1);
            }
            Instruction::Accept(_) => return Some(at + 1),
            Instruction::Leave | Instruction::Return => {
                if instruction == Instruction::Leave {
                    sink.close();
                }
                at = frames.pop(rows, token)?;
                if C::CHOOSES && pushed > 0 {
                    pushed -= 1;
                } else if token.is_spaced {
                    (kind, column) = seen_at(at, token);
                }
                continue;
            }
            Instruction::Jump(rule)
            | Instruction::Call(rule)
            | Instruction::Node { rule, .. }
            | Instruction::Operators(rule) => rows.cell(rule, column),
            Instruction::Operand { rule, loosest } => rows.operand(rule, loosest, column),
            Instruction::Wrap(_) => {
                sink.wrap();
                Cell::NOTHING
            }
            Instruction::Mark(_) => Cell::EMPTY,
            Instruction::Bar(_) => rows.operators_after(at, column),
        };
        let mut taken_as = kind;
        if let Some(fork) = cell.fork() {
            let arm = chooser.choose(rows.table, fork)?;
            (cell, taken_as) = (Cell::of(arm.start), arm.kind);
        }
        match instruction {
            Instruction::Bar(barred) if rows.level(cell) == Some(barred) => return None,
            Instruction::Operators(_)
                if rows.level(cell).is_some_and(|level| level >= frames.loosest(rows)) => {}
            Instruction::Bar(_) | Instruction::Operators(_) => cell = Cell::NOTHING,
            _ => {}
        }
        if C::CHOOSES && taken_as != kind && !matches!(instruction, Instruction::Bar(_)) {
            (token.kind, kind) = (taken_as, taken_as);
            column = token.column(&table);
            chooser.take_as(kind);
        }
        let Some(start) = cell.production() else {
            if cell == Cell::REFUSED {
                return None;
            } else if cell == Cell::EMPTY {
                sink.omit(at, Some(token.column(&table)));
            } else if instruction.rule().is_some() {
                sink.pass(at);
            }
            at += 1;
            continue;
        };
        sink.predict(at, start);
        if !matches!(instruction, Instruction::Jump(_) | Instruction::Operators(_)) {
            frames.push(at + 1);
            pushed += 1;
        }
        if let Instruction::Node { rule, .. } | Instruction::Operand { rule, .. } = instruction {
            sink.open(rule);
        }
        at = start;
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
