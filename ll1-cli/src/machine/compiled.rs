//! The static table of a `grammar!`, as the macro would write it.

use std::collections::HashMap;

use ll1_core::{ProductionId, RuleId, Symbol, TokenId};
use ll1_machine::table::{Address, Instruction, Table};
use ll1_syntax::program::calls::Calls;
use ll1_syntax::{Checked, table};

/// A `grammar!` with no errors, ready for the machine.
pub struct Compiled<'a> {
    pub checked: &'a Checked,
    table: table::Table,
    /// The address of the code that parses the start symbol.
    pub entry: Address,
    productions: HashMap<Address, ProductionId>,
    /// What the machine matches for each production. Unlike in the BNF, an operand is a whole expression.
    symbols: Vec<Vec<Symbol>>,
}

impl<'a> Compiled<'a> {
    /// The parser of the `pub` rule `start`, unless the grammar has errors.
    pub fn new(checked: &'a Checked, start: RuleId) -> Option<Self> {
        let Checked { syntax, program, lexicon, .. } = checked;
        let calls = (!checked.has_errors()).then(|| Calls::new(program))?;
        let table = table::Table::new(syntax, program, lexicon.as_ref(), &calls);
        let entry = table.entries[program.rules[program.origins[start.index()].owner].declaration]?;
        let addresses = table.productions.iter().copied();
        let productions = addresses.clone().zip(program.grammar.productions()).collect();
        let symbol = |(_, instruction)| match instruction {
            Instruction::Token(kind) => Some(TokenId::from_index(kind.into()).into()),
            call => Some(RuleId::from_index(call.rule()?.into()).into()),
        };
        let symbols = table.lend(syntax, program, lexicon.as_ref(), |table| {
            addresses.map(|start| table.rest(start).filter_map(symbol).collect()).collect()
        });
        Some(Self { checked, table, entry, productions, symbols })
    }

    /// Calls `run` on the table that the machine reads.
    pub fn with_table<T>(&self, run: impl FnOnce(&Table<'_>) -> T) -> T {
        let Checked { syntax, program, lexicon, .. } = self.checked;
        self.table.lend(syntax, program, lexicon.as_ref(), run)
    }

    /// The production whose code is at `address`.
    pub fn production(&self, address: Address) -> ProductionId {
        self.productions[&address]
    }

    /// What the machine matches for a production.
    pub fn symbols(&self, production: ProductionId) -> &[Symbol] {
        &self.symbols[production.index()]
    }
}
