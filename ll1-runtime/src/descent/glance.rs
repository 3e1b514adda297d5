//! The fast path of context-dependent lexing: a token in the middle of a line, which one scan finds.
//!
//! Whatever needs more, such as two rival tokens, a comment or a line end, is left to the full lexer.

use super::contextual::Follow;
use super::text::Blanks;
use crate::lex::byte_class::BlankRun;
use crate::lex::first_bytes::{FirstBytes, any};
use crate::lex::lexer::{ANY_OVERRUN, Lexer};
use crate::lex::patterns::Scanners;
use crate::token::{Kind, Lexeme, UNCLOSED};

/// The scanners that the macro generates. What they know is constant, so the compiler can drop
/// each test that a constant context settles.
pub trait CompiledScanners: Scanners {
    /// The lexer of the ordinary tokens and the skips.
    type Ordinary: Lexer;

    /// The tokens by their first byte.
    const FIRST_BYTES: FirstBytes;
    /// The pairs of brackets between which `indent` skips line ends.
    const BRACKETS: &[[Kind; 2]];
}

impl<const WIDTH: usize> Follow<WIDTH> {
    /// Whether it has a second set, of the tokens that can come after skipped text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn minds_spacing<S: CompiledScanners>() -> bool {
        WIDTH > S::FIRST_BYTES.contextual.len()
    }

    /// All its tokens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tokens<S: CompiledScanners>(&self) -> &[u64] {
        &self.0[..S::FIRST_BYTES.contextual.len()]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn allows_skipping<S: CompiledScanners>(&self) -> bool {
        !Self::minds_spacing::<S>() || any(self.0[WIDTH / 2..].iter().copied())
    }
}

/// The token after `last`, if it is an ordinary one that no contextual token of `context` starts
/// like, and only blanks come before it. `transitions` and `blanks` are as for an inlined scan.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ordinary<S: CompiledScanners, const WIDTH: usize>(
    (bytes, last): (&[u8], usize),
    context: &Follow<WIDTH>,
    (transitions, blanks): (u64, Blanks),
    indent: Option<&mut BlankRun>,
) -> Option<Lexeme> {
    let start = match blanks {
        Blanks::Likely if context.allows_skipping::<S>() => {
            S::Ordinary::skip_blanks(bytes, last, indent)
        }
        _ => last,
    };
    let set = context.tokens::<S>();
    if S::FIRST_BYTES.has_contextual(set)
        && (S::FIRST_BYTES.starts_contextual(set, *bytes.get(last)?)
            || S::FIRST_BYTES.starts_contextual(set, *bytes.get(start)?))
    {
        return None;
    }
    let (kind, end) = S::Ordinary::scan(bytes, start, transitions & !ANY_OVERRUN);
    (kind < UNCLOSED).then_some(Lexeme { kind, start, end })
}

/// The token at `start`, if it is a `kind` and nothing else in `context` starts like it. That is
/// a contextual token but no soft keyword, and `L` is its lexer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn contextual<S: CompiledScanners, L: Lexer, const WIDTH: usize>(
    (bytes, start): (&[u8], usize),
    context: &Follow<WIDTH>,
    kind: Kind,
) -> Option<Lexeme> {
    let first = *bytes.get(start)?;
    if !S::FIRST_BYTES.starts_only(context.tokens::<S>(), first, kind)
        || context.allows_skipping::<S>() && S::FIRST_BYTES.starts_skip(first)
    {
        return None;
    }
    let (found, end) = L::scan(bytes, start, !ANY_OVERRUN);
    (found == kind).then_some(Lexeme { kind, start, end })
}
