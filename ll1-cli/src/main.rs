//! The `ll1` command.
//!
//! ```text
//! file → read → Document → one of commands → render → standard output
//! ```

mod args;
mod commands;
mod diagnostic;
mod document;
mod grammar;
mod limits;
mod machine;
mod read;
mod render;
mod source;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Args, Command};
use commands::Output;
use diagnostic::Diagnostic;
use document::Document;
use source::Source;

/// The grammar is not LL(1), or the input is rejected.
const REJECTED: u8 = 1;
/// The file cannot be read, or the arguments are wrong.
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let mut source = Source::default();
    let mut diagnostics = Vec::new();
    let result = run(&Args::parse().command, &mut source, &mut diagnostics);
    diagnostics.iter().for_each(|diagnostic| tell(diagnostic, &source));
    match result.and_then(|output| print(&output)) {
        Ok(status) => status,
        Err(error) => {
            tell(&error, &source);
            ExitCode::from(FAILED)
        }
    }
}

/// Warnings and notes go to `diagnostics`. Their spans, and those of an error, point into `source`.
fn run(
    command: &Command,
    source: &mut Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Output, Diagnostic> {
    let action = match command {
        Command::Grammar(action) => action,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "ll1", &mut script);
            return Ok(Output::Verbatim(script));
        }
    };
    let file = action.file();
    *source = Source::read(&file.path, file.encoding, diagnostics)?;
    let document = Document::read(source, file, diagnostics)?;
    commands::run(action, &document, diagnostics)
}

fn print(output: &Output) -> Result<ExitCode, Diagnostic> {
    let written = match output {
        // This stream drops the colour codes unless it is a terminal.
        Output::Text(text) | Output::Rejection(text) => {
            anstream::stdout().write_all(text.as_bytes())
        }
        Output::Verbatim(bytes) => io::stdout().write_all(bytes),
    };
    match written.and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write the output: {cause}")))
        }
        _ if matches!(output, Output::Rejection(_)) => Ok(ExitCode::from(REJECTED)),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn tell(diagnostic: &Diagnostic, source: &Source) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{}", diagnostic.render(source));
}
