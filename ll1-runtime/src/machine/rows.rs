//! The predictive table, spread out for lookup in constant time.
//!
//! All rows together are quadratic in the grammar, so the static table holds only the sets, and a
//! parse fills the rows that it comes to.

use alloc::vec;
use alloc::vec::Vec;

use crate::table::{Address, Instruction, Level, RuleId, Table};

pub(crate) struct Rows {
    pub table: &'static Table,
    /// Where the row of each rule starts in `cells`, or [`UNFILLED`].
    starts: Vec<usize>,
    cells: Vec<Cell>,
}

/// Lies beyond the cells whatever column is added, so one bounds check finds it.
const UNFILLED: usize = usize::MAX / 2;

/// What a rule does on a token: the address of a production, or one of the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell(Address);

impl Cell {
    /// It matches nothing, and leaves no trace in a tree.
    pub const NOTHING: Self = Self(Address::MAX - 2);
    /// It matches nothing, by way of rules that may be the user's.
    pub const EMPTY: Self = Self(Address::MAX - 1);
    pub const REFUSED: Self = Self(Address::MAX);

    #[inline]
    pub fn production(self) -> Option<Address> {
        (self.0 < Self::NOTHING.0).then_some(self.0)
    }
}

impl Rows {
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self { table, starts: vec![UNFILLED; table.rule_count()], cells: Vec::new() }
    }

    #[inline(always)]
    pub fn cell(&mut self, rule: RuleId, column: usize) -> Cell {
        match self.cells.get(self.starts[usize::from(rule)] + column) {
            Some(&cell) => cell,
            None => self.fill(rule)[column],
        }
    }

    /// The production and the level of the operator in `column` of the loop `rule`.
    #[inline]
    pub fn operator(&mut self, rule: RuleId, column: usize) -> Option<(Address, Level)> {
        let start = self.cell(rule, column).production()?;
        match self.table.instruction(start) {
            Instruction::Wrap(level) => Some((start, level)),
            _ => None,
        }
    }

    /// The cell of an operand. If it can be empty it can start with an operator, but not a loose one.
    #[inline]
    pub fn operand(&mut self, rule: RuleId, loosest: Level, column: usize) -> Cell {
        let cell = self.cell(rule, column);
        if let Some(start) = cell.production()
            && let Instruction::Call(atoms) = self.table.instruction(start)
            && self.cell(atoms, column).production().is_none()
            && let Instruction::Operators(operators) = self.table.instruction(start + 1)
            && self.operator(operators, column).is_some_and(|(_, level)| level < loosest)
        {
            return Cell::EMPTY;
        }
        cell
    }

    /// Whether the `Bar` of `level` at `at` refuses the token in `column`.
    ///
    /// Only the loops of the same rule could take such a token, or the grammar would have a conflict.
    #[inline]
    pub fn is_barred(&mut self, at: Address, level: Level, column: usize) -> bool {
        let operators = self.table.instruction(at + 1).rule();
        operators.and_then(|rule| self.operator(rule, column)).is_some_and(|found| found.1 == level)
    }

    /// Whether `instruction` starts with the token in `column`, in a rule that takes operators from
    /// `loosest` up.
    #[inline]
    pub fn takes(&mut self, instruction: Instruction, loosest: Level, column: usize) -> bool {
        match instruction {
            Instruction::Token(kind) => self.table.column(kind) == column,
            Instruction::Operators(rule) => {
                self.operator(rule, column).is_some_and(|(_, level)| level >= loosest)
            }
            Instruction::Operand { rule, loosest } => {
                self.operand(rule, loosest, column).production().is_some()
            }
            _ => instruction.rule().and_then(|rule| self.cell(rule, column).production()).is_some(),
        }
    }

    #[cold]
    #[inline]
    fn fill(&mut self, id: RuleId) -> &[Cell] {
        let (table, start) = (self.table, self.cells.len());
        let rule = table.rule(id);
        let is_silent = || table.rest(table.production(rule.shortest()).start).next().is_none();
        let otherwise = match rule.is_nullable() {
            true if rule.variant().is_none() && is_silent() => Cell::NOTHING,
            true => Cell::EMPTY,
            false => Cell::REFUSED,
        };
        self.starts[usize::from(id)] = start;
        self.cells.resize(start + table.end_column() + 1, otherwise);
        let row = &mut self.cells[start..];
        for production in rule.productions().map(|index| table.production(index)) {
            for column in production.first.columns() {
                row[usize::from(column)] = Cell(production.start);
            }
        }
        row
    }
}
