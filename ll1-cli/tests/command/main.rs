//! The `ll1` command as its users run it.

mod limits;
mod names;
mod outputs;
mod reading;
mod report;
mod rewriting;
mod rust_files;
mod support;
