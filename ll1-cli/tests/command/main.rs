//! The `ll1` command as its users run it.

mod bison;
mod conditions;
mod limits;
mod names;
mod notations;
mod outputs;
mod place_and_lookahead;
mod reading;
mod report;
mod rewriting;
mod rust_files;
mod support;
