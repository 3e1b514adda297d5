//! The notations in which grammars are published, each read by its own definition.
//!
//! ```text
//! text → yacc | antlr | w3c | iso | abnf → Written → resolve → Lowered
//! ```

mod abnf;
mod antlr;
mod code;
mod iso;
mod resolve;
mod starts;
mod w3c;
mod written;
mod yacc;

use ll1::ErrorKind;

use crate::args::Notation;
use crate::diagnostic::Diagnostic;
use crate::limits;
pub use resolve::lower;
pub use written::{Kind, Written};

/// The `max_depth` of each notation's parser. It is above the limit on nesting, which [`Written`] checks exactly.
const MAX_DEPTH: usize = limits::NESTING + 8;
/// The `max_stack` of each notation's parser: enough for [`MAX_DEPTH`] in a debug build.
const MAX_STACK: usize = 4 << 20;

type Parsed = Result<(), ll1::Error<Diagnostic>>;

/// The reader of one notation.
pub struct Reader {
    /// The notation's name in a sentence.
    pub name: &'static str,
    read: fn(&str, &mut Written) -> Result<(), Diagnostic>,
}

impl Reader {
    /// The reader of `notation`, or `None` for Rust and textbook grammars, which other modules read.
    pub fn of(notation: Notation) -> Option<Self> {
        Some(match notation {
            Notation::Yacc => Self { name: "yacc", read: yacc::read },
            Notation::Antlr => Self { name: "ANTLR 4", read: antlr::read },
            Notation::W3cEbnf => Self { name: "W3C EBNF", read: w3c::read },
            Notation::IsoEbnf => Self { name: "ISO EBNF", read: iso::read },
            Notation::Abnf => Self { name: "ABNF", read: abnf::read },
            Notation::Textbook | Notation::Rust => return None,
        })
    }

    pub fn parse(&self, text: &str) -> Result<Written, Diagnostic> {
        let mut written = Written::default();
        (self.read)(text, &mut written)?;
        match (written.definitions.is_empty(), written.lexical_rules.is_empty()) {
            (false, _) => Ok(written),
            (true, true) => Err(Diagnostic::error("no grammar rule was found")),
            (true, false) => Err(Diagnostic::error("the file has only rules for a lexer")),
        }
    }
}

/// A parser's error as a diagnostic.
fn diagnosed(parsed: Parsed) -> Result<(), Diagnostic> {
    parsed.map_err(|error| match error.kind() {
        ErrorKind::Action(diagnostic) => diagnostic.clone(),
        ErrorKind::TooDeep => limits::too_deep(&error.span()),
        _ => Diagnostic::error(error.message().to_string()).at(&error.span()),
    })
}

/// A token's text without its first and last byte.
fn unquoted(token: &str) -> &str {
    &token[1..token.len() - 1]
}
