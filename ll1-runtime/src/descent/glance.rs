//! The fast path of context-dependent lexing: a token on the line of the last, which one scan finds.
//!
//! Whatever needs more, such as a rival regex or a new line, is left to the full lexer.

use super::contextual::Follow;
use crate::lex::byte_class::BlankRun;
use crate::lex::first_bytes::{FirstBytes, any};
use crate::lex::lexer::{ALL_TRANSITIONS, ANY_OVERRUN, Lexer};
use crate::lex::patterns::Scanners;
use crate::token::{INVALID, Indentation, Kind, Lexeme, SKIPPED, UNCLOSED};

/// The scanners that the macro generates. What they know is constant, so the compiler can drop
/// each test that a constant context settles.
pub trait CompiledScanners: Scanners {
    /// The lexer of the ordinary tokens and the skips.
    type Ordinary: Lexer;

    /// The tokens by their first byte.
    const FIRST_BYTES: FirstBytes;
    /// By kind, the text of each contextual token that matches only that. The others are empty.
    const LITERALS: &[&[u8]];
    /// The tokens of `indent`, if the grammar has that.
    const INDENTATION: Option<Indentation>;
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

/// What a glance has found.
pub(super) enum Glance {
    /// A token, or skipped text.
    Found(Lexeme),
    /// A contextual token may start at this offset, and only blanks come before it.
    Contested(usize),
    /// Nothing that is sure.
    Nothing,
}

/// How much a glance looks for. An inlined one must be small.
pub(super) enum Scope<'blanks> {
    /// The ordinary tokens that these start transitions lead to.
    Inlined(u64, &'blanks mut BlankRun),
    /// All ordinary tokens, and contextual literals. It has the end of the last token.
    Full(usize),
}

/// Looks at what follows `last` and any blanks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn next<S: CompiledScanners, const WIDTH: usize>(
    (bytes, last): (&[u8], usize),
    context: &Follow<WIDTH>,
    scope: Scope<'_>,
) -> Glance {
    let (transitions, indent, token_end) = match scope {
        Scope::Inlined(transitions, indent) => (transitions, Some(indent), None),
        Scope::Full(token_end) => (ALL_TRANSITIONS, None, Some(token_end)),
    };
    let may_skip = context.allows_skipping::<S>();
    let start = if may_skip { S::Ordinary::skip_blanks(bytes, last, indent) } else { last };
    let (set, mut rival) = (context.tokens::<S>(), None);
    if S::FIRST_BYTES.has_contextual(set) {
        let (Some(&blank), Some(&first)) = (bytes.get(last), bytes.get(start)) else {
            return Glance::Nothing;
        };
        if start > last && S::FIRST_BYTES.starts_contextual(set, blank) {
            return Glance::Contested(last);
        } else if S::FIRST_BYTES.starts_contextual(set, first) {
            let Some(token_end) = token_end else { return Glance::Contested(start) };
            match longest_literal::<S>(bytes, start, context.tokens_if::<S>(start > token_end)) {
                Glance::Found(literal) => rival = Some(literal),
                Glance::Nothing => {}
                contested => return contested,
            }
        }
    }
    // A long match of a skip would be read in vain, and again at the next token.
    if !may_skip && bytes.get(start).is_some_and(|&byte| S::FIRST_BYTES.starts_skip(byte)) {
        return Glance::Nothing;
    }
    match (S::Ordinary::scan(bytes, start, transitions & !ANY_OVERRUN), rival) {
        ((kind @ (..UNCLOSED | SKIPPED), end), None) => Glance::Found(Lexeme { kind, start, end }),
        (_, None) => Glance::Nothing,
        ((..UNCLOSED | SKIPPED | INVALID, end), Some(literal)) if end <= literal.end => {
            Glance::Found(literal)
        }
        (_, Some(_)) => Glance::Contested(start),
    }
}

/// The longest contextual token of `set` at `start`, if all that can start there are literals.
#[cfg_attr(not(debug_assertions), inline(always))]
fn longest_literal<S: CompiledScanners>(bytes: &[u8], start: usize, set: &[u64]) -> Glance {
    let (rest, mut longest, mut length) = (&bytes[start..], Glance::Nothing, 0);
    for kind in S::FIRST_BYTES.rivals(set, rest[0]) {
        let literal = S::LITERALS[kind];
        if literal.is_empty() {
            return Glance::Contested(start);
        }
        // Literals are too short for a call of `memcmp` to pay.
        if (length + 1..=rest.len()).contains(&literal.len())
            && literal.iter().zip(rest).all(|(own, found)| own == found)
        {
            length = literal.len();
            longest = Glance::Found(Lexeme { kind: kind as Kind, start, end: start + length });
        }
    }
    longest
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
