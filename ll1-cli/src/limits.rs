//! The sizes past which the command refuses, so that no file makes it hang or run out of memory.

use crate::diagnostic::{Diagnostic, Span};

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 16 << 20;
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
/// Diagnostics of one kind that are spelled out. The rest are counted.
pub const DIAGNOSTICS: usize = 50;

/// Refuses an output whose pieces, of these lengths, would pass [`OUTPUT_BYTES`]. It stops counting there.
pub fn check_output(
    what: &str,
    lengths: impl IntoIterator<Item = usize>,
) -> Result<(), Diagnostic> {
    /// What stands around a piece: separators, padding or tags.
    const MARKUP: usize = 16;
    let fits = lengths
        .into_iter()
        .try_fold(OUTPUT_BYTES, |left, len| left.checked_sub(len.saturating_add(MARKUP)));
    match fits {
        Some(_) => Ok(()),
        None => Err(Diagnostic::error(format!(
            "{what} would be over the limit of {} MB",
            OUTPUT_BYTES >> 20
        ))),
    }
}

/// The error for passing [`NESTING`].
pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("this is nested over the limit of {NESTING} levels")).at(span)
}
