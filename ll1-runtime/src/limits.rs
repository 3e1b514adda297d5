//! The bounds that keep any input from overflowing the stack.

/// A grammar's `max_depth`, `max_stack` and `max_chain`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Levels of nesting.
    pub depth: usize,
    /// Bytes of stack.
    pub stack: usize,
    /// Rounds of one operator loop, or of one rule that ends in itself.
    pub chain: usize,
}

/// How many more levels of nesting are allowed. Passed by value, so leaving a level costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Depth(pub(crate) usize);

/// The limit that an input went past, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exceeded {
    Depth(usize),
    Stack(usize),
    Chain(usize),
}
