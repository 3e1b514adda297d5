//! From a file to a grammar.
//!
//! `file` decodes the text and `detect` tells its notation. `rust_file`, `textbook` and `published` read it, and the
//! last two build their BNF with `lower`.

mod detect;
pub mod file;
mod lookalikes;
pub mod lower;
mod published;
pub mod rust_file;
pub mod textbook;

use crate::args::{File, Notation};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use detect::{Evidence, Guess};
use lower::Lowered;

/// Whether a file is to be read as Rust.
pub fn is_rust(source: &Source, file: &File) -> bool {
    file.notation.map_or_else(|| rust_file::is_rust(source), |named| named == Notation::Rust)
}

/// Reads a file that is not Rust. Warnings and assumptions go to `diagnostics`, even if it then fails.
pub fn grammar_file(
    source: &Source,
    file: &File,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lowered, Diagnostic> {
    let (text, options) = (&source.text, &file.textbook);
    let as_textbook =
        |diagnostics: &mut Vec<_>| textbook::read(text, &file.start, options, diagnostics);
    let guess = match file.notation {
        Some(notation) => Guess { notation, evidence: Evidence::Certain, reason: None },
        None => detect::notation(source, options)?,
    };
    let Some(reader) = published::Reader::of(guess.notation) else {
        return as_textbook(diagnostics);
    };
    let name = reader.name;
    let written = match reader.parse(text) {
        Ok(written) if guess.fits(text, &written) => written,
        Ok(_) => return as_textbook(diagnostics),
        Err(_) if guess.evidence == Evidence::Weak => return as_textbook(diagnostics),
        Err(error) => {
            // Many files mix notations. The textbook reader may take this one, if it reads no operator as a terminal.
            let mut assumptions = Vec::new();
            if guess.evidence == Evidence::Strong
                && let Ok(lowered) = as_textbook(&mut assumptions)
                && (options.ebnf || !lowered.origins.has_bare_operator)
            {
                diagnostics.append(&mut assumptions);
                return Ok(lowered);
            }
            return Err(error.help(format!("the file is read as {name}; {OTHERWISE}")));
        }
    };
    if let Some(reason) = guess.reason {
        let note = Diagnostic::note(format!("the file is read as {name}, since {reason}"));
        diagnostics.push(note.help(OTHERWISE));
    } else if options.ebnf || options.bnf || options.terminals.is_some() {
        diagnostics.push(Diagnostic::note(format!(
            "--ebnf, --bnf and --terminals have no effect on {name}"
        )));
    }
    published::lower(text, written, file, diagnostics)
}

const OTHERWISE: &str = "--notation names another notation, such as `textbook`";
