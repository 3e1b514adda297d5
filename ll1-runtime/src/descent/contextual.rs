//! Context-dependent lexing for the typed parser.
//!
//! Each rule function receives the [`Follow`] of its call, and computes from it the exact context
//! of each token that it fetches.

use core::ops::Range;

use super::glance::{self, CompiledScanners, Glance, Scope};
use super::parser::{Parser, Source};
use super::table_aid::Revisit;
use crate::lex::byte_class::BlankRun;
use crate::lex::contextual::{ContextualSource, Trivia};
use crate::lex::indentation::Phase;
use crate::lex::lexer::{ALL_TRANSITIONS, Lexer};
use crate::lex::patterns::Scanners;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::Read;
use crate::table::inspect::Grammar;
use crate::table::{Context, Contexts};
use crate::token::{END, Kind, Lexeme, SKIPPED, UNCLOSED};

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

    /// Replaces `token` with the next one.
    #[inline(never)]
    fn fetch<const WIDTH: usize>(&mut self, token: &mut Lexeme, context: &Follow<WIDTH>) {
        let Some(mut rest) = self.rest_after(token) else {
            return self.fetch_in_full(token, &context.0);
        };
        loop {
            match glance::next::<S, WIDTH>(rest, context, Scope::Full(token.end)) {
                Glance::Found(Lexeme { kind: SKIPPED, start, end }) => {
                    self.trivia.skip(start, end);
                    rest.1 = end;
                }
                Glance::Found(next) => return self.take::<WIDTH>(token, next),
                Glance::Contested(start) => return self.fetch_contested(token, context, start),
                Glance::Nothing => break,
            }
        }
        if self.read.after.line.brackets == 0
            && let Some(newline) = glance::newline::<S, WIDTH>(rest, context)
        {
            (self.read.after.line.phase, self.glance_from) = (Phase::Start, usize::MAX);
            return self.take::<WIDTH>(token, newline);
        }
        self.fetch_in_full(token, &context.0);
    }

    /// The same, where several patterns may match at `start`.
    #[inline(never)]
    fn fetch_contested<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        start: usize,
    ) {
        let (matcher, view) = (&mut self.source.matcher, self.contexts.view(&context.0));
        let (kind, end) =
            matcher.longest(start, &view, start > token.end, context.allows_skipping::<S>());
        self.glance_from = matcher.fresh_from();
        if kind < UNCLOSED {
            self.take::<WIDTH>(token, Lexeme { kind, start, end });
        } else {
            self.fetch_in_full(token, &context.0);
        }
    }

    #[inline(never)]
    fn fetch_in_full(&mut self, token: &mut Lexeme, context: &[u64]) {
        let (source, after) = (&mut self.source, &mut self.read.after);
        after.at = token.end;
        // The fast path may have passed over some skipped text before it gave up.
        self.trivia.undo(token.end);
        let next = source.next(after, &self.contexts.view(context), &mut self.trivia);
        self.glance_from =
            if source.is_within_line(after) { source.matcher.fresh_from() } else { usize::MAX };
        self.count += 1;
        (*token, self.read.token) =
            (Lexeme { kind: next.kind, start: next.start, end: next.end }, next);
    }

    /// The text and the end of `token`, if the fast path may go on from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest_after(&self, token: &Lexeme) -> Option<(&'input [u8], usize)> {
        (token.end >= self.glance_from).then(|| (self.source.matcher.input.as_ref(), token.end))
    }

    /// The token after `token`, if only blanks come between and the fast path finds it by these
    /// start `transitions`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance<const WIDTH: usize>(
        &mut self,
        token: &Lexeme,
        context: &Follow<WIDTH>,
        transitions: u64,
    ) -> Option<Lexeme> {
        let (rest, scope) =
            (self.rest_after(token)?, Scope::Inlined(transitions, &mut self.indent));
        match glance::next::<S, WIDTH>(rest, context, scope) {
            Glance::Found(next) if next.kind != SKIPPED => Some(next),
            _ => None,
        }
    }

    /// Replaces `token` with the `next` one, which the fast path has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take<const WIDTH: usize>(&mut self, token: &mut Lexeme, next: Lexeme) {
        if Follow::<WIDTH>::minds_spacing::<S>() {
            (self.read.token.kind, self.read.token.is_spaced) = (next.kind, next.start > token.end);
        }
        if let Some(indentation) = S::INDENTATION {
            self.read.after.line.count_bracket(next.kind, indentation.brackets);
        }
        self.count += 1;
        *token = next;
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
        let is_sure = |next: &Lexeme| {
            next.start == token.end
                || !Follow::<WIDTH>::minds_spacing::<S>()
                || !S::FIRST_BYTES.starts_any(bound.tokens::<S>(), bytes[token.end])
        };
        if let Some(next) = self.glance(token, &bound, ALL_TRANSITIONS).filter(is_sure) {
            return Some(next.kind);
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
        match self.source.glance(&self.token, context, transitions) {
            Some(next) => self.source.take::<WIDTH>(&mut self.token, next),
            None => self.advance_in(context),
        }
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
