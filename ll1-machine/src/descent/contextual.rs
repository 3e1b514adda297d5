//! Context-dependent lexing for the typed parser.
//!
//! Each rule function receives the [`Follow`] of its call, and computes from it the exact context
//! of each token that it fetches.

mod fetch;

use core::cell::Cell;
use core::ops::Range;

use ll1_runtime::descent::parser::{Parser, Stop};
use ll1_runtime::lex::byte_class::BlankRun;
use ll1_runtime::lex::context::{Context, Gap, find_line_end};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::lexer::{ALL_TRANSITIONS, Lexer};
use ll1_runtime::lex::source::{RawToken, Read, Skipped, TokenSource, Trivia};
use ll1_runtime::token::{END, Kind, Lexeme, SKIPPED, UNCLOSED};

use super::follow::Follow;
use super::glance::{self, CompiledScanners, Start};
use super::table_aid::{Deciding, TableAid};
use crate::lex::contextual::ContextualSource;
use crate::lex::patterns::Scanners;

/// A text with its patterns, and the parser's place in it.
pub struct ContextualText<'input, S: Scanners, T = ()> {
    source: ContextualSource<'input, S>,
    /// With `<newline>`: where the skipped text before the current token starts, less what is known to have no line end.
    unsearched: Cell<usize>,
    /// The current token as it was read, and the point after it. The fast path leaves out the
    /// offsets, which the parser has.
    read: Read,
    /// The fast path may follow a token that ends here or later.
    glance_from: usize,
    /// Predicts the length of a run of blanks, for inlined scans.
    indent: BlankRun,
    /// How many tokens have been fetched.
    count: usize,
    /// Receives the skipped text. The fast path leaves out runs of blanks.
    pub trivia: T,
}

impl<'input, S: CompiledScanners, T: Trivia> ContextualText<'input, S, T> {
    /// The source for `input` and its first token, which is read in the context `first`.
    #[inline]
    pub fn start<const WIDTH: usize>(
        scanners: S,
        input: &'input S::Input,
        first: &Follow<WIDTH>,
        trivia: T,
    ) -> (Self, Lexeme) {
        let mut text = Self {
            source: ContextualSource::new(scanners, input),
            unsearched: Cell::new(0),
            read: Read { token: RawToken::new(END, 0, 0), after: Cursor::default() },
            glance_from: usize::MAX,
            indent: BlankRun::default(),
            count: 0,
            trivia,
        };
        let mut token = Lexeme { kind: END, start: 0, end: 0 };
        text.fetch_in_full(&mut token, &first.0);
        (text, token)
    }

    /// The kind of the token after `token`, unless that depends on which of the tokens in `bound` can come.
    #[inline(never)]
    fn second<const WIDTH: usize>(&mut self, token: &Lexeme, bound: [u64; WIDTH]) -> Option<Kind> {
        self.glance_after(token, &Follow(bound)).map(|(kind, _)| kind).or_else(|| {
            self.source.matcher.used_context = false;
            let next = self.read_after(token, &bound);
            (!self.source.matcher.used_context).then_some(next.kind)
        })
    }

    /// Whether the token after `token` is one of `context`, in which it is read.
    #[inline(never)]
    fn is_before<const WIDTH: usize>(&mut self, token: &Lexeme, context: [u64; WIDTH]) -> bool {
        let (kind, gap) = self.glance_after(token, &Follow(context)).unwrap_or_else(|| {
            let next = self.read_after(token, &context);
            (next.kind, next.gap())
        });
        Follow(context).view::<S>().allows(kind, gap)
    }

