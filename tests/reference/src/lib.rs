//! What `tests/random` holds parsers with contexts and lookahead against. It is a crate of its own so
//! that it can be optimised, and the generated parsers not.

pub mod bnf;
pub mod grow;
pub mod inputs;
pub mod judge;
pub mod model;
pub mod parser;
pub mod scanner;
pub mod sets;
pub mod stacks;
