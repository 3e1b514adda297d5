//! Names for the parts of a grammar.

/// A token or a rule: one item on the right side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
}

impl Symbol {
    /// The rule, if this symbol is one.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Token(_) => None,
            Self::Rule(rule) => Some(rule),
        }
    }
}

impl From<TokenId> for Symbol {
    fn from(token: TokenId) -> Self {
        Self::Token(token)
    }
}

impl From<RuleId> for Symbol {
    fn from(rule: RuleId) -> Self {
        Self::Rule(rule)
    }
}

macro_rules! dense_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// Its number, counted from 0 in the order of creation.
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The id with that number.
            ///
            /// # Panics
            ///
            /// If `index` does not fit in 32 bits.
            pub fn from_index(index: usize) -> Self {
                Self(u32::try_from(index).expect("ids fit in 32 bits"))
            }
        }
    };
}

dense_id! {
    /// A terminal of a grammar, or its end marker.
    TokenId
}

dense_id! {
    /// A nonterminal of a grammar.
    RuleId
}

dense_id! {
    /// One alternative of a rule.
    ProductionId
}
