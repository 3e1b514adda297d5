//! The right side of a rule as its author wrote it, before it is lowered to BNF.

use ll1_core::Symbol;

/// A regular expression over symbols. Its depth is bounded by the readers.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Symbol(Symbol),
    /// Items in a row. An empty sequence is ε.
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Optional(Box<Shape>),
    /// An attribute, an assertion or a change of flags, which matches nothing.
    Attribute(String),
    /// One or more of `item`, with `separator` between them.
    Repeat {
        item: Box<Shape>,
        separator: Option<Box<Shape>>,
    },
}

impl Shape {
    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    pub fn one_or_more(self) -> Self {
        Self::Repeat { item: Box::new(self), separator: None }
    }
}
