//! Tokens that depend on their place: on what can come next, and on the indentation of their line.

pub mod automaton;
pub mod contextual;
pub mod first_bytes;
pub mod indentation;
pub mod patterns;
pub mod tokenizer;
