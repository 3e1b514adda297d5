//! Checks the syntax of ECMAScript 2022 files: `cargo run --example javascript -- [--module] FILE…`.

#[path = "../common/mod.rs"]
mod common;
pub mod parser;

use std::path::Path;
use std::process::ExitCode;

use parser::javascript;

fn main() -> ExitCode {
    common::exit(common::for_each_file("javascript", ["--module"], check_file))
}

fn check_file(path: &Path, [is_module]: [bool; 1]) -> Result<(), String> {
    let source = common::read_text(path)?;
    let parse = if is_module { javascript::tree::module } else { javascript::tree::script };
    parse(&source)
        .errors()
        .first()
        .map_or(Ok(()), |error| Err(common::report(path, &source, error)))
}
