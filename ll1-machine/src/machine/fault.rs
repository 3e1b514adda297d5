//! An error as the machine finds it, before it has words.

use ll1_runtime::error::{Diagnosis, Exceeded, LineEnd, Locator};
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};

use super::expected::Expected;
use super::{Lookahead, Machine, Readings};
use crate::table::Table;

/// A token at which the input fails.
pub struct Fault {
    /// That token.
    pub token: RawToken,
    pub(super) expected: Expected,
    /// The limit that the input goes past there, if that is why.
    pub(super) limit: Option<Exceeded>,
    pub(super) line_end: Option<LineEnd>,
    /// The start and the end of the token whose closer is likely missing.
    pub opener: Option<(usize, usize)>,
}

impl Fault {
    /// `machine` has refused the token `read`, and no earlier decision has depended on that. Its own
    /// forks depend on tokens up to the order `reach`.
    pub fn refusal(
        machine: &mut Machine,
        lookahead: &mut Lookahead,
        read: Read,
        reach: u64,
        tokens: &mut dyn TokenSource,
    ) -> Self {
        let start = &machine.probe();
        let fault =
            Readings { machine, lookahead, start, first: read }.fault(read.token, reach, tokens);
        fault.expect("the reading of no tokens gets to the first")
    }

    /// The input goes past `limit` at `token`.
    pub fn limit(token: RawToken, limit: Exceeded) -> Self {
        Self {
            token,
            expected: Expected::default(),
            limit: Some(limit),
            line_end: None,
            opener: None,
        }
    }

    /// Puts it in the words of `table`.
    pub fn diagnose<'table, E>(
        self,
        table: &Table<'table>,
        locator: &mut Locator<'_>,
    ) -> Diagnosis<'table, E> {
        let token = self.token.lexeme();
        match self.limit {
            Some(limit) => Diagnosis::too_deep(limit, token.span(), locator),
            None => {
                Diagnosis::syntax(token, self.expected.for_error(table), table.vocabulary, locator)
                    .with_line_end(self.line_end)
                    .opened_at(self.opener.map(|(start, end)| start..end), locator.text())
            }
        }
    }
}
