//! Runs a little language whose blocks are indented, as Python's are:
//! `cargo run --example indent -- examples/indent/collatz.txt`.
//!
//! One `indent` line in `parser.rs` turns the depth of each line into tokens.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod interpreter;
mod parser;

use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let path = common::only_path("indent [FILE]")?;
    let text = common::read_text(&path)?;
    let program =
        parser::indent::program(&text).map_err(|error| common::report(&path, &text, &error))?;
    interpreter::run(&program).or_else(|halt| halt.report(&path, &text))
}
