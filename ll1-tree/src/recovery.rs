//! Parses to the end, whatever the input.
//!
//! A [pass] repairs each error near the token that shows it. Two causes lie further back: a string
//! that has run on to another's quote, and a closer that is missing or astray, which only the
//! [layout] shows. For each of those the input is parsed once more, and the better result is kept.

mod attempt;
mod layout;
mod mender;
mod page;
mod pass;
mod proposals;
mod ranking;
mod revision;
mod search;
mod trail;

use alloc::vec::Vec;

use ll1_machine::machine::{Fault, Machine};
use ll1_machine::table::{Address, Table};
use ll1_runtime::lex::source::TokenSource;

use crate::builder::Output;
use crate::builder::buffer::TokenBuffer;
use crate::builder::editor_cursor::EditorCursor;
use crate::builder::fast_path::FastLexer;
use crate::storage::Entry;
use pass::{Outcome, Pass};

pub(crate) use pass::MAX_ERRORS;

pub(crate) const TOO_MANY: &str = "too many errors: only the first 1000 are reported";

/// At how many lines a pass tries repairs that no error calls for.
const MAX_SUSPECTS: usize = 2 * MAX_ERRORS;

/// What is to be parsed, and how.
#[derive(Clone, Copy)]
pub struct Job<'input> {
    /// The grammar.
    pub table: &'input Table<'input>,
    /// The address of the code for the entry rule.
    pub entry: Address,
    /// The input, unless that is a list of tokens.
    pub text: Option<&'input [u8]>,
    /// What speeds up the valid stretches of the text, if anything does.
    pub fast_lexer: Option<&'input FastLexer>,
}

impl<'input> Job<'input> {
    /// The job of parsing a list of tokens by the code at `entry`.
    pub fn of_tokens(table: &'input Table<'input>, entry: Address) -> Self {
        Self { table, entry, text: None, fast_lexer: None }
    }
}

/// The entries for the tokens of `source`, and its faults: one more than [`MAX_ERRORS`] if there are too many.
pub(crate) fn parse(
    job: Job<'_>,
    source: &mut dyn TokenSource,
    output: Output,
) -> (Vec<Entry>, Vec<Fault>) {
    let mut pass = |findings: Option<(Option<usize>, &[usize])>| {
        let mut pass = Pass::new(job, source, output);
        if let Some((runaway, suspects)) = findings {
            pass.heed(runaway, suspects);
        }
        pass.finish()
    };
    let mut best = pass(None);
    let (mut runaway, mut errors) = (None, best.faults.len());
    // If the runaway has ended at another string's opening quote, that string's closing quote is still to come.
    if let (Some((start, end)), Some(text)) = (best.runaway, job.text)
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

/// The machine at an editor's cursor at `offset`, or at the first fork that only
/// later text could decide, and the tokens that it has not taken.
pub(crate) fn parse_to_cursor<'source>(
    job: Job<'source>,
    source: &'source mut dyn TokenSource,
    offset: usize,
) -> (Machine<'source>, TokenBuffer<'source>) {
    let mut pass = Pass::new(Job { fast_lexer: None, ..job }, source, Output::Tree);
    pass.builder.buffer.edits.editor_cursor = Some(EditorCursor::new(job.table, offset));
    pass.parse();
    (pass.machine, pass.builder.buffer)
}

/// `outcome` with `first`, the error of the typed parser, in place of all that do not come after it.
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
fn quotes(text: &[u8], start: usize) -> (usize, usize) {
    let prefix = text[start..]
        .iter()
        .take_while(|byte| !byte.is_ascii_punctuation() && !byte.is_ascii_whitespace());
    let marks = &text[start + prefix.count()..];
    (start, text.len() - marks.len() + marks.iter().take_while(|&byte| *byte == marks[0]).count())
}
