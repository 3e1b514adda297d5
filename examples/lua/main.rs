//! Checks the syntax of Lua 5.4 files: `cargo run --example lua -- [--ast] [--all-errors] FILE…`.
//!
//! It prints the first error of each file, or with `--all-errors` every syntax error, and with
//! `--ast` the tree of each good one. Start reading at `parser.rs`.

#[path = "../common/mod.rs"]
mod common;
mod parser;
mod print;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(common::for_each_file("lua", ["--ast", "--all-errors"], check))
}

fn check(path: &Path, [show_tree, all_errors]: [bool; 2]) -> Result<(), String> {
    let mut source = common::read_bytes(path)?;
    parser::blank_script_line(&mut source);
    let first = match parser::lua::chunk(&source) {
        Ok(chunk) if show_tree => return common::print(print::Tree(&chunk)),
        Ok(_) => return Ok(()),
        Err(error) => error,
    };
    let mut errors = Vec::new();
    if all_errors {
        errors = parser::lua::tree::chunk(&source).into_errors();
        errors.retain(|error| error.span().start > first.span().start);
    }
    // The typed parser's error may come from an action, which the tree does not run.
    errors.insert(0, first);
    common::report_all(path, &source, &errors)
}
