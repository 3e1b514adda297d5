//! Checks the syntax of Python 3.13 files:
//! `cargo run --example python -- [--outline] [--all-errors] FILE…`.
//!
//! It prints the first error of each file, or with `--all-errors` all of them, and with `--outline`
//! the classes and functions of each file, even of a broken one. Start reading at `parser.rs`.
//!
//! Its verdict is that of Python's `ast.parse`, except that:
//!
//! - It accepts any name in `\N{…}`, and `(a).b: int` and `case A(b, _=c)`, which CPython refuses
//!   though the language reference allows them. A chain of operators may have any length.
//! - It refuses rare encodings and rare names of others, and a comment that is not in the file's encoding.
//! - It reads encodings besides UTF-8, ASCII and Latin-1 as the web does, which allows a few more bytes.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod encoding;
mod outline;
mod parser;

use std::path::Path;
use std::process::ExitCode;

use parser::python;

fn main() -> ExitCode {
    common::exit(common::for_each_file("python", ["--outline", "--all-errors"], check_file))
}

fn check_file(path: &Path, [show_outline, all_errors]: [bool; 2]) -> Result<(), String> {
    let source = encoding::read(path)?;
    let tree = python::tree::file(&source);
    if show_outline {
        common::print(common::name(path) + &outline::outline(&tree))?;
    }

    let limit = if all_errors { usize::MAX } else { 1 };
    let mut reports = Vec::new();
    for error in tree.errors().iter().take(limit) {
        reports.push((error.span().start, common::report(path, &source, error)));
    }
    for check::Problem { offset, cause } in check::problems(&tree).into_iter().take(limit) {
        reports.push((offset, format!("{}: {cause}", common::place(path, &source, offset))));
    }
    reports.sort_by_key(|&(offset, _)| offset);
    let reports: Vec<_> = reports.into_iter().take(limit).map(|(_, report)| report).collect();
    if reports.is_empty() { Ok(()) } else { Err(reports.join("\n\n")) }
}
