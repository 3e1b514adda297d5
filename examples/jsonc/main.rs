//! Formats JSON with comments, and keeps the comments:
//! `cargo run --example jsonc -- examples/jsonc/sample.jsonc`.
//!
//! The grammar has no actions. The formatter walks the lossless tree, and a broken file gets all its
//! errors at once.

#[path = "../common/mod.rs"]
mod common;
mod format;

use std::process::ExitCode;

ll1::grammar! {
    /// JSON with `//` and `/* */` comments, and with a comma allowed after the last item.
    pub mod jsonc;

    skip r"[ \t\n\r]+";
    skip r"//[^\r\n]*";
    skip r"/\*" until "*/";
    token STRING as "a string" = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER as "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub rule value = object | array | STRING | NUMBER | "true" | "false" | "null";
    rule object = "{" member **? "," "}";
    rule member = STRING ":" value;
    rule array = "[" value **? "," "]";
}

fn main() -> ExitCode {
    common::exit(run())
}

fn run() -> Result<(), String> {
    let path = common::only_path("jsonc [FILE]")?;
    let text = common::read_text(&path)?;
    let tree = jsonc::tree::value(&text);
    common::report_all(&path, &text, tree.errors())?;
    common::print(format::format(&tree))
}
