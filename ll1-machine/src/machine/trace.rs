//! Each move of one parse, for the `ll1` command to show.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::buffer::{Fault, TokenBuffer};
use super::lookahead::Lookahead;
use super::{Machine, Sink};
use crate::error::{Error, Locator};
use crate::lex::source::{RawToken, TokenSource};
use crate::table::{Address, Instruction, RuleId, Table};
use crate::token::END;

/// What the machine does with the leftmost symbol that it has yet to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceStep {
    /// Replaces a rule by the production at this address.
    Predict(Address),
    /// Lets this rule match nothing, without going through its productions.
    Empty(RuleId),
    /// Matches the next token, which may be the end.
    Match,
}

/// One parse, up to its first error.
#[derive(Debug)]
pub struct Trace {
    /// The moves. A token that is refused has none.
    pub steps: Vec<TraceStep>,
    /// The tokens that were matched, and then the one that was refused.
    pub tokens: Vec<RawToken>,
    /// The parser's error.
    pub error: Option<Error<Infallible>>,
}

impl Trace {
    /// Parses the tokens of `source`, whose spans are in `text`, by the code at `entry`.
    ///
    /// It stops with no error at the first token that takes it past `max_steps`.
    #[inline]
    pub fn new(
        table: &'static Table,
        entry: Address,
        source: &mut dyn TokenSource,
        text: &[u8],
        max_steps: usize,
    ) -> Self {
        let (mut machine, mut lookahead) = (Machine::new(table, entry), Lookahead::default());
        let (mut buffer, mut tokens) = (TokenBuffer::new(table, source), Vec::new());
        let mut log = Log { table, steps: Vec::new() };
        let fault = loop {
            let (read, before) = (buffer.peek::<false>(&mut machine), log.steps.len());
            tokens.push(read.token);
            let is_taken = lookahead.shift(&mut machine, read, &mut buffer, &mut log);
            if let Some(limit) = lookahead.exceeded {
                log.steps.truncate(before);
                break Some(Fault::limit(read.token, limit));
            } else if !is_taken {
                log.steps.truncate(before);
                let (token, expected) = lookahead.furthest_failure(&mut machine, read.token);
                break Some(Fault::syntax(token, &expected));
            }
            log.steps.push(TraceStep::Match);
            if read.token.kind == END || log.steps.len() > max_steps {
                break None;
            }
            buffer.take();
        };
        let mut locator = Locator::new(Some(text));
        let error = fault.map(|fault| fault.into_error(None, table.vocabulary, &mut locator));
        Self { steps: log.steps, tokens, error }
    }

    /// The code of the production at `start`.
    #[inline]
    pub fn right_side(table: &Table, start: Address) -> impl Iterator<Item = Instruction> {
        table.rest(start).map(|(_, instruction)| instruction)
    }
}

struct Log {
    table: &'static Table,
    steps: Vec<TraceStep>,
}

impl Sink for Log {
    #[inline]
    fn predict(&mut self, _: Address, production: Address) {
        self.steps.push(TraceStep::Predict(production));
    }

    #[inline]
    fn omit(&mut self, at: Address) {
        self.pass(at);
    }

    #[inline]
    fn pass(&mut self, at: Address) {
        self.steps.extend(self.table.instruction(at).rule().map(TraceStep::Empty));
    }
}
