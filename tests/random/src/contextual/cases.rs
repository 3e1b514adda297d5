//! The compiled grammars, with their functions behind one type.

use std::collections::BTreeSet;
use std::ops::Range;

use ll1::Error;
use ll1_reference::bnf::Label;
use ll1_reference::grow::Family;
use ll1_reference::model::{END, Token};
use ll1_reference::parser::Reference;
use ll1_reference::scanner::Cursor;

use crate::machine::Snapshot;

/// The alternatives whose actions have run, with their spans.
pub type Log = Vec<(Label, Range<usize>)>;

/// One input in the form that each kind of lexer takes.
pub struct Input<'text> {
    pub text: &'text str,
    bytes: &'text [u8],
    tokens: Vec<(Result<Token, ()>, Range<usize>)>,
}

impl<'text> Input<'text> {
    pub fn new(reference: &Reference<'_>, text: &'text str) -> Self {
        let (mut cursor, mut tokens, bytes) = (Cursor::start(false), Vec::new(), text.as_bytes());
        while let Some(lexeme) = reference
            .bnf
            .grammar
            .is_extern
            .then(|| reference.scanner.next(bytes, &mut cursor, [[!0; 2]; 3]))
            && lexeme.token != END
        {
            tokens.push((Ok(lexeme.token), lexeme.span));
        }
        Self { text, bytes, tokens }
    }
}

pub struct Case {
    pub family: Family,
    pub seeds: &'static [u64],
    pub parse: fn(&Input<'_>, &mut Log) -> Result<(), Error>,
    pub prefix: fn(&Input<'_>, &mut Log) -> Result<usize, Error>,
    pub tree: fn(&Input<'_>) -> Snapshot,
    pub expected: fn(&Input<'_>) -> Result<Vec<&'static str>, Error>,
    /// At the end of the input: where a candidate would start, and the candidates as `expected` names them.
    pub complete: fn(&Input<'_>) -> (usize, BTreeSet<&'static str>),
    pub generate: Option<fn(u64, usize) -> Vec<u8>>,
}

macro_rules! case {
    ($module:ident, $family:ident, $seeds:expr, $generate:expr, |$input:ident| $view:expr) => {
        Case {
            family: Family::$family,
            seeds: &$seeds,
            parse: |$input, log| $module::r0($view, log),
            prefix: |$input, log| $module::prefix::r0($view, log).map(|((), end)| end),
            tree: |$input| Snapshot::of($module::tree::r0($view)),
            expected: |$input| $module::expected::r0($view),
            complete: |$input| {
                let completion = $module::complete::r0($view, $input.text.len());
                (
                    completion.span().start,
                    completion.candidates().map(|each| each.token().name()).collect(),
                )
            },
            generate: $generate,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/contextual.rs"));
