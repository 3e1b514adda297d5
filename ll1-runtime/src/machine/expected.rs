//! What may come after a prefix.

use alloc::vec::Vec;

use super::Machine;
use super::buffer::{Fault, TokenBuffer};
use crate::error::{Error, Locator};
use crate::lex::source::{ErrorSource, TokenSource};
use crate::table::inspect::Grammar;
use crate::table::{Address, Table};
use crate::token::END;

/// The names of the tokens that can follow the input of `source`, parsed by the code at `entry`.
pub fn expected<'input, E>(
    grammar: &'static Grammar,
    entry: u32,
    mut source: impl ErrorSource<'input, E>,
) -> Result<Vec<&'static str>, Error<E>> {
    let fault = first_stop(&grammar.0, entry, &mut source);
    if fault.token.kind == END {
        return Ok(fault.expected);
    }
    let mut locator = Locator::new(source.bytes());
    Err(fault.into_error(&mut source, grammar.0.vocabulary, &mut locator))
}

/// The first token that is refused, or else the end.
#[inline]
fn first_stop(table: &'static Table, entry: Address, source: &mut dyn TokenSource) -> Fault {
    let (mut machine, mut buffer) = (Machine::new(table, entry), TokenBuffer::new(source));
    loop {
        let kind = buffer.peek().kind;
        if kind == END || !machine.shift(kind, &mut ()) {
            return buffer.fault(machine.expected());
        }
        buffer.next += 1;
        buffer.kept = buffer.next;
    }
}
