//! Checks TOML 1.0 files: `cargo run --example toml -- Cargo.toml`.
//!
//! It prints the first error of each file. With `--json` it also prints the value of each valid
//! one. Start reading at `parser.rs`.

mod builder;
#[path = "../common/mod.rs"]
mod common;
mod datetime;
mod json;
mod parser;
mod scalars;
mod value;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word.as_encoded_bytes().starts_with(b"--"));
    if paths.is_empty() || flags.iter().any(|flag| flag != "--json") {
        return Err("usage: toml [--json] FILE…".into());
    }
    let prints_json = !flags.is_empty();
    let errors: Vec<_> =
        paths.iter().filter_map(|path| check(path.as_ref(), prints_json).err()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
}

fn check(path: &Path, prints_json: bool) -> Result<(), String> {
    let text = common::read_text(path)?;
    let arena = bumpalo::Bump::new();
    let document =
        parser::parse(&text, &arena).map_err(|error| common::report(path, &text, &error))?;
    if prints_json { common::print(json::Tagged(&document)) } else { Ok(()) }
}
