//! The layout of the static table, which the macro writes.

use crate::lexeme::{Kind, Vocabulary};

/// A grammar in BNF with its sets.
#[derive(Debug)]
pub struct Table {
    /// The names of its tokens.
    pub vocabulary: &'static Vocabulary,
    /// The user's rules, and the helper rules that stand for groups, repetitions and operators.
    pub rules: &'static [Rule],
    /// The productions of all rules, rule by rule.
    pub productions: &'static [Production],
    /// The distinct FIRST, FOLLOW and SELECT sets, each sorted.
    pub sets: &'static [&'static [Kind]],
}

/// One row of the table.
#[derive(Debug)]
pub struct Rule {
    /// A user rule's name, or the source text that a helper stands for.
    pub name: &'static str,
    /// For a user rule, its index in the generated `Rule` enum.
    pub node: Option<u16>,
    /// The start and the end of its productions in [`Table::productions`].
    pub productions: (u16, u16),
    /// The production that can match nothing, if there is one.
    pub empty: Option<u16>,
    /// FIRST, as an index in [`Table::sets`].
    pub first: u16,
    /// FOLLOW, as an index in [`Table::sets`].
    pub follow: u16,
}

/// One alternative of a rule.
#[derive(Debug)]
pub struct Production {
    /// Its right side.
    pub symbols: &'static [Symbol],
    /// The tokens on which it is chosen, as an index in [`Table::sets`].
    pub select: u16,
    /// What it is to an operator rule.
    pub role: Role,
}

/// An element of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A token.
    Token(Kind),
    /// An index in [`Table::rules`].
    Rule(u16),
    /// The last operand of an operator. In BNF it is one atom of `rule`; in a parse it also takes
    /// the operators of `rule` from `level` up.
    Operand {
        /// The operator rule, whose one production is its atoms followed by its operators.
        rule: u16,
        /// The loosest level that the operand takes.
        level: u16,
    },
}

/// What a production is to an operator rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Nothing special.
    Plain,
    /// What follows the left operand of an operator at this level. Its last symbol is the loop.
    Operator(u16),
    /// The same, where no operator of this level may come straight after.
    Nonassociative(u16),
}
