//! The predictive table, expanded for lookup in constant time.
//!
//! The full table is quadratic in the size of the grammar. So the static table holds only the sets,
//! and a parse fills rows as it needs them. A large row is filled only once looking cells up in the
//! sets has taken as long, so a short input costs the same in a grammar of any size.

use alloc::vec::Vec;

use super::Terminal;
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

/// The column in which a rule sees a `token` that `#[no_skip]` hides. It starts no production, but assertions still see
/// what it is. So with those, the rows have each column once more.
#[inline]
pub(super) fn hidden_column(table: &Table, token: Terminal) -> usize {
    match table.conditions {
        Some(_) => table.column_count() + token.column(table),
        None => table.end_column(),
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
            Instruction::Token(kind) => {
                column < self.table.column_count()
                    && self.table.token_of(self.table.kind_at(column)) == kind
            }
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
        let price = self.width() + table.rule_count() - self.starts.len();
        if let Some(rest) = self.credit.checked_sub(price) {
            self.credit = rest;
            return self.fill(id)[column];
        }
        self.credit += CELLS_PER_SEARCH * (1 + rule.productions().len());
        let mut forks = table.forks.iter().flat_map(|forks| forks.of_rule(id));
        if let Some((index, _)) = forks.find(|(_, fork)| usize::from(fork.column) == column) {
            return Cell(Cell::FORK + index as Address);
        }
        let mut productions = rule.productions().map(|index| table.production(index));
        match productions.rfind(|each| each.first.contains(column)) {
            Some(production) => Cell(production.start),
            None => self.empty_cell(id, table.empty_production(id, column % table.column_count())),
        }
    }

    /// How many cells a row has.
    fn width(&self) -> usize {
        let table = self.table;
        table.column_count() << usize::from(table.conditions.is_some() && table.has_no_skip())
    }

    /// The cell in which `id` matches nothing by `production`, or else refuses the token.
    fn empty_cell(&self, id: RuleId, production: Option<u16>) -> Cell {
        let (table, rule) = (self.table, self.table.rule(id));
        let is_silent = |index| table.rest(table.production(index).start).next().is_none();
        match production {
            Some(index)
                if rule.variant().is_none() && index == rule.shortest() && is_silent(index) =>
            {
                Cell::NOTHING
            }
            Some(_) => Cell::EMPTY,
            None => Cell::REFUSED,
        }
    }

    fn fill(&mut self, id: RuleId) -> &[Cell] {
        let (table, rule, start) = (self.table, self.table.rule(id), self.cells.len());
        self.starts.resize(table.rule_count(), UNFILLED);
        self.starts[usize::from(id)] = start;
        let default = table.empty_production(id, table.layout().unread());
        self.cells.resize(start + self.width(), self.empty_cell(id, default));
        for index in
            rule.productions().filter(|&index| rule.is_nullable() && Some(index) != default)
        {
            let cell = self.empty_cell(id, Some(index));
            for column in table.narrowing(index).into_iter().flat_map(|each| each.passes.columns())
            {
                let both = self.cells[start + column..].iter_mut().step_by(table.column_count());
                both.for_each(|each| *each = cell);
            }
        }
        let row = &mut self.cells[start..];
        for production in rule.productions().map(|index| table.production(index)) {
            for column in production.first.columns() {
                row[column] = Cell(production.start);
            }
        }
        for (index, fork) in table.forks.iter().flat_map(|forks| forks.of_rule(id)) {
            row[usize::from(fork.column)] = Cell(Cell::FORK + index as Address);
        }
        row
    }
}
