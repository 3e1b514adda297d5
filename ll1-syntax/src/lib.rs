//! Reads and checks the `grammar!` language of [`ll1`](https://docs.rs/ll1).
//!
//! This crate serves the macro and the `ll1` command, so that both give the same verdict in the
//! same words. Its interface may change in any release.
//!
//! ```text
//! tokens → read → ast → names, shape → lower → program → findings → conflicts, fixes
//!                             └→ lexicon ────────┘
//! ```
//!
//! No stage stops at a mistake. Each reports it and puts something harmless in its place, so one
//! run finds every mistake and none causes another.

mod analyse;
mod explain;
mod messages;
mod rust;
mod validate;
pub mod ast;
mod diagnostic;
pub mod lexicon;
mod lower;
pub mod program;
mod read;

use proc_macro2::TokenStream;

pub use diagnostic::{Diagnostic, Fix, Note, Place, Severity, Warning};
use program::Program;
pub use rust::tokens::token_count;
pub use rust::variables::mentions;

/// The name under which types in a [`Program`] refer to the runtime's `private` module.
pub const RUNTIME: &str = "__ll1";

/// All that is known about one `grammar!`.
pub struct Checked {
    /// The grammar as written, as far as it could be read.
    pub syntax: ast::Grammar,
    /// The grammar lowered. Code may be generated from it only if there are no errors.
    pub program: Program,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the sets of `program` mean anything: they do if its only errors are conflicts, left
    /// recursion, rules that never end and repeated items that can be empty.
    pub well_formed: bool,
}

impl Checked {
    /// Whether the grammar is refused.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads and checks what stands between the braces of a `grammar!`.
pub fn check(tokens: TokenStream) -> Checked {
    let mut diagnostics = Vec::new();
    let mut syntax = read::grammar(tokens, &mut diagnostics);
    shape::check(&mut syntax, &mut diagnostics);
    let names = names::resolve(&syntax, &mut diagnostics);
    parameters::check_expansion(&mut syntax, &names, &mut diagnostics);
    let mut program = lower::lower(&syntax, &names, &mut diagnostics);
    let too_large = size::check(&syntax, &program);
    let is_oversized = too_large.is_some();
    diagnostics.extend(too_large);
    program.lexicon = lexicon::build(&syntax, &program.tokens, &mut diagnostics);

    let well_formed = diagnostics.is_empty();
    if !is_oversized {
        conflicts::check(&syntax, &names, &program, &mut diagnostics);
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        // What looks unused or needless may only be cut off by a mistake.
        diagnostics.retain(Diagnostic::is_error);
    } else {
        byte_order_mark::check(&syntax, &mut diagnostics);
        unused::check(&syntax, &names, &mut diagnostics);
    }
    diagnostic::put_in_order(&mut diagnostics);
    Checked { syntax, program, diagnostics, well_formed }
}
