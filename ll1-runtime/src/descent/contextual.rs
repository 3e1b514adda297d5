//! Context-dependent lexing for the typed parser.
//!
//! Each rule function receives the [`Follow`] of its call, and computes from it the exact context
//! of each token that it fetches.

use core::ops::Range;

use super::parser::{Parser, Source};
use super::table_aid::Revisit;
use crate::lex::contextual::{ContextualSource, Trivia};
use crate::lex::patterns::Scanners;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::Read;
use crate::table::inspect::Grammar;
use crate::table::{Context, Contexts};
use crate::token::{END, Kind, Lexeme, SKIPPED};
use crate::tree::recorder::{Recorder, Recording, Views};

/// A context (the tokens that can come next) as a bit set.
#[derive(Clone, Copy, Debug)]
pub struct Follow<const WIDTH: usize>(pub [u64; WIDTH]);

impl<const WIDTH: usize> Follow<WIDTH> {
    /// The union of the two sets.
    #[inline]
    #[must_use]
    pub fn or(&self, other: &Self) -> Self {
        Self(core::array::from_fn(|index| self.0[index] | other.0[index]))
    }

    /// The intersection of the two sets.
    #[inline]
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        Self(core::array::from_fn(|index| self.0[index] & other.0[index]))
    }
}

/// A text with its patterns, and the parser's place in it.
pub struct ContextualText<'input, S: Scanners, T = ()> {
    source: ContextualSource<'input, S>,
    contexts: &'static Contexts,
    /// The current token as it was read, and the point after it.
    read: Read,
    count: usize,
    /// Receives the skipped text.
    trivia: T,
}

impl<'input, S: Scanners, T: Trivia> ContextualText<'input, S, T> {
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
            count: 0,
            trivia,
        };
        text.fetch(&first.0);
        text
    }

    #[inline(never)]
    fn fetch(&mut self, context: &[u64]) -> Lexeme {
        self.count += 1;
        self.read.token =
            self.source.next(&mut self.read.after, self.contexts.view(context), &mut self.trivia);
        self.lexeme()
    }

    #[inline]
    fn lexeme(&self) -> Lexeme {
        let RawToken { kind, start, end, .. } = self.read.token;
        Lexeme { kind, start, end }
    }
}

impl<S: Scanners, V: Views> Recording for ContextualText<'_, S, Recorder<V>> {
    type Views = V;

    #[inline(always)]
    fn recorder(&mut self) -> &mut Recorder<V> {
        &mut self.trivia
    }
}

impl<S: Scanners, T: Trivia, E> Source<E> for ContextualText<'_, S, T> {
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
        self.source.look(cursor, context)
    }

    fn length(&self) -> Option<usize> {
        Rereadable::length(&self.source)
    }
}

impl<S: Scanners, T: Trivia, E> Revisit<E> for ContextualText<'_, S, T> {
    #[inline]
    fn current(&self, token: &Lexeme) -> Read {
        Read { token: RawToken { kind: token.kind, ..self.read.token }, ..self.read }
    }

    #[inline]
    fn is_current(&self, _: &Lexeme, _: RawToken, taken: usize) -> bool {
        taken + 1 >= self.count
    }

    #[inline]
    fn second(&mut self, _: &Lexeme, bound: &[u64]) -> Option<Kind> {
        self.source.matcher.used_context = false;
        let token = self.source.look(&mut { self.read.after }, self.contexts.view(bound));
        (!self.source.matcher.used_context).then_some(token.kind)
    }

    #[inline]
    fn take_as(&mut self, kind: Kind) {
        self.read.token.kind = kind;
    }
}

impl<'input, S: Scanners, T: Trivia, E, const ROWS: usize, const LISTS: usize, A>
    Parser<ContextualText<'input, S, T>, E, ROWS, LISTS, A>
{
    /// Moves on to the next token, lexing it in `context`.
    #[inline]
    pub fn advance_in<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>) {
        self.token = self.source.fetch(&context.0);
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
