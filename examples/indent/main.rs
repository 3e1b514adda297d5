//! Runs a little language whose blocks are indented, as Python's are:
//! `cargo run --example indent -- examples/indent/collatz.txt`.
//!
//! No regex can say what an indent is, so `lexer.rs` makes the tokens and `parser.rs` takes them
//! through `extern`.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod interpreter;
mod lexer;
mod parser;

use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let path = common::only_path("indent [FILE]")?;
    let text = common::read_text(&path)?;
    // The parser sees tokens and no text, so the report works out the line and the column.
    let program = parser::indent::program(lexer::tokens(&text))
        .map_err(|error| common::report(&path, &text, &error))?;
    interpreter::run(&program).or_else(|halt| halt.report(&path, &text))
}
