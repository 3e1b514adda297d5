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
    common::exit(run())
}

fn run() -> Result<(), String> {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word.as_encoded_bytes().starts_with(b"--"));
    if paths.is_empty() || flags.iter().any(|flag| flag != "--ast" && flag != "--all-errors") {
        return Err("usage: lua [--ast] [--all-errors] FILE…".into());
    }
    let [show_tree, all_errors] =
        ["--ast", "--all-errors"].map(|name| flags.contains(&name.into()));
    let errors: Vec<_> =
        paths.iter().filter_map(|path| check(path.as_ref(), show_tree, all_errors).err()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
}

fn check(path: &Path, show_tree: bool, all_errors: bool) -> Result<(), String> {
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
