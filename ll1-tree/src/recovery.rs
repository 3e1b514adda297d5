//! Parses to the end, whatever the input.
//!
//! A [pass] repairs each error near the token that shows it. Two causes lie further back: a string
//! that has run on to another's quote, and a closer that is missing or astray, which only the
//! [layout] shows. For each of those the input is parsed once more, and the better result is kept.

mod candidate;
mod layout;
mod mender;
mod page;
mod pass;
mod proposals;
mod ranking;
mod search;

use alloc::vec::Vec;

use super::builder::Output;
use super::fast_path::{Tokens, TreeSource};
use super::storage::Entry;
use crate::machine::Machine;
use crate::machine::buffer::Fault;
use crate::table::{Address, Table};
pub(super) use pass::MAX_ERRORS;
use pass::{Outcome, Pass};

pub(super) const TOO_MANY: &str = "too many errors: only the first 1000 are reported";

/// At how many lines a pass tries repairs that no error calls for.
const MAX_SUSPECTS: usize = 2 * MAX_ERRORS;

/// The tree, and its faults: one more than [`MAX_ERRORS`] if there are too many. `text` is the input,
/// unless that is a list of tokens.
#[inline]
pub(super) fn parse<const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &mut dyn TreeSource,
    text: Option<&[u8]>,
    output: Output,
) -> (Vec<Entry>, Vec<Fault>) {
    let mut pass = |findings: Option<(Option<usize>, &[usize])>| {
        let mut pass = Pass::<PLAIN>::new(table, entry, source, text, output);
        if let Some((runaway, suspects)) = findings {
            pass.heed(runaway, suspects);
        }
        pass.finish()
    };
    let mut best = pass(None);
    let (mut runaway, mut errors) = (None, best.faults.len());
    // If it has ended at another string's opening quote, that string's closing quote is still to come.
    if let (Some((start, end)), Some(text)) = (best.runaway, text)
        && text[end..].contains(&text[end - 1])
    {
        let other = pass(Some((Some(start), &[])));
        if other.last_refusal < best.last_refusal || other.faults.len() < errors {
            (runaway, errors) = (Some(start), other.faults.len());
            best = with_first_fault(other, best.faults.swap_remove(0), quotes(text, start));
        }
    }
    if !best.suspects.is_empty() {
        best.suspects.sort_unstable();
        best.suspects.truncate(MAX_SUSPECTS);
        // The errors stay where they showed. Only the tree changes.
        let other = pass(Some((runaway, &best.suspects)));
        if other.faults.len() <= errors {
            best.entries = other.entries;
        }
    }
    (best.entries, best.faults)
}

/// The machine at the [`CURSOR`](crate::token::CURSOR) of `source`, or at the first fork that only
/// later text could decide, and the tokens that it has not taken.
#[inline]
pub(super) fn parse_to_cursor<'source, const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &'source mut dyn TreeSource,
    text: Option<&'source [u8]>,
) -> (Machine, Tokens<'source>) {
    let mut pass = Pass::<PLAIN>::new(table, entry, source, text, Output::Tree);
    pass.parse();
    (pass.machine, pass.builder.buffer)
}

/// `outcome` with `first`, the error of the typed parser, in place of all that do not come after it.
#[inline]
fn with_first_fault(mut outcome: Outcome, mut first: Fault, opener: (usize, usize)) -> Outcome {
    outcome.faults.retain(|fault| fault.token.order > first.token.order);
    outcome.faults.truncate(MAX_ERRORS);
    if opener.1 <= first.token.start {
        first.opener = Some(opener);
    }
    outcome.faults.insert(0, first);
    outcome
}

/// The span of the opening text of the token at `start`: any prefix, and a run of one mark.
#[inline]
fn quotes(text: &[u8], start: usize) -> (usize, usize) {
    let prefix = text[start..]
        .iter()
        .take_while(|byte| !byte.is_ascii_punctuation() && !byte.is_ascii_whitespace());
    let marks = &text[start + prefix.count()..];
    (start, text.len() - marks.len() + marks.iter().take_while(|&byte| *byte == marks[0]).count())
}
