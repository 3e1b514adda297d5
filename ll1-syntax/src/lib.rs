//! Reads and checks the `grammar!` language of [`ll1`](https://docs.rs/ll1).
//!
//! This crate serves the macro and the `ll1` command, so that both give the same verdict in the
//! same words. Its interface may change in any release.
//!
//! Each module is a stage, and uses only those before it:
//!
//! | Module | Holds |
//! | --- | --- |
//! | [`rust`], [`diagnostic`], [`ast`], [`program`] | The data |
//! | `messages` | The words of every diagnostic |
//! | `read` | Tokens to a syntax tree |
//! | `validate` | Names, attributes, parameters and unused items |
//! | [`lexicon`] | Patterns to an automaton |
//! | `lower` | The syntax tree to a program and its BNF |
//! | `analyse` | What keeps the program from being LL(1) |
//! | `explain` | Examples, causes and checked fixes for that |
//! | [`table`] | The program to the static table |
//!
//! No stage stops at a mistake. Each reports it and puts something harmless in its place, so one
//! run finds every mistake and none causes another.

mod analyse;
pub mod ast;
pub mod diagnostic;
mod explain;
pub mod lexicon;
mod lower;
mod messages;
pub mod program;
mod read;
pub mod rust;
pub mod table;
mod validate;

use proc_macro2::TokenStream;

pub use analyse::cells::{SharedCell, shared_cells};
use analyse::findings::Findings;
use analyse::size;
pub use diagnostic::{Diagnostic, Fix, Note, Place, Severity, Warning};
use lexicon::Lexicon;
use program::Program;
use validate::{byte_order_mark, declarations, flags, names, parameters, unused, views};

/// All that is known about one `grammar!`.
pub struct Checked {
    /// The grammar as written, as far as it could be read.
    pub syntax: ast::Grammar,
    /// The grammar lowered. Code may be generated from it only if there are no errors.
    pub program: Program,
    /// The patterns, unless the lexer is `extern` or too large.
    pub lexicon: Option<Lexicon>,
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
    Lowered::new(tokens).analyse()
}

/// Whether [`check`] would give no error and no warning. It is far quicker on a grammar with conflicts, which it
/// does not explain.
pub fn is_clean(tokens: TokenStream) -> bool {
    let lowered = Lowered::new(tokens);
    lowered.checked.diagnostics.is_empty()
        && !Findings::of(&lowered.checked.program).needs_explaining()
        && lowered.analyse().diagnostics.is_empty()
}

/// A grammar whose BNF has yet to be analysed.
struct Lowered {
    checked: Checked,
    names: names::Names,
}

impl Lowered {
    fn new(tokens: TokenStream) -> Self {
        let mut diagnostics = Vec::new();
        let mut syntax = read::grammar(tokens, &mut diagnostics);
        declarations::check(&mut syntax, &mut diagnostics);
        views::check(&mut syntax, &mut diagnostics);
        let names = names::resolve(&syntax, names::MAX_SUGGESTIONS, &mut diagnostics);
        flags::check(&mut syntax, &names, &mut diagnostics);
        parameters::check_expansion(&mut syntax, &names, &mut diagnostics);
        let lexicon = lexicon::build(&syntax, &names.tokens, &mut diagnostics);
        let soft_keywords = lexicon.as_ref().map_or(&[][..], |lexicon| &lexicon.soft_keywords);
        let mut program = lower::lower(&syntax, &names, soft_keywords, &mut diagnostics);
        let too_large = size::check(&syntax, &program);
        program.is_oversized |= too_large.is_some();
        diagnostics.extend(too_large);
        let is_tied =
            lexicon.as_ref().is_some_and(|lexicon| lexicon.has_ordinary_ties(&program.tokens));
        let well_formed = diagnostics.is_empty() && !is_tied;
        let checked = Checked { syntax, program, lexicon, diagnostics, well_formed };
        Self { checked, names }
    }

    fn analyse(mut self) -> Checked {
        let Checked { syntax, program, lexicon, diagnostics, .. } = &mut self.checked;
        if !program.is_oversized {
            program.forks =
                explain::check(syntax, &self.names, program, lexicon.as_ref(), diagnostics);
        }
        if diagnostics.iter().any(Diagnostic::is_error) {
            // Drop the warnings: an item may look unused or needless only because of an error.
            diagnostics.retain(Diagnostic::is_error);
        } else {
            byte_order_mark::check(syntax, diagnostics);
            lexicon::check_unused(syntax, diagnostics);
            views::check_unused(syntax, diagnostics);
            flags::check_unused(syntax, program, diagnostics);
            unused::check(syntax, &self.names, diagnostics);
        }
        diagnostic::put_in_order(diagnostics);
        self.checked
    }
}
