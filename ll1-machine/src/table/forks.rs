//! Forks. A *fork* is a cell of the table with several productions, among which lookahead decides.

use super::{Address, RuleId};
use crate::token::Kind;

/// All such cells of a grammar.
#[derive(Debug)]
pub struct Forks {
    /// The cells, in the order of their rules.
    pub cells: &'static [Fork],
    /// The tokens that they are on, in order.
    pub tokens: &'static [Kind],
    /// Each soft keyword, in order, with the ordinary token that also matches its text.
    pub soft_keywords: &'static [[Kind; 2]],
}

/// One cell.
#[derive(Debug)]
pub struct Fork {
    /// Its row.
    pub rule: RuleId,
    /// Its column.
    pub token: Kind,
    /// Its productions. Those with a trial come first.
    pub candidates: &'static [Candidate],
}

/// One production in a [`Fork`].
#[derive(Debug)]
pub struct Candidate {
    /// Its code.
    pub start: Address,
    /// The kind that it parses the token as. That differs from the column if it takes a soft
    /// keyword as a name.
    pub kind: Kind,
    /// Its *trial*: the code that speculatively parses the items of its `#[lookahead(…)]`.
    pub trial: Option<Address>,
}

impl Fork {
    /// If the candidate at `index` takes a soft keyword as a name: one with the same production that
    /// does not. That production is then empty, and both readings can follow it.
    #[inline]
    pub(crate) fn as_keyword(&self, index: usize) -> Option<usize> {
        let name = Some(&self.candidates[index]).filter(|name| name.kind != self.token)?;
        self.candidates.iter().position(|each| (each.start, each.kind) == (name.start, self.token))
    }
}

impl Forks {
    /// The forks in the row of `rule`, each with its index.
    #[inline]
    pub(crate) fn of_rule(&self, rule: RuleId) -> impl Iterator<Item = (usize, &'static Fork)> {
        let first = self.cells.partition_point(|fork| fork.rule < rule);
        (first..).zip(&self.cells[first..]).take_while(move |(_, fork)| fork.rule == rule)
    }

    /// Whether some fork in the column of `kind` has a trial.
    #[inline]
    pub(crate) fn has_trial_on(&self, kind: Kind) -> bool {
        self.tokens.binary_search(&kind).is_ok()
            && self
                .cells
                .iter()
                .any(|fork| fork.token == kind && fork.candidates[0].trial.is_some())
    }

    /// If `kind` is a soft keyword, the ordinary token that also matches its text.
    #[inline]
    pub(crate) fn as_name(&self, kind: Kind) -> Option<Kind> {
        let index = self.soft_keywords.binary_search_by_key(&kind, |&[keyword, _]| keyword).ok()?;
        Some(self.soft_keywords[index][1])
    }
}
