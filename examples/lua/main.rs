//! Checks the syntax of Lua 5.4 files: `cargo run --example lua -- [--ast] FILE…`.
//!
//! It prints the first error of each file, and with `--ast` the tree of each good one.
//! Start reading at `parser.rs`.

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
    if paths.is_empty() || flags.iter().any(|flag| flag != "--ast") {
        return Err("usage: lua [--ast] FILE…".into());
    }
    let show_tree = !flags.is_empty();
    let errors: Vec<_> =
        paths.iter().filter_map(|path| check(path.as_ref(), show_tree).err()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
}

fn check(path: &Path, show_tree: bool) -> Result<(), String> {
    let mut source = common::read_bytes(path)?;
    parser::blank_script_line(&mut source);
    let chunk =
        parser::lua::chunk(&source).map_err(|error| format!("{}:{error}", common::name(path)))?;
    if show_tree { common::print(print::Tree(&chunk)) } else { Ok(()) }
}
