//! Each move of one parse, for the `ll1` command to show.

use alloc::vec::Vec;

use ll1_runtime::lex::source::{RawToken, TokenSource};
use ll1_runtime::token::END;

use super::{Fault, Recogniser, Sink};
use crate::table::{Address, RuleId, Table};

/// What the machine does with the leftmost symbol that it has yet to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceStep {
    /// Replaces a rule by the production at this address.
    Predict(Address),
    /// Lets this rule match nothing, without going through its productions. The column is that of the next token as
    /// the rule reads it. There is none if the rule takes its production with no symbols.
    Empty(RuleId, Option<usize>),
    /// Matches the next token, which may be the end.
    Match,
}

/// One parse, up to its first error.
pub struct Trace {
    /// The moves. A token that is refused has none.
    pub steps: Vec<TraceStep>,
    /// The tokens that were matched, and then the one that was refused.
    pub tokens: Vec<RawToken>,
    /// Why that token was refused.
    pub fault: Option<Fault>,
}

impl Trace {
    /// Parses the tokens of `source` by the code at `entry`.
    ///
    /// It stops with no fault at the first token that takes it past `max_steps`.
    pub fn new(
        table: &Table,
        entry: Address,
        source: &mut dyn TokenSource,
        max_steps: usize,
    ) -> Self {
        let (mut parse, mut tokens) = (Recogniser::new(table, entry), Vec::new());
        let mut log = Log { table, steps: Vec::new() };
        let fault = loop {
            let (token, before) = (parse.peek(source).token, log.steps.len());
            tokens.push(token);
            if !parse.take(source, &mut log) {
                log.steps.truncate(before);
                break Some(parse.fault(source));
            }
            log.steps.push(TraceStep::Match);
            if token.kind == END || log.steps.len() > max_steps {
                break None;
            }
        };
        Self { steps: log.steps, tokens, fault }
    }
}

struct Log<'table> {
    table: &'table Table<'table>,
    steps: Vec<TraceStep>,
}

impl Sink for Log<'_> {
    fn predict(&mut self, _: Address, production: Address) {
        self.steps.push(TraceStep::Predict(production));
    }

    fn omit(&mut self, at: Address, next: Option<usize>) {
        let rule = self.table.instruction(at).rule();
        self.steps.extend(rule.map(|rule| TraceStep::Empty(rule, next)));
    }

    fn pass(&mut self, at: Address) {
        self.omit(at, None);
    }
}
