//! Forks. A *fork* is a cell of the table with several productions, among which lookahead decides.

use ll1_core::{ProductionId, RuleId, TokenId, TokenSet};

use super::Program;

/// A cell that `#[lookahead]` decides.
pub struct Fork {
    /// Its row.
    pub row: RuleId,
    /// Its column, which may be a case of a token.
    pub token: TokenId,
    /// Its productions. Those with a trial come first, in source order.
    ///
    /// A fork with one arm decides nothing. It enters a rule that has a fork on a soft
    /// keyword.
    pub arms: Vec<ForkArm>,
}

/// One production in a [`Fork`].
#[derive(Clone)]
pub struct ForkArm {
    /// The production.
    pub production: ProductionId,
    /// The token that it parses the next token as. That differs from the column if it takes a soft
    /// keyword as a name.
    pub token: TokenId,
    /// The rule for the items of its `#[lookahead(…)]`.
    pub trial: Option<RuleId>,
    /// If it is one of several without a trial: the tokens that can come second.
    pub seconds: TokenSet,
}

impl ForkArm {
    /// An arm with no trial and no second tokens.
    pub(crate) fn new((production, token): (ProductionId, TokenId)) -> Self {
        Self { production, token, trial: None, seconds: TokenSet::new() }
    }

    /// Its production, with the token that it parses the next token as.
    pub(crate) fn side(&self) -> (ProductionId, TokenId) {
        (self.production, self.token)
    }
}

impl Program {
    /// The forks in `row` that are choices, each with its index.
    pub fn forks_in(&self, row: RuleId) -> impl Iterator<Item = (usize, &Fork)> {
        let first = self.forks.partition_point(|fork| fork.row < row);
        let own = (first..).zip(&self.forks[first..]).take_while(move |(_, fork)| fork.row == row);
        own.filter(|(_, fork)| fork.arms.len() > 1)
    }
}
