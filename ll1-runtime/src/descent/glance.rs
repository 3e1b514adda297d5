//! The fast path of context-dependent lexing: a token on the line of the last, which one scan finds.
//!
//! Whatever needs more, such as two rival tokens or a new line, is left to the full lexer.

use super::contextual::Follow;
use crate::lex::byte_class::BlankRun;
use crate::lex::first_bytes::{FirstBytes, any};
use crate::lex::lexer::{ANY_OVERRUN, Lexer};
use crate::lex::patterns::Scanners;
use crate::token::{Indentation, Kind, Lexeme, SKIPPED, UNCLOSED};

/// The scanners that the macro generates. What they know is constant, so the compiler can drop
/// each test that a constant context settles.
pub trait CompiledScanners: Scanners {
    /// The lexer of the ordinary tokens and the skips.
    type Ordinary: Lexer;

    /// The tokens by their first byte.
    const FIRST_BYTES: FirstBytes;
    /// The tokens of `indent`, if the grammar has that.
    const INDENTATION: Option<Indentation>;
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
    pub(super) fn allows_skipping<S: CompiledScanners>(&self) -> bool {
        !Self::minds_spacing::<S>() || any(self.0[WIDTH / 2..].iter().copied())
    }
}

/// What one scan by the ordinary patterns has found.
pub(super) enum Glance {
    /// A token, or skipped text.
    Found(Lexeme),
    /// A contextual token may start at this offset, and only blanks come before it.
    Contested(usize),
    /// Nothing that is sure.
    Nothing,
}

/// Looks at what follows `last` and any blanks. Only the start `transitions` given are taken.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ordinary<S: CompiledScanners, const WIDTH: usize>(
    (bytes, last): (&[u8], usize),
    context: &Follow<WIDTH>,
    transitions: u64,
    indent: Option<&mut BlankRun>,
) -> Glance {
    let may_skip = context.allows_skipping::<S>();
    let start = if may_skip { S::Ordinary::skip_blanks(bytes, last, indent) } else { last };
    let set = context.tokens::<S>();
    if S::FIRST_BYTES.has_contextual(set) {
        for at in [last, start] {
            match bytes.get(at) {
                None => return Glance::Nothing,
                Some(&byte) if S::FIRST_BYTES.starts_contextual(set, byte) => {
                    return Glance::Contested(at);
                }
                Some(_) => {}
            }
        }
    }
    // A long match of a skip would be read in vain, and again at the next token.
    if !may_skip && bytes.get(start).is_some_and(|&byte| S::FIRST_BYTES.starts_skip(byte)) {
        return Glance::Nothing;
    }
    match S::Ordinary::scan(bytes, start, transitions & !ANY_OVERRUN) {
        (kind @ (..UNCLOSED | SKIPPED), end) => Glance::Found(Lexeme { kind, start, end }),
        _ => Glance::Nothing,
    }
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

/// The newline token at `start`, if an LF is there and nothing in `context` starts with one. No
/// bracket may be open.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn newline<S: CompiledScanners, const WIDTH: usize>(
    (bytes, start): (&[u8], usize),
    context: &Follow<WIDTH>,
) -> Option<Lexeme> {
    let kind = S::INDENTATION?.newline;
    let is_newline = bytes.get(start) == Some(&b'\n')
        && !S::FIRST_BYTES.starts_ordinary(b'\n')
        && !S::FIRST_BYTES.starts_contextual(context.tokens::<S>(), b'\n');
    is_newline.then_some(Lexeme { kind, start, end: start + 1 })
}
