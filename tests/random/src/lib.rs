//! Parsers for the grammars that the build script makes, held against independent references.

#![cfg(test)]

#[macro_use]
#[path = "../../trees/machine.rs"]
mod machine;

mod contextual;
mod earley;
mod grammars;
mod lexers;
mod node;
mod operators;
mod parts;
mod regexes;
mod scale;
mod stack;
mod trees;
mod views;
mod wide;
