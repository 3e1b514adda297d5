//! Compiles and runs a program in Wirth's PL/0:
//! `cargo run --example pl0 -- examples/pl0/primes.pl0`.
//!
//! `! value` prints a number, and `? name` reads one from standard input.
//! Start reading at `parser.rs`.

mod code;
#[path = "../common/mod.rs"]
mod common;
mod machine;
mod parser;
mod symbols;

use std::process::ExitCode;

use code::Code;
use symbols::Symbols;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let path = common::only_path("pl0 [FILE]")?;
    let text = common::read_text(&path)?;
    let mut code = Code::default();
    parser::pl0::program(&text, &mut Symbols::new(), &mut code)
        .map_err(|error| common::report(&path, &text, &error))?;
    machine::run(&code).or_else(|halt| halt.report(&path, &text))
}