    /// The kind of the token after `token` and what lies before it, if it is plainly an ordinary
    /// one whichever of the tokens in `bound` can come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance_after<const WIDTH: usize>(
        &mut self,
        token: &Lexeme,
        bound: &Follow<WIDTH>,
    ) -> Option<(Kind, Gap)> {
        let (bytes, _) = self.rest_after(token)?;
        let rest = (bytes, token.end);
        if let Some(next) = glance::short::<S>(rest) {
            return Some((next.kind, Gap::Nothing));
        }
        let Start::Ordinary(start) = glance::start::<S, WIDTH>(rest, bound, Some(&mut self.indent))
        else {
            return None;
        };
        let (kind, _) = glance::ordinary::<S, WIDTH>((bytes, start), bound, ALL_TRANSITIONS);
        // Where nothing may be skipped, a token could take the place of the blanks.
        let is_sure = start == token.end
            || !S::LAYOUT.has_no_skip
            || !S::FIRST_BYTES.starts_any(bound.touching::<S>(), bytes[token.end]);
        (kind < UNCLOSED && is_sure).then(|| (kind, glance::gap::<S>(bytes, token.end..start)))
    }

    fn read_after(&mut self, token: &Lexeme, context: &[u64]) -> RawToken {
        let mut cursor = Cursor { at: token.end, ..self.read.after };
        self.read(&mut cursor, Context { words: context, layout: S::LAYOUT }, None)
    }
}

impl<S: Scanners, T> ContextualText<'_, S, T> {
    /// Whether the current `token` has a line end before it. Most tokens are never asked, so the lexer does not look.
    #[inline]
    fn starts_line(&self, token: &Lexeme) -> bool {
        // Only the end is empty, and it lies before the last skipped text.
        let length = self.source.matcher.input.as_ref().len();
        let to = if token.start == token.end { length } else { token.start };
        self.has_line_end(self.unsearched.get()..to)
    }

    /// Whether the `skipped` text has a line end. The next search starts there, so that many skips take linear time.
    #[inline]
    fn has_line_end(&self, skipped: Range<usize>) -> bool {
        let (matcher, Range { start, end }) = (&self.source.matcher, skipped);
        let bytes = matcher.input.as_ref().get(start..end).unwrap_or_default();
        let found = find_line_end(bytes, matcher.scanners.patterns().is_bytes);
        self.unsearched.set(found.map_or(end, |offset| start + offset));
        found.is_some()
    }
}

impl<S: Scanners, T> TokenSource for ContextualText<'_, S, T> {
    fn read(
        &mut self,
        cursor: &mut Cursor,
        context: Context<'_>,
        skipped: Skipped<'_>,
    ) -> RawToken {
        let token = self.source.read(cursor, context, skipped);
        self.glance_from = self.glance_from.max(self.source.matcher.fresh_from());
        token
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.source.bytes()
    }

    #[inline]
    fn place(&self, current @ &Lexeme { kind, start, end }: &Lexeme) -> Read {
        let Read { token, after } = self.read;
        // Only an empty token is shown or ordered by more than its offsets.
        let whole = if start == end { token } else { RawToken::new(kind, start, end) };
        let starts_line =
            self.source.matcher.scanners.patterns().has_lines && self.starts_line(current);
        let token = RawToken { kind, is_spaced: token.is_spaced, starts_line, ..whole };
        Read { token, after: Cursor { at: end, ..after } }
    }

    #[inline]
    fn token_id(&self, _: &Lexeme) -> usize {
        self.count
    }
}

/// The methods of a [`Parser`] whose tokens depend on their place.
pub trait InContext<'input, S: Scanners> {
    /// Moves on to the next token, lexing it in `context`.
    fn advance_in<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>);
    /// Like [`advance_in`](Self::advance_in), but inlines these start `transitions` of the ordinary tokens.
    fn advance_in_by<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>, transitions: u64);
    /// Moves on if the next token is plainly the contextual `kind`, whose lexer `L` is inlined.
    /// Returns whether it has.
    fn advance_to<L: Lexer, const WIDTH: usize>(
        &mut self,
        kind: Kind,
        context: &Follow<WIDTH>,
    ) -> bool;
    /// Called between the items of a `#[no_skip]` rule. Hides the current token if text was skipped before it.
    fn want_touching(&mut self);
    /// Called between the items of any other rule. Undoes [`want_touching`](Self::want_touching).
    fn allow_spacing(&mut self);
    /// Like [`Deciding::hide`]. [`allow_spacing`](Self::allow_spacing) does not undo it.
    fn hide_in_context(&mut self);
    /// The kind of the current token, even if [`want_touching`](Self::want_touching) has hidden it.
    fn spaced_kind(&self) -> Kind;

    /// Whether the current token has a line end before it.
    fn starts_line(&self) -> bool;

    /// How many tokens have been fetched.
    fn fetched(&self) -> usize;
    /// Like [`Deciding::second`]. `bound` has every token that can come second.
    fn second_in<const WIDTH: usize>(&mut self, bound: [u64; WIDTH]) -> Option<Kind>;
    /// Whether the token after the current one is one of `context`, in which it is read.
    fn is_before<const WIDTH: usize>(&mut self, context: [u64; WIDTH]) -> bool;
    /// Like [`Deciding::decide`], for a fork whose arms each take the token, in a row that has `follow` after it.
    /// That context mostly stands in for the machine's stack, which would have to be built first.
    fn decide_in<const WIDTH: usize>(
        &mut self,
        fork: usize,
        follow: &Follow<WIDTH>,
    ) -> Option<usize>;
    /// Whether the current token, a soft keyword, is also spelled like a `kind`.
    fn is_also(&mut self, kind: Kind) -> bool;
    /// Takes the current token, a soft keyword, as a `kind`, unless it is not spelled like one.
    fn take_as(&mut self, kind: Kind) -> Result<(), Stop>;
    /// The text of the current token.
    fn token_text(&self) -> &'input S::Input;
    /// The text of a span that this parser gave.
    fn text(&self, span: Range<usize>) -> &'input S::Input;
}

