//! Forks. A *fork* is a cell of the table with several productions, among which lookahead decides.

use super::{Address, RuleId};
use ll1_runtime::token::Kind;

/// All the forks of a grammar.
#[derive(Debug)]
pub struct Forks<'table> {
    /// The cells, in the order of their rules.
    pub cells: &'table [Fork<'table>],
    /// The tokens that they are on, as an offset in [`Table::sets`](super::Table::sets).
    pub tokens: u32,
    /// Each soft keyword, in order, with the ordinary token that also matches its text.
    pub soft_keywords: &'table [[Kind; 2]],
}

/// One fork.
#[derive(Debug)]
pub struct Fork<'table> {
    /// Its row.
    pub rule: RuleId,
    /// Its column.
    pub column: u16,
    /// The kind that has that column.
    pub token: Kind,
    /// Its productions. Those with a trial come first.
    pub arms: &'table [ForkArm],
}

/// One production in a [`Fork`].
#[derive(Debug)]
pub struct ForkArm {
    /// Its code.
    pub start: Address,
    /// The kind that it parses the token as. That differs from the fork's if it takes a soft
    /// keyword as a name.
    pub kind: Kind,
    /// Its *trial*: the code that speculatively parses the items of its `#[lookahead(…)]`.
    pub trial: Option<Address>,
}

impl Fork<'_> {
    /// If the arm at `index` takes a soft keyword as a name: the index of an arm with the same production that
    /// takes it as a keyword. That production is then empty, and both readings can follow it.
    pub(crate) fn as_keyword(&self, index: usize) -> Option<usize> {
        let name = Some(&self.arms[index]).filter(|name| name.kind != self.token)?;
        self.arms.iter().position(|each| (each.start, each.kind) == (name.start, self.token))
    }
}

impl Forks<'_> {
    /// The forks in the row of `rule`, each with its index.
    pub(crate) fn of_rule(&self, rule: RuleId) -> impl Iterator<Item = (usize, &Fork<'_>)> {
        let first = self.cells.partition_point(|fork| fork.rule < rule);
        (first..).zip(&self.cells[first..]).take_while(move |(_, fork)| fork.rule == rule)
    }

    /// If `kind` is a soft keyword, the ordinary token that also matches its text.
    pub(crate) fn as_name(&self, kind: Kind) -> Option<Kind> {
        let index = self.soft_keywords.binary_search_by_key(&kind, |&[keyword, _]| keyword).ok()?;
        Some(self.soft_keywords[index][1])
    }
}
