//! Prints the lines of a file, or of standard input, that match a query:
//! `cargo run --example search -- 'lexer (extern or logos) not "a token"' README.md`.
//!
//! The tokens come from a lexer of the program's own, which `query.rs` takes through `extern`.

#[path = "../common/mod.rs"]
mod common;
mod lexer;
mod query;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use logos::Logos;

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let mut arguments = std::env::args_os().skip(1);
    let source = arguments.next().and_then(|word| word.into_string().ok());
    let path = PathBuf::from(arguments.next().unwrap_or("-".into()));
    let (Some(source), None) = (source, arguments.next()) else {
        return Err("usage: search QUERY [FILE]".into());
    };
    // The parser sees tokens and no text, so the report works out the line and the column.
    let query = query::syntax::any(lexer::Token::lexer(&source).spanned())
        .map_err(|error| common::report(Path::new("<query>"), &source, &error))?;
    let text = common::read_text(&path)?;
    let lines: Vec<_> = text.lines().filter(|line| query.matches(line)).collect();
    if lines.is_empty() { Ok(()) } else { common::print(lines.join("\n")) }
}
