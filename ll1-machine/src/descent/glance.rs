//! The fast path of context-dependent lexing: a token on the same line as the last one, found by one scan.
//!
//! Whatever needs more, such as a rival regex, is left to the full lexer.

use core::ops::Range;

use ll1_runtime::lex::byte_class::BlankRun;
use ll1_runtime::lex::context::{Context, ContextLayout, Gap, find_line_end};
use ll1_runtime::lex::lexer::{ANY_OVERRUN, Lexer};
use ll1_runtime::token::{Indentation, Kind, Lexeme, UNSCANNED};
use ll1_runtime::token_set::bits::contains;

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
    /// Where the sets of a context lie.
    const LAYOUT: ContextLayout;

    /// Whether a unit is a byte rather than a character.
    const IS_BYTES: bool;

    /// The keyword and the name of each word.
    const WORDS: &[[Kind; 2]];

    /// The set of the contextual tokens that [`literal`](Self::literal) finds.
    const LITERALS: &[u64];
    /// The tokens of `indent`, if the grammar has that.
    const INDENTATION: Option<Indentation<'static>>;

    /// The kind and length of the longest of those literals that is in `set` and starts `rest`. The kind is
    /// [`UNSCANNED`] if an ordinary match may be longer.
    fn literal(rest: &[u8], set: &[u64]) -> Option<(Kind, usize)>;
}

impl<const WIDTH: usize> Follow<WIDTH> {
    /// It as the full lexer takes it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn view<S: CompiledScanners>(&self) -> Context<'_> {
        Context { words: &self.0, layout: S::LAYOUT }
    }

    /// Its tokens that can come straight after the last one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn touching<S: CompiledScanners>(&self) -> &[u64] {
        self.view::<S>().set(Gap::Nothing)
    }

    /// Whether the tokens that can come after some gap pass `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_set<S: CompiledScanners>(&self, test: impl Fn(&[u64]) -> bool) -> bool {
        // All that can come after blanks can also touch.
        test(self.touching::<S>())
            | (S::LAYOUT.has_lines && test(self.view::<S>().set(Gap::LineEnd)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn allows_skipping<S: CompiledScanners>(&self) -> bool {
        self.view::<S>().allows_skipping()
    }
}

/// What the `skipped` text before a token amounts to.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn gap<S: CompiledScanners>(bytes: &[u8], skipped: Range<usize>) -> Gap {
    let has_line_end = || find_line_end(&bytes[skipped.clone()], S::IS_BYTES).is_some();
    Gap::of(!skipped.is_empty(), S::LAYOUT.has_lines && has_line_end())
}

/// Where the next token or skipped text starts.
pub(super) enum Start {
    /// Only an ordinary token or a skip can start here.
    Ordinary(usize),
    /// A contextual token can start here too.
    Contested(usize),
}

/// The token at `start`, if two bytes tell it. No contextual token starts like such a one, so the context has no say.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn short<S: CompiledScanners>((bytes, start): (&[u8], usize)) -> Option<Lexeme> {
    let (kind, end) = S::Ordinary::SHORT.find(bytes, start)?;
    Some(Lexeme { kind, start, end })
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
    let (first_bytes, first) = (&S::FIRST_BYTES, bytes.get(start));
    if start > last && context.has_set::<S>(|set| first_bytes.contests_blank(set, bytes, last)) {
        Start::Contested(last)
    } else if first_bytes.may_be_contested(bytes, start)
        && first.is_some_and(|&first| {
            context.has_set::<S>(|set| first_bytes.starts_contextual(set, first))
        })
    {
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
    let (kind, end) = S::Ordinary::scan(bytes, start, transitions & !ANY_OVERRUN);
    let may_be_word =
        |&[keyword, name]: &[Kind; 2]| name == kind && S::FIRST_BYTES.starts(keyword, bytes[start]);
    (if S::WORDS.iter().any(may_be_word) { UNSCANNED } else { kind }, end)
}

/// The kind and the length of the contextual literal at `start`, or [`UNSCANNED`] if another match may beat it.
/// `None` if no contextual token of `context` matches there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn literal<S: CompiledScanners, const WIDTH: usize>(
    (bytes, start): (&[u8], usize),
    context: &Follow<WIDTH>,
    gap: Gap,
) -> Option<(Kind, usize)> {
    let (set, rest) = (context.view::<S>().set(gap), bytes.get(start..)?);
    if S::FIRST_BYTES.starts_contextual_but(set, *rest.first()?, S::LITERALS) {
        return Some((UNSCANNED, 0));
    }
    let (kind, length) = S::literal(rest, set)?;
    let is_firm = !S::LAYOUT.has_firm_sets || contains(context.view::<S>().firm_set(gap), kind);
    Some((if is_firm { kind } else { UNSCANNED }, length))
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
    if !S::FIRST_BYTES.starts_only(context.touching::<S>(), first, kind)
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
        && !S::FIRST_BYTES.starts_contextual(context.touching::<S>(), b'\n');
    is_newline.then_some(Lexeme { kind, start, end: start + 1 })
}
