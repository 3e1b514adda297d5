//! What may come after a prefix.

use alloc::vec::Vec;

use super::Machine;
use crate::error::{Error, Locator};
use crate::lex::source::{Blame, Fault, Feed, Scanner};
use crate::table::inspect::Grammar;
use crate::table::{Address, Table};
use crate::token::END;

/// The names of the tokens that can follow the input of `feed`, parsed by the code at `entry`.
pub fn expected<'input, E>(
    grammar: &'static Grammar,
    entry: u32,
    mut feed: impl Blame<'input, E>,
) -> Result<Vec<&'static str>, Error<E>> {
    let fault = first_stop(&grammar.0, entry, &mut feed);
    if fault.piece.kind == END {
        return Ok(fault.expected);
    }
    let mut locator = Locator::new(feed.bytes());
    Err(fault.into_error(&mut feed, grammar.0.vocabulary, &mut locator))
}

/// The first token that is refused, or else the end.
#[inline]
fn first_stop(table: &'static Table, entry: Address, feed: &mut dyn Feed) -> Fault {
    let (mut machine, mut scanner) = (Machine::new(table, entry), Scanner::new(feed));
    loop {
        let kind = scanner.peek().kind;
        if kind == END || !machine.shift(kind, &mut ()) {
            return scanner.fault(machine.expected());
        }
        scanner.next += 1;
        scanner.kept = scanner.next;
    }
}