impl<'input, S: CompiledScanners, T: Trivia, E, const ROWS: usize, const LISTS: usize>
    InContext<'input, S> for Parser<ContextualText<'input, S, T>, E, ROWS, LISTS, TableAid>
{
    #[inline]
    fn advance_in<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>) {
        self.source.fetch(&mut self.token, context);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_in_by<const WIDTH: usize>(&mut self, context: &Follow<WIDTH>, transitions: u64) {
        self.source.fetch_by(&mut self.token, context, transitions);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_to<L: Lexer, const WIDTH: usize>(
        &mut self,
        kind: Kind,
        context: &Follow<WIDTH>,
    ) -> bool {
        let rest = self.source.rest_after(&self.token);
        let next = rest.and_then(|rest| glance::contextual::<S, L, WIDTH>(rest, context, kind));
        next.map(|next| self.source.take(&mut self.token, next)).is_some()
    }

    #[inline]
    fn want_touching(&mut self) {
        if self.source.read.token.is_spaced {
            self.token.kind = SKIPPED;
        }
    }

    #[inline]
    fn allow_spacing(&mut self) {
        self.token.kind = self.source.read.token.kind;
    }

    #[inline]
    fn hide_in_context(&mut self) {
        (self.token.kind, self.source.read.token.kind) = (SKIPPED, SKIPPED);
    }

    #[inline]
    fn spaced_kind(&self) -> Kind {
        self.source.read.token.kind
    }

    #[inline]
    fn starts_line(&self) -> bool {
        self.source.starts_line(&self.token)
    }

    #[inline]
    fn fetched(&self) -> usize {
        self.source.count
    }

    #[inline]
    fn second_in<const WIDTH: usize>(&mut self, bound: [u64; WIDTH]) -> Option<Kind> {
        self.aid.is_whole.then(|| self.source.second(&self.token, bound))?
    }

    #[inline]
    fn is_before<const WIDTH: usize>(&mut self, context: [u64; WIDTH]) -> bool {
        self.source.is_before(&self.token, context)
    }

    #[cold]
    #[inline(never)]
    fn decide_in<const WIDTH: usize>(
        &mut self,
        fork: usize,
        follow: &Follow<WIDTH>,
    ) -> Option<usize> {
        let current = self.source.place(&self.token);
        let arm = self.aid.follower().choose_in(fork, &follow.0, current, &mut self.source);
        arm.or_else(|| self.decide(fork))
    }

    #[inline]
    fn is_also(&mut self, kind: Kind) -> bool {
        let keyword = self.source.place(&self.token).token;
        self.source.is_also(keyword, kind)
    }

    #[inline]
    fn take_as(&mut self, kind: Kind) -> Result<(), Stop> {
        if !self.is_also(kind) {
            return Err(self.give_up());
        }
        (self.token.kind, self.source.read.token.kind) = (kind, kind);
        Ok(())
    }

    #[inline]
    fn token_text(&self) -> &'input S::Input {
        self.text(self.token.start..self.token.end)
    }

    #[inline]
    fn text(&self, span: Range<usize>) -> &'input S::Input {
        &self.source.source.matcher.input[span]
    }
}
