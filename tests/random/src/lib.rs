//! Parsers for the grammars that the build script makes, held against independent references.

#![cfg(test)]

mod earley;
mod grammars;
mod lexers;
mod node;
mod operators;
mod wide;
