//! Context-dependent lexing for the typed parser.
//!
//! Each rule function receives the [`Follow`] of its call, and computes from it the exact context
//! of each token that it fetches.

mod fetch;

use core::ops::Range;

use super::follow::Follow;
use super::glance::{self, CompiledScanners, Start};
use super::parser::{Parser, Source};
use super::table_aid::Revisit;
use crate::lex::byte_class::BlankRun;
use crate::lex::contextual::{ContextualSource, Trivia};
use crate::lex::lexer::{ALL_TRANSITIONS, Lexer};
use crate::lex::patterns::Scanners;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::Read;
use crate::table::inspect::Grammar;
use crate::table::{Context, Contexts};
use crate::token::{END, Kind, Lexeme, SKIPPED, UNCLOSED};

/// A text with its patterns, and the parser's place in it.
pub struct ContextualText<'input, S: Scanners, T = ()> {
    source: ContextualSource<'input, S>,
    contexts: &'static Contexts,
    /// The current token as it was read, and the point after it. The fast path leaves out the
    /// offsets, which the parser has.
    read: Read,
    /// The fast path may follow a token that ends here or later.
    glance_from: usize,
    /// Predicts the length of a run of blanks, for inlined scans.
    indent: BlankRun,
    count: usize,
    /// Receives the skipped text. The fast path leaves out runs of blanks.
    pub(crate) trivia: T,
}

impl<'input, S: CompiledScanners, T: Trivia> ContextualText<'input, S, T> {
    /// The tokens of `input`, of which the first is read in the context `first`.
    #[inline]
    pub fn new<const WIDTH: usize>(
        scanners: S,
        grammar: &Grammar,
        input: &'input S::Input,
        first: &Follow<WIDTH>,
        trivia: T,
    ) -> Self {
        let mut text = Self {
            source: ContextualSource::new(scanners, &grammar.0, input),
            contexts: grammar.0.contexts.expect("the tokens of this grammar depend on their place"),
            read: Read { token: RawToken::new(END, 0, 0), after: Cursor::default() },
            glance_from: usize::MAX,
            indent: BlankRun::default(),
            count: 0,
            trivia,
        };
        text.fetch_in_full(&mut text.lexeme(), &first.0);
        text
    }

    /// The last token that the full lexer has read.
    #[inline]
    fn lexeme(&self) -> Lexeme {
        let RawToken { kind, start, end, .. } = self.read.token;
        Lexeme { kind, start, end }
    }
}

impl<S: CompiledScanners, T: Trivia, E> Source<E> for ContextualText<'_, S, T> {
    #[inline]
    fn first(&mut self) -> Lexeme {
        self.lexeme()
    }

    #[inline]
    fn token_id(&self, _: &Lexeme) -> usize {
        self.count
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.source.matcher.input.as_ref())
    }

    fn take_error(&mut self) -> Option<E> {
        None
    }
}

impl<S: Scanners, T> Rereadable for ContextualText<'_, S, T> {
    fn look(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken {
        let token = self.source.look(cursor, context);
        self.glance_from = self.glance_from.max(self.source.matcher.fresh_from());
        token
    }

    fn length(&self) -> Option<usize> {
        Rereadable::length(&self.source)
    }
}

impl<S: CompiledScanners, T: Trivia, E> Revisit<E> for ContextualText<'_, S, T> {
    #[inline]
    fn current(&self, &Lexeme { kind, start, end }: &Lexeme) -> Read {
        let Read { token, after } = self.read;
        // Only an empty token is shown or ordered by more than its offsets.
        let whole = if start == end { token } else { RawToken::new(kind, start, end) };
        let token = RawToken { kind, is_spaced: token.is_spaced, ..whole };
        Read { token, after: Cursor { at: end, ..after } }
    }

    #[inline]
    fn is_current(&self, _: &Lexeme, _: RawToken, taken: usize) -> bool {
        taken + 1 >= self.count
    }

    #[inline(never)]
    fn second<const WIDTH: usize>(&mut self, token: &Lexeme, bound: [u64; WIDTH]) -> Option<Kind> {
        let (bound, bytes) = (Follow(bound), self.source.matcher.input.as_ref());
        // Where nothing may be skipped, a token could take the place of the blanks.
        let is_sure = |start| {
            start == token.end
                || !Follow::<WIDTH>::minds_spacing::<S>()
                || !S::FIRST_BYTES.starts_any(bound.tokens::<S>(), bytes[token.end])
        };
        if let Some(rest) = self.rest_after(token)
            && let Start::Ordinary(start) =
                glance::start::<S, WIDTH>(rest, &bound, Some(&mut self.indent))
            && let (kind @ ..UNCLOSED, _) =
                glance::ordinary::<S, WIDTH>((bytes, start), &bound, ALL_TRANSITIONS)
            && is_sure(start)
        {
            return Some(kind);
        }
        self.source.matcher.used_context = false;
        let mut cursor = Cursor { at: token.end, ..self.read.after };
        let next = self.look(&mut cursor, self.contexts.view(&bound.0));
        (!self.source.matcher.used_context).then_some(next.kind)
    }

    #[inline]
    fn take_as(&mut self, kind: Kind) {
        self.read.token.kind = kind;
    }
}

impl<'input, S: CompiledScanners, T: Trivia, E, const ROWS: usize, const LISTS: usize, A>
    Parser<ContextualText<'input, S, T>, E, ROWS, LISTS, A>
{
    /// Moves on to the next token, lexing it in `context`.
    #[inline]
    pub fn advance_in<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>) {
        self.source.fetch(&mut self.token, context);
    }

    /// The same, inlining these start `transitions` of the ordinary tokens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_in_by<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>, transitions: u64) {
        self.source.fetch_by(&mut self.token, context, transitions);
    }

    /// Moves on if the next token is plainly the contextual `kind`, whose lexer `L` is inlined.
    /// Returns whether it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_to<L: Lexer, const WIDTH: usize>(
        &mut self,
        kind: Kind,
        context: &Follow<WIDTH>,
    ) -> bool {
        let rest = self.source.rest_after(&self.token);
        let next = rest.and_then(|rest| glance::contextual::<S, L, WIDTH>(rest, context, kind));
        next.map(|next| self.source.take::<WIDTH>(&mut self.token, next)).is_some()
    }

    /// Called between the items of a `#[no_skip]` rule. Hides the current token if text was skipped
    /// before it.
    #[inline]
    pub fn want_touching(&mut self) {
        if self.source.read.token.is_spaced {
            self.token.kind = SKIPPED;
        }
    }

    /// Called between the items of any other rule. Undoes [`want_touching`](Self::want_touching).
    #[inline]
    pub fn allow_spacing(&mut self) {
        self.token.kind = self.source.read.token.kind;
    }

    /// How many tokens have been fetched.
    #[inline]
    pub fn fetched(&self) -> usize {
        self.source.count
    }

    /// The text of the current token.
    #[inline]
    pub fn token_text(&self) -> &'input S::Input {
        self.text(self.token.start..self.token.end)
    }

    /// The text of a span that this parser gave.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'input S::Input {
        &self.source.source.matcher.input[span]
    }
}
