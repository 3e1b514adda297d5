//! One module for each subcommand, and for the outputs that they share.

mod check;
mod first;
mod fix;
mod generate;
mod json;
mod report;
mod rust;
mod sets;
mod steps;
mod table;
mod trace;

use std::path::Path;

use crate::args::Action;
use crate::diagnostic::Diagnostic;
use crate::document::Document;

/// What goes to standard output.
pub enum Output {
    /// Text, perhaps with colour codes.
    Text(String),
    /// Text for a negative answer, which makes the exit status 1.
    Rejection(String),
    /// Bytes to write unchanged.
    Verbatim(Vec<u8>),
}

/// Runs a subcommand. Remarks for standard error go to `notes`.
pub fn run(
    action: &Action,
    document: &Document,
    notes: &mut Vec<Diagnostic>,
) -> Result<Output, Diagnostic> {
    match action {
        Action::Check(_) => Ok(check::run(document)),
        Action::Sets { steps, layout, .. } => sets::run(document, *steps, layout).map(Output::Text),
        Action::First { symbols, more, .. } => {
            first::run(document, &format!("{symbols} {}", more.join(" "))).map(Output::Text)
        }
        Action::Table { layout, .. } => table::run(document, layout).map(Output::Text),
        Action::Trace { input, tokens, width, .. } => {
            trace::run(document, input, *tokens, width.columns(), notes)
        }
        Action::Fix(_) => fix::run(document, notes).map(Output::Text),
        Action::Rust { module, .. } => rust::run(document, module, notes).map(Output::Text),
        Action::Generate { request, .. } => {
            generate::run(document, request, notes).map(Output::Verbatim)
        }
        Action::Report { output, file } => {
            save(report::page(document)?, output.as_deref(), &file.path)
        }
    }
}

fn save(page: String, target: Option<&Path>, grammar: &Path) -> Result<Output, Diagnostic> {
    let Some(target) = target.filter(|&target| target != Path::new("-")) else {
        return Ok(Output::Verbatim(page.into()));
    };
    let refuse = |cause: &dyn std::fmt::Display| {
        Diagnostic::error(format!("cannot write {}: {cause}", target.display()))
    };
    if let (Ok(target), Ok(grammar)) = (target.canonicalize(), grammar.canonicalize())
        && target == grammar
    {
        return Err(refuse(&"it is the grammar itself"));
    }
    std::fs::write(target, page).map_err(|cause| refuse(&cause))?;
    Ok(Output::Text(String::new()))
}
