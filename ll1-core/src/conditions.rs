//! What a grammar may say beyond BNF: assertions, fallbacks, and the cases of a token.

use std::collections::{BTreeMap, BTreeSet};

use crate::{ProductionId, TokenId, TokenSet};

/// A test of the next token, on a production with no symbols. The production matches only where the test holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assertion {
    /// The tokens that it names. A token does not stand for its cases here.
    pub tokens: TokenSet,
    /// Whether it names the end marker, whose id is not known until the grammar is built.
    pub has_end: bool,
    /// Whether it holds on all that it does not name.
    pub is_negated: bool,
}

/// All that a [`Grammar`](crate::Grammar) has besides its productions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    pub assertions: BTreeMap<ProductionId, Assertion>,
    pub fallbacks: BTreeSet<ProductionId>,
    /// The token that each case is one of. `None` is the end marker.
    pub tokens: BTreeMap<TokenId, Option<TokenId>>,
    /// The cases of each token that has any.
    pub cases: BTreeMap<Option<TokenId>, TokenSet>,
}
