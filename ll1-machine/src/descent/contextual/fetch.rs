//! Fetching the next token: by the quickest path that is sure of it, or else by the full lexer.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use ll1_runtime::lex::context::{Context, Gap};
use ll1_runtime::lex::cursor::Phase;
use ll1_runtime::lex::lexer::ALL_TRANSITIONS;
use ll1_runtime::lex::source::{RawToken, Trivia};
use ll1_runtime::token::{CURSOR, Lexeme, SKIPPED, UNCLOSED};

use super::ContextualText;
use crate::descent::follow::Follow;
use crate::descent::glance::{self, CompiledScanners, Start};

/// What a first look finds where a contextual token can start.
enum Contest {
    /// A contextual literal, which has been fetched.
    Taken,
    /// No contextual token matches.
    Ordinary,
    /// Only the patterns' scans can tell.
    Open,
}

impl<'input, S: CompiledScanners, T: Trivia> ContextualText<'input, S, T> {
    /// Replaces `token` with the next one.
    #[inline(never)]
    pub(super) fn fetch<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
    ) {
        let Some(rest) = self.rest_after(token) else {
            return self.fetch_at_line_start(token, context);
        };
        match glance::short::<S>(rest) {
            Some(next) => self.take(token, next),
            None => _ = self.fetch_from(token, context, token.end),
        }
    }

    /// Replaces `token` with the next one, where the text from `token` up to `from` is skipped.
    ///
    /// A loop over skipped text would load its constants for every token. So the first skip starts a loop of calls,
    /// and each later one only returns its end.
    #[inline(never)]
    fn fetch_from<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        from: usize,
    ) -> Option<usize> {
        let Range { start, mut end } = self.fetch_or_skip(token, context, from)?;
        self.trivia.skip(start, end);
        if from == token.end {
            loop {
                end = self.fetch_from(token, context, end)?;
            }
        }
        Some(end)
    }

    /// Replaces `token` with the first token from `from` on. If a skip other than blanks comes first, it returns that match instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch_or_skip<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        from: usize,
    ) -> Option<Range<usize>> {
        let bytes = self.source.matcher.input.as_ref();
        let start = match glance::start::<S, WIDTH>((bytes, from), context, None) {
            Start::Contested(start) => match self.fetch_contextual(token, context, start) {
                Contest::Taken => return None,
                Contest::Open => return Some(start..self.fetch_longest(token, context, start)?),
                Contest::Ordinary => start,
            },
            Start::Ordinary(start) => start,
        };
        match glance::ordinary::<S, WIDTH>((bytes, start), context, ALL_TRANSITIONS) {
            (kind @ ..UNCLOSED, end) => self.take(token, Lexeme { kind, start, end }),
            (SKIPPED, end) => return Some(start..end),
            (UNCLOSED..CURSOR, _) => {
                return Some(start..self.fetch_longest(token, context, start)?);
            }
            _ => match glance::newline::<S, WIDTH>((bytes, start), context) {
                Some(newline) if self.read.after.line.brackets == 0 => {
                    (self.read.after.line.phase, self.glance_from) = (Phase::Start, usize::MAX);
                    self.take(token, newline);
                }
                Some(newline) if context.allows_skipping::<S>() => return Some(newline.span()),
                _ => self.fetch_in_full(token, &context.0),
            },
        }
        None
    }

    /// Replaces `token` with the next one, where the fast path cannot go on from `token`. At the start of a line,
    /// the fast path takes over after the indentation.
    #[inline(never)]
    fn fetch_at_line_start<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
    ) {
        let (source, after) = (&mut self.source, &mut self.read.after);
        let is_at_start = after.line.phase != Phase::HasToken && context.allows_skipping::<S>();
        let (Some(indentation), true) = (&S::INDENTATION, is_at_start) else {
            return self.fetch_in_full(token, &context.0);
        };
        after.at = token.end;
        match source.begin_line(indentation, after, &context.view::<S>(), &mut self.trivia) {
            Break(next) => self.take_whole(token, next),
            Continue(offset) => {
                (after.line.phase, token.end) = (Phase::HasToken, offset);
                self.glance_from = source.matcher.fresh_from();
                self.fetch(token, context);
            }
        }
    }

    /// Replaces `token` with the one at `start`, if that is plainly a contextual literal.
    #[inline(never)]
    fn fetch_contextual<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        start: usize,
    ) -> Contest {
        let rest = (self.source.matcher.input.as_ref(), start);
        match glance::literal::<S, WIDTH>(rest, context, self.gap(token, start)) {
            None => Contest::Ordinary,
            Some((kind @ ..UNCLOSED, length)) => {
                self.take(token, Lexeme { kind, start, end: start + length });
                Contest::Taken
            }
            Some(_) => Contest::Open,
        }
    }

    /// Replaces `token` with the one at `start`, where several patterns may match or one has a closing text.
    /// If a skip wins, it returns the end of that instead.
    #[inline(never)]
    fn fetch_longest<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        start: usize,
    ) -> Option<usize> {
        let (gap, view) = (self.gap(token, start), context.view::<S>());
        let matcher = &mut self.source.matcher;
        let (kind, end) = matcher.longest(start, &view, gap, context.allows_skipping::<S>());
        self.glance_from = matcher.fresh_from();
        match kind {
            ..UNCLOSED => self.take(token, Lexeme { kind, start, end }),
            SKIPPED if end >= self.glance_from => return Some(end),
            _ => self.fetch_in_full(token, &context.0),
        }
        None
    }

    /// What the text between `token` and `start` amounts to, while the next token is being fetched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gap(&self, token: &Lexeme, start: usize) -> Gap {
        let has_line_end = || self.has_line_end(self.unsearched.get().max(token.end)..start);
        Gap::of(start > token.end, S::LAYOUT.has_lines && has_line_end())
    }

    #[inline(never)]
    pub(super) fn fetch_in_full(&mut self, token: &mut Lexeme, context: &[u64]) {
        let (source, after) = (&mut self.source, &mut self.read.after);
        after.at = token.end;
        // The fast path may have passed over some skipped text before it gave up.
        self.trivia.undo(token.end);
        let next =
            source.next(after, &Context { words: context, layout: S::LAYOUT }, &mut self.trivia);
        self.glance_from =
            if source.is_within_line(after) { source.matcher.fresh_from() } else { usize::MAX };
        self.take_whole(token, next);
    }

    /// Replaces `token` with the `next` one, which the full lexer has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_whole(&mut self, token: &mut Lexeme, next: RawToken) {
        self.pass(token);
        (token.kind, token.start, token.end, self.read.token) =
            (next.kind, next.start, next.end, next);
    }

    /// Notes that the parser moves on from `token`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, token: &Lexeme) {
        self.count += 1;
        if S::LAYOUT.has_lines {
            self.unsearched.set(token.end);
        }
    }

    /// The text and the end of `token`, if the fast path may go on from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rest_after(&self, token: &Lexeme) -> Option<(&'input [u8], usize)> {
        (token.end >= self.glance_from).then(|| (self.source.matcher.input.as_ref(), token.end))
    }

    /// Replaces `token` with the next one, inlining these start `transitions` of the ordinary tokens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fetch_by<const WIDTH: usize>(
        &mut self,
        token: &mut Lexeme,
        context: &Follow<WIDTH>,
        transitions: u64,
    ) {
        // Each call gets a copy of the context, which then need not be in memory on the fast path.
        if let Some(rest) = self.rest_after(token) {
            let start = match glance::start::<S, WIDTH>(rest, context, Some(&mut self.indent)) {
                Start::Contested(start) => match self.fetch_contextual(token, &{ *context }, start)
                {
                    Contest::Taken => return,
                    Contest::Open => {
                        if self.fetch_longest(token, &{ *context }, start).is_some() {
                            self.fetch(token, &{ *context });
                        }
                        return;
                    }
                    Contest::Ordinary => start,
                },
                Start::Ordinary(start) => start,
            };
            let (kind, end) = glance::ordinary::<S, WIDTH>((rest.0, start), context, transitions);
            if kind < UNCLOSED {
                return self.take(token, Lexeme { kind, start, end });
            }
        }
        self.fetch(token, &{ *context });
    }

    /// Replaces `token` with the `next` one, which the fast path has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, token: &mut Lexeme, next: Lexeme) {
        if S::LAYOUT.has_no_skip {
            (self.read.token.kind, self.read.token.is_spaced) = (next.kind, next.start > token.end);
        }
        if let Some(indentation) = S::INDENTATION {
            self.read.after.line.count_bracket(next.kind, indentation.brackets);
        }
        self.pass(token);
        // Copying the whole would also write its padding.
        (token.kind, token.start, token.end) = (next.kind, next.start, next.end);
    }
}
