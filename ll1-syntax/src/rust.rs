//! The Rust inside a grammar: actions, types and patterns, as tokens.

pub mod fragments;
pub mod tokens;
pub mod variables;
