//! Checks a JSON file, or standard input, and prints it on one line:
//! `cargo run --example json -- data.json`.

#[path = "../common/mod.rs"]
mod common;
mod parser;
mod value;

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let mut arguments = std::env::args_os().skip(1);
    let path = PathBuf::from(arguments.next().unwrap_or("-".into()));
    if arguments.next().is_some() {
        return Err("usage: json [FILE]".into());
    }
    let text = common::read_text(&path)?;
    let value = parser::json::value(&text).map_err(|error| common::report(&path, &text, &error))?;
    common::print(value)
}
