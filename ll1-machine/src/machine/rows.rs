//! The predictive table, expanded for lookup in constant time.
//!
//! The full table is quadratic in the size of the grammar. So the static table holds only the sets,
//! and a parse fills rows as it needs them. A large row is filled only once looking cells up in the
//! sets has taken as long, so a short input costs the same in a grammar of any size.

use alloc::vec::Vec;

use crate::table::{Address, Instruction, Level, RuleId, Table};

pub(crate) struct Rows<'table> {
    pub table: &'table Table<'table>,
    /// Where the row of each rule starts in `cells`, or [`UNFILLED`]. It is empty until one is filled.
    starts: Vec<usize>,
    cells: Vec<Cell>,
    /// How many more cells may be written.
    credit: usize,
}

/// Lies beyond the cells whatever column is added, so one bounds check finds it.
const UNFILLED: usize = usize::MAX / 2;
/// How many cells may be written before any is looked up.
const FIRST_CREDIT: usize = 1024;
/// About how many cells can be written in the time that searching one set takes.
const CELLS_PER_SEARCH: usize = 16;

/// What a rule does on a token: the address of a production, a fork, or one of the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell(Address);

impl Cell {
    /// It matches nothing, and leaves no trace in a tree.
    pub const NOTHING: Self = Self(Address::MAX - 2);
    /// It matches nothing, but may leave empty nodes of the user's rules in a tree.
    pub const EMPTY: Self = Self(Address::MAX - 1);
    pub const REFUSED: Self = Self(Address::MAX);

    /// The index of a [`Fork`](crate::table::Fork) is added to this.
    const FORK: Address = 1 << 31;

    pub fn of(production: Address) -> Self {
        Self(production)
    }

    #[inline]
    pub fn production(self) -> Option<Address> {
        (self.0 < Self::FORK).then_some(self.0)
    }

    #[inline]
    pub fn fork(self) -> Option<usize> {
        (Self::FORK..Self::NOTHING.0).contains(&self.0).then(|| (self.0 - Self::FORK) as usize)
    }

    /// Whether the rule takes the token, or may.
    #[inline]
    fn may_take(self) -> bool {
        self.0 < Self::NOTHING.0
    }
}

impl<'table> Rows<'table> {
    pub fn new(table: &'table Table<'table>) -> Self {
        Self { table, starts: Vec::new(), cells: Vec::new(), credit: FIRST_CREDIT }
    }

    #[inline(always)]
    pub fn cell(&mut self, rule: RuleId, column: usize) -> Cell {
        let start = self.starts.get(usize::from(rule));
        match start.and_then(|start| self.cells.get(start + column)) {
            Some(&cell) => cell,
            None => self.unfilled_cell(rule, column),
        }
    }

    /// The level of the operator in `cell`, if it holds one.
    #[inline]
    pub fn level(&self, cell: Cell) -> Option<Level> {
        match self.table.instruction(cell.production()?) {
            Instruction::Wrap(level) => Some(level),
            _ => None,
        }
    }

    /// The cell of an operand. A nullable operand can start with an operator, but not with one
    /// looser than `loosest`.
    #[inline]
    pub fn operand(&mut self, rule: RuleId, loosest: Level, column: usize) -> Cell {
        let cell = self.cell(rule, column);
        if let Some(start) = cell.production()
            && let Instruction::Call(atoms) = self.table.instruction(start)
            && let Instruction::Operators(_) = self.table.instruction(start + 1)
            && !self.cell(atoms, column).may_take()
            && !self.takes(self.table.instruction(start + 1), loosest, column)
        {
            return Cell::EMPTY;
        }
        cell
    }

    /// The cell of the loop of operators that follows the `Bar` at `at`.
    ///
    /// Only this rule's own operator loop could take a barred token. Otherwise the grammar would
    /// have a conflict.
    pub fn operators_after(&mut self, at: Address, column: usize) -> Cell {
        self.table.instruction(at + 1).rule().map_or(Cell::NOTHING, |rule| self.cell(rule, column))
    }

    /// Whether `instruction` can start with the token in `column`, in a rule that takes operators
    /// from `loosest` up. A fork counts as yes.
    #[inline]
    pub fn takes(&mut self, instruction: Instruction, loosest: Level, column: usize) -> bool {
        match instruction {
            Instruction::Token(kind) => self.table.column(kind) == column,
            Instruction::Operators(rule) => {
                let cell = self.cell(rule, column);
                cell.fork().is_some() || self.level(cell).is_some_and(|level| level >= loosest)
            }
            Instruction::Operand { rule, loosest } => {
                self.operand(rule, loosest, column).may_take()
            }
            _ => instruction.rule().is_some_and(|rule| self.cell(rule, column).may_take()),
        }
    }

    #[cold]
    fn unfilled_cell(&mut self, id: RuleId, column: usize) -> Cell {
        let (table, rule) = (self.table, self.table.rule(id));
        let is_silent = || table.rest(table.production(rule.shortest()).start).next().is_none();
        let otherwise = match rule.is_nullable() {
            true if rule.variant().is_none() && is_silent() => Cell::NOTHING,
            true => Cell::EMPTY,
            false => Cell::REFUSED,
        };
        let price = table.end_column() + table.rule_count() - self.starts.len();
        if let Some(rest) = self.credit.checked_sub(price) {
            self.credit = rest;
            return self.fill(id, otherwise)[column];
        }
        self.credit += CELLS_PER_SEARCH * (1 + rule.productions().len());
        let mut forks = table.forks.iter().flat_map(|forks| forks.of_rule(id));
        if let Some((index, _)) = forks.find(|(_, fork)| usize::from(fork.token) == column) {
            return Cell(Cell::FORK + index as Address);
        }
        let mut productions = rule.productions().map(|index| table.production(index));
        productions
            .rfind(|each| each.first.contains(column))
            .map_or(otherwise, |each| Cell(each.start))
    }

    /// Fills the row of `id`. A token that starts none of its productions gets `otherwise`.
    fn fill(&mut self, id: RuleId, otherwise: Cell) -> &[Cell] {
        let (table, rule, start) = (self.table, self.table.rule(id), self.cells.len());
        self.starts.resize(table.rule_count(), UNFILLED);
        self.starts[usize::from(id)] = start;
        self.cells.resize(start + table.end_column() + 1, otherwise);
        let row = &mut self.cells[start..];
        for production in rule.productions().map(|index| table.production(index)) {
            for column in production.first.columns() {
                row[column] = Cell(production.start);
            }
        }
        for (index, fork) in table.forks.iter().flat_map(|forks| forks.of_rule(id)) {
            row[usize::from(fork.token)] = Cell(Cell::FORK + index as Address);
        }
        row
    }
}
