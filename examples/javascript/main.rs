//! Checks the syntax of ECMAScript 2022 files: `cargo run --example javascript -- [--module] FILE…`.
//!
//! Each file is a script, or with `--module` a module, and may start with a `#!` line. The program prints
//! the first error of each file. Start reading at `parser.rs`.
//!
//! Scopes and strict mode are left out, so it accepts:
//!
//! - A name that is declared or exported twice, and an export or a private name that is never declared.
//! - What only strict mode forbids, even in a module or a class: `with`, `010`, `"\1"`, `delete a`,
//!   `eval = 1`, `static` as a name, and the like.
//!
//! It also accepts any property in the `\p{…}` of a regular expression. And it refuses `a<!--b` in a module,
//! where that means `a < !--b`: the lexer skips the same comments in scripts and in modules.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod parser;

use std::path::Path;
use std::process::ExitCode;

use parser::javascript;

fn main() -> ExitCode {
    common::exit(common::for_each_file("javascript", ["--module"], check_file))
}

fn check_file(path: &Path, [is_module]: [bool; 1]) -> Result<(), String> {
    let source = common::read_text(path)?;
    let parse = if is_module { javascript::tree::module } else { javascript::tree::script };
    let tree = parse(&source);
    if let Some(error) = tree.errors().first() {
        return Err(common::report(path, &source, error));
    }
    check::check(&tree).map_err(|check::Problem { offset, cause }| {
        format!("{}: {cause}", common::place(path, &source, offset))
    })
}
