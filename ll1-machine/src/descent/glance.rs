//! The fast path of context-dependent lexing: a token on the same line as the last one, found by one scan.
//!
//! Whatever needs more, such as a rival regex, is left to the full lexer.

use ll1_runtime::lex::byte_class::BlankRun;
use ll1_runtime::lex::lexer::{ANY_OVERRUN, Lexer};
use ll1_runtime::token::{Indentation, Kind, Lexeme, UNSCANNED};
use ll1_runtime::token_set::bits::any;

use super::follow::Follow;
use crate::lex::first_bytes::FirstBytes;
use crate::lex::patterns::Scanners;

/// The scanners that the macro generates. What they know is constant, so the compiler can drop
/// each test that a constant context settles.
pub trait CompiledScanners: Scanners {
    /// The lexer of the ordinary tokens and the skips.
    type Ordinary: Lexer;

    /// The tokens by their first byte.
    const FIRST_BYTES: FirstBytes<'static>;
    /// The set of the contextual tokens that [`literal`](Self::literal) finds.
    const LITERALS: &[u64];
    /// The tokens of `indent`, if the grammar has that.
    const INDENTATION: Option<Indentation<'static>>;

    /// The kind and length of the longest of those literals that is in `set` and starts `rest`. The kind is
    /// [`UNSCANNED`] if an ordinary match may be longer.
    fn literal(rest: &[u8], set: &[u64]) -> Option<(Kind, usize)>;
}

impl<const WIDTH: usize> Follow<WIDTH> {
    /// Whether it has a second set, of the tokens that can come after skipped text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn minds_spacing<S: CompiledScanners>() -> bool {
        WIDTH > S::FIRST_BYTES.contextual.len()
    }

    /// Its tokens that can come after skipped text if `is_spaced`, or else all.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tokens_if<S: CompiledScanners>(&self, is_spaced: bool) -> &[u64] {
        match is_spaced && Self::minds_spacing::<S>() {
            true => &self.0[WIDTH / 2..],
            false => self.tokens::<S>(),
        }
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

/// Where the next token or skipped text starts.
pub(super) enum Start {
    /// Only an ordinary token or a skip can start here.
    Ordinary(usize),
    /// A contextual token can start here too.
    Contested(usize),
}

/// Passes any blanks after `last`, unless a contextual token starts like them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn start<S: CompiledScanners, const WIDTH: usize>(
    (bytes, last): (&[u8], usize),
    context: &Follow<WIDTH>,
    indent: Option<&mut BlankRun>,
) -> Start {
    let may_skip = context.allows_skipping::<S>();
    let start = if may_skip { S::Ordinary::skip_blanks(bytes, last, indent) } else { last };
    let set = context.tokens::<S>();
    if !S::FIRST_BYTES.has_contextual(set) {
        Start::Ordinary(start)
    } else if start > last && S::FIRST_BYTES.contests_skip(set, bytes, last) {
        Start::Contested(last)
    } else if bytes.get(start).is_some_and(|&first| S::FIRST_BYTES.starts_contextual(set, first)) {
        Start::Contested(start)
    } else {
        Start::Ordinary(start)
    }
}

/// The kind and the end of the ordinary token or the skipped text that these start `transitions` lead to.
/// Any other kind says that nothing is sure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ordinary<S: CompiledScanners, const WIDTH: usize>(
    (bytes, start): (&[u8], usize),
    context: &Follow<WIDTH>,
    transitions: u64,
) -> (Kind, usize) {
    // A long match of a skip would be read in vain, and again at the next token.
    if !context.allows_skipping::<S>()
        && bytes.get(start).is_some_and(|&byte| S::FIRST_BYTES.starts_skip(byte))
    {
        return (UNSCANNED, start);
    }
    S::Ordinary::scan(bytes, start, transitions & !ANY_OVERRUN)
}

/// The kind and the length of the contextual literal at `start`, or [`UNSCANNED`] if another match may beat it.
/// `None` if no contextual token of `context` matches there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn literal<S: CompiledScanners, const WIDTH: usize>(
    (bytes, start): (&[u8], usize),
    context: &Follow<WIDTH>,
    is_spaced: bool,
) -> Option<(Kind, usize)> {
    let (set, rest) = (context.tokens_if::<S>(is_spaced), bytes.get(start..)?);
    if S::FIRST_BYTES.starts_contextual_but(set, *rest.first()?, S::LITERALS) {
        return Some((UNSCANNED, 0));
    }
    S::literal(rest, set)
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

/// The newline token at `start`, if an LF is there and nothing in `context` starts with one.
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
