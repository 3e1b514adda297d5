//! The command's readers, and each subcommand on what they have read.
//!
//! `LL1_NOTATION` names the reader. Without it, the command tells the notation of each input.

#![no_main]

#[allow(dead_code, reason = "the command's `main` is left out")]
#[path = "../../ll1-cli/src"]
mod command {
    pub mod args;
    pub mod commands;
    pub mod diagnostic;
    pub mod document;
    pub mod grammar;
    pub mod limits;
    pub mod machine;
    pub mod read;
    pub mod render;
    pub mod source;
}

use std::sync::LazyLock;

use clap::Parser;
use command::*;

const CALLS: &[&str] = &[
    "check -",
    "check - --ebnf",
    "sets - --steps",
    "table - --format latex",
    "fix -",
    "rust -",
    "trace - a",
    "generate -",
    "report -",
];

/// The calls, parsed once: that takes longer than most inputs do.
static ARGUMENTS: LazyLock<Vec<args::Args>> = LazyLock::new(|| {
    let notation = std::env::var("LL1_NOTATION").ok().map(|name| format!("--notation={name}"));
    let parse = |call: &&str| {
        args::Args::parse_from(
            ["ll1"].into_iter().chain(call.split(' ')).chain(notation.as_deref()),
        )
    };
    CALLS.iter().map(parse).collect()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let arguments = &ARGUMENTS[text.len() % CALLS.len()];
    let args::Command::Grammar(action) = &arguments.command else { return };
    let mut source = source::Source { name: "-".into(), text: text.replace('\r', "\n") };
    let mut diagnostics = Vec::new();
    let document = document::Document::read(&mut source, action.file(), &mut diagnostics);
    let outcome = document.and_then(|document| commands::run(action, &document, &mut diagnostics));
    for diagnostic in diagnostics.iter().chain(outcome.as_ref().err()) {
        assert!(!diagnostic.render(&source).is_empty());
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
