//! Size limits, so that no file makes the command hang or run out of memory.

use crate::diagnostic::{Diagnostic, Span};

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 16 << 20;
/// Rust tokens in one `grammar!`.
pub const RUST_TOKENS: usize = 250_000;
/// Lines of a textbook grammar that are neither blank nor comments.
pub const LINES: usize = 1_000_000;
/// Symbols and bars on the right sides of a grammar that is not in Rust.
pub const SYMBOLS: usize = 2_000_000;
/// Different terminals in a grammar that is not in Rust.
pub const TERMINALS: usize = 500_000;
/// Bytes in a name, or in a run of symbols with no space.
pub const WORD_BYTES: usize = 10_000;
/// Rules in a grammar, with the helper rules that brackets and repetitions make.
pub const RULES: usize = 200_000;
/// Brackets and postfix operators around one symbol.
pub const NESTING: usize = 256;
/// Symbols that `fix` may write.
pub const FIX_SYMBOLS: usize = 2_000_000;
/// Bytes of sets, table, trace, inputs or report.
pub const OUTPUT_BYTES: usize = 64 << 20;
/// Productions and symbols that `sets --steps` may visit for one kind of set, over all of its rounds.
pub const STEP_VISITS: usize = 2_000_000;

/// Fails if strings of these lengths would total more than [`OUTPUT_BYTES`]. Stops reading `lengths` at that point.
pub fn check_output(
    what: &str,
    lengths: impl IntoIterator<Item = usize>,
) -> Result<(), Diagnostic> {
    /// Bytes allowed around each string for separators, padding or tags.
    const MARKUP: usize = 16;
    let mut left = OUTPUT_BYTES;
    for len in lengths {
        left = left.checked_sub(len.saturating_add(MARKUP)).ok_or_else(|| {
            Diagnostic::error(format!(
                "{what} would be over the limit of {} MB",
                OUTPUT_BYTES >> 20
            ))
        })?;
    }
    Ok(())
}

/// Refuses a grammar whose `count` of `what` is over `limit`, with an error that points at `span`.
pub fn check(count: usize, limit: usize, what: &str, span: &Span) -> Result<(), Diagnostic> {
    if count <= limit {
        return Ok(());
    }
    Err(Diagnostic::error(format!("the grammar is over the limit of {limit} {what}")).at(span))
}

/// Refuses the word at `span` if it is longer than [`WORD_BYTES`].
pub fn check_word(span: &Span) -> Result<(), Diagnostic> {
    check(span.len(), WORD_BYTES, "bytes in a word", &(span.start..span.start))
}

/// The error for passing [`NESTING`].
pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("this is nested over the limit of {NESTING} levels")).at(span)
}
