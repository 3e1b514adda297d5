//! The Rust inside a grammar: actions, types and patterns, as tokens.

pub(crate) mod fragments;
pub(crate) mod tokens;
pub(crate) mod variables;

