//! Checks the syntax of Python 3.13 files: `cargo run --example python -- FILE…`.
//!
//! It prints the first error of each file. Start reading at `parser.rs`.

#[path = "../common/mod.rs"]
mod common;
mod parser;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() || paths.iter().any(|word| word.as_encoded_bytes().starts_with(b"--")) {
        return Err("usage: python FILE…".into());
    }
    let errors: Vec<_> = paths.iter().filter_map(|path| check(path.as_ref()).err()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
}

fn check(path: &Path) -> Result<(), String> {
    let source = common::read_text(path)?;
    parser::python::file(&source).map_err(|error| common::report(path, &source, &error))
}
