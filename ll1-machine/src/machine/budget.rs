//! The bounds on trials: how much they may read, and how deep they may nest.

use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::error::Exceeded;
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{END, UNCLOSED, UNSKIPPED};

use crate::table::Table;

/// How much the trials of a parse may read besides `max_lookahead` times the input.
const PARSE_ALLOWANCE: usize = 1 << 16;
/// How much more is allowed for each kind of work at errors, which reads a stretch many times.
const ERROR_ALLOWANCE: usize = 1 << 20;

pub(super) struct Budget {
    stack: StackBudget,
    allowance: usize,
    /// How much has been read: bytes of a text, or else tokens.
    pub spent: usize,
    /// With an `extern` lexer, which does not tell its length: the index of the furthest token so far.
    furthest: usize,
    /// How many trials are running.
    pub depth: usize,
    pub exceeded: Option<Exceeded>,
}

impl Budget {
    pub fn of_parse(stack: StackBudget) -> Self {
        Self { stack, allowance: PARSE_ALLOWANCE, spent: 0, furthest: 0, depth: 0, exceeded: None }
    }

    pub fn for_errors(&self) -> Self {
        Self { allowance: ERROR_ALLOWANCE, ..Self::of_parse(self.stack) }
    }

    /// Notes that a trial starts. Only one inside another takes more stack than any rule may.
    pub fn enter(&mut self, table: &Table) {
        if self.depth >= table.limits.depth.max(1) {
            self.exceeded.get_or_insert(Exceeded::Depth(table.limits.depth));
        } else if self.depth > 0 && self.stack.is_spent() {
            self.exceeded.get_or_insert(Exceeded::Stack(self.stack.bytes));
        }
        self.depth += 1;
    }

    /// Charges for reading `token` after the one that ends at `from`, in a text of `length` or a list.
    #[inline]
    pub fn charge(&mut self, table: &Table, from: usize, token: &RawToken, length: Option<usize>) {
        let Some(length) = length else {
            // A made-up token at the end of a cut input has no index.
            self.furthest = self.furthest.max(u32::try_from(token.order).unwrap_or(0) as usize);
            return self.spend(table, 1, None);
        };
        // Only a contextual lexer remembers that it has looked for a closing text in vain.
        let is_unclosed = (UNCLOSED..UNSKIPPED).contains(&token.kind) && !table.is_contextual;
        let end = if token.kind == END || is_unclosed { length } else { token.reported.1 };
        self.spend(table, end.saturating_sub(from).max(1), Some(length));
    }

    /// Adds `cost`, in a text of `length` or a list.
    #[inline]
    pub fn spend(&mut self, table: &Table, cost: usize, length: Option<usize>) {
        let times = table.limits.lookahead;
        self.spent = self.spent.saturating_add(cost);
        let allowed = length.unwrap_or(self.furthest).saturating_mul(times);
        if self.spent > allowed.saturating_add(self.allowance) {
            self.exceeded.get_or_insert(Exceeded::Lookahead(times));
        }
    }
}
