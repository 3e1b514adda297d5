//! Context-dependent lexing of a text, for `#[contextual]`, `#[no_skip]` and `indent`.

use core::mem;
use core::ops::ControlFlow::{self, Break, Continue};

use ll1_runtime::lex::context::{Context, Gap, find_line_end};
use ll1_runtime::lex::cursor::{Block, Cursor, Phase};
use ll1_runtime::lex::source::{RawToken, Skipped, TokenSource, Trivia};
use ll1_runtime::token::{
    END, INVALID, Indentation, Kind, SKIPPED, UNSKIPPED, byte_order_mark, is_line_break,
};

use super::indentation::{Blocks, Change, Depth};
use super::patterns::{Matcher, Patterns, Scanners};

/// A text with its patterns. It can be read from any [`Cursor`], in any context.
pub struct ContextualSource<'input, S: Scanners> {
    pub(crate) matcher: Matcher<'input, S>,
    pub(crate) blocks: Blocks,
    /// See [`TokenSource::leave_open`].
    is_open: bool,
}

impl<'input, S: Scanners> ContextualSource<'input, S> {
    /// The tokens that `scanners` find in `input`.
    #[inline]
    pub fn new(scanners: S, input: &'input S::Input) -> Self {
        Self { matcher: Matcher::new(scanners, input), blocks: Blocks::default(), is_open: false }
    }

    #[inline]
    fn indentation<'table>(&self) -> Option<&'table Indentation<'table>>
    where
        S: 'table,
    {
        self.matcher.scanners.patterns().indentation.as_ref()
    }

    /// The token or the end that follows `cursor`, which moves past it.
    #[inline]
    pub(crate) fn next(
        &mut self,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
    ) -> RawToken {
        let text = self.matcher.input.as_ref();
        if cursor.at == 0
            && !self.matcher.scanners.patterns().keeps_bom
            && byte_order_mark(text) > 0
        {
            cursor.at = byte_order_mark(text);
            trivia.skip(0, cursor.at);
        }
        match self.indentation() {
            None => self.in_line(cursor, context, trivia),
            Some(indentation) => self.by_lines(indentation, cursor, context, trivia),
        }
    }

    /// Whether the token after `cursor` can be read with no regard to indentation, if it is on the same line.
    #[inline]
    pub(crate) fn is_within_line(&self, cursor: &Cursor) -> bool {
        self.indentation().is_none() || cursor.line.phase == Phase::HasToken
    }

    /// The next token, ignoring indentation. Under `indent`, no pattern matches a line end, so it
    /// is recognised here.
    #[inline]
    fn in_line(
        &mut self,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
    ) -> RawToken {
        let (may_skip, minds_spacing) = (context.allows_skipping(), context.layout.has_no_skip);
        let Patterns { is_bytes, has_lines, .. } = *self.matcher.scanners.patterns();
        let mut start = cursor.at;
        let mut starts_line = has_lines && mem::take(&mut cursor.line.phase) == Phase::Ended;
        loop {
            let is_spaced = minds_spacing && start > cursor.at;
            if start >= self.matcher.input.as_ref().len() {
                return RawToken { is_spaced, starts_line, ..RawToken::end_of_text(cursor.at) };
            }
            let (mut kind, mut end) =
                self.matcher.longest(start, context, Gap::of(is_spaced, starts_line), may_skip);
            if let (INVALID, Some(indentation)) = (kind, self.indentation())
                && let Some(line_end) = self.line_end(start)
            {
                end = line_end;
                kind = match cursor.line.brackets {
                    0 => indentation.newline,
                    _ if may_skip => SKIPPED,
                    _ => UNSKIPPED,
                };
            }
            if kind != SKIPPED {
                cursor.at = end;
                return RawToken { is_spaced, starts_line, ..RawToken::new(kind, start, end) };
            }
            trivia.skip(start, end);
            let skipped = &self.matcher.input.as_ref()[start..end];
            starts_line = starts_line || has_lines && find_line_end(skipped, is_bytes).is_some();
            start = end;
        }
    }

    #[inline]
    fn by_lines(
        &mut self,
        indentation: &Indentation,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
    ) -> RawToken {
        let (last_end, length) = (cursor.at, self.matcher.input.as_ref().len());
        let token = if cursor.line.phase == Phase::HasToken {
            self.in_line(cursor, context, trivia)
        } else {
            let offset = match self.begin_line(indentation, cursor, context, trivia) {
                Break(token) => return token,
                Continue(offset) => offset,
            };
            let kind;
            (kind, cursor.at) = self.matcher.longest(offset, context, Gap::Nothing, true);
            RawToken::new(kind, offset, cursor.at)
        };
        if token.kind == END {
            if cursor.line.brackets > 0 || self.is_open {
                return token;
            }
            trivia.undo(last_end);
            // What has been skipped up to the end stays skipped in the next context.
            cursor.line.phase = Phase::Measured { offset: length };
            let newline = self.marker(indentation.newline, cursor, length);
            return RawToken { is_spaced: token.is_spaced, ..newline };
        }
        cursor.line.phase =
            if token.kind == indentation.newline { Phase::Start } else { Phase::HasToken };
        cursor.line.count_bracket(token.kind, indentation.brackets);
        token
    }

    /// For a line that has no token yet: the offset of its first, unless a token of layout or the end comes before that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin_line(
        &mut self,
        indentation: &Indentation,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
    ) -> ControlFlow<RawToken, usize> {
        let (last_end, length) = (cursor.at, self.matcher.input.as_ref().len());
        if let Some(dedent) = self.leave_block(indentation, cursor) {
            return Break(dedent);
        }
        let (offset, depth) = self.pass_empty_lines(cursor, context, trivia);
        let (line, is_at_end) = (&mut cursor.line, offset == length);
        let change = match is_at_end {
            true if self.is_open || line.brackets > 0 => {
                return Break(RawToken::end_of_text(last_end));
            }
            true => Change::BackTo(Block::default()),
            _ if line.phase != Phase::Start || line.brackets > 0 => Change::BackTo(line.block),
            _ => self.blocks.compare(line.block, depth),
        };
        match change {
            Change::Deeper => {
                line.block = self.blocks.open(line.block, depth, false);
                (line.phase, cursor.at) = (Phase::Measured { offset }, offset);
                return Break(self.marker(indentation.indent, cursor, offset));
            }
            Change::Wrong(kind, block) => {
                trivia.undo(last_end);
                line.phase = Phase::Leaving { block, offset };
                return Break(self.marker(kind, cursor, offset));
            }
            Change::BackTo(block) if block != line.block => {
                line.phase = Phase::Leaving { block, offset };
                if let Some(dedent) = self.leave_block(indentation, cursor) {
                    trivia.undo(last_end);
                    return Break(dedent);
                }
            }
            Change::BackTo(_) => {}
        }
        if is_at_end { Break(RawToken::end_of_text(last_end)) } else { Continue(offset) }
    }

    /// Passes over lines that have no token. Gives the offset of the first token or of the end, and
    /// the depth of its line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_empty_lines(
        &mut self,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
    ) -> (usize, Depth) {
        let (depth, offset) = self.pass_indentation(cursor.at, trivia);
        if self.may_pass(offset) {
            self.pass_rest(cursor, context, trivia, (offset, depth))
        } else {
            (offset, depth)
        }
    }

    /// Gives the depth of the line at `start`, and the end of its leading blanks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_indentation(&self, start: usize, trivia: &mut impl Trivia) -> (Depth, usize) {
        let (depth, end) = Depth::measure(self.matcher.input.as_ref(), start);
        trivia.blanks(start, end);
        (depth, end)
    }

    /// Whether a line end or a skip may start at `offset`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_pass(&self, offset: usize) -> bool {
        let first_bytes = &self.matcher.scanners.patterns().first_bytes;
        let byte = self.matcher.input.as_ref().get(offset);
        byte.is_some_and(|byte| is_line_break(byte) | first_bytes.starts_skip(*byte))
    }

    /// What [`pass_empty_lines`](Self::pass_empty_lines) does after the leading blanks of the first line.
    #[inline(never)]
    fn pass_rest(
        &mut self,
        cursor: &mut Cursor,
        context: &Context<'_>,
        trivia: &mut impl Trivia,
        (mut blanks_end, mut depth): (usize, Depth),
    ) -> (usize, Depth) {
        let text = self.matcher.input.as_ref();
        // What was skipped before the ends of some blocks stays skipped in the context after them.
        let judged = if let Phase::Measured { offset } = cursor.line.phase { offset } else { 0 };
        loop {
            let mut start = blanks_end;
            loop {
                if !self.may_pass(start) {
                    return (start, depth);
                }
                let context = if start < judged { &Context::NONE } else { context };
                let (kind, end) = self.matcher.longest(start, context, Gap::Nothing, true);
                let line_end = self.line_end(start).filter(|_| kind == INVALID);
                if kind != SKIPPED && line_end.is_none() {
                    return (start, depth);
                }
                let is_first = start == blanks_end;
                trivia.skip(start, line_end.unwrap_or(end));
                start = line_end.unwrap_or(end);
                if line_end.is_some() {
                    if start > judged {
                        cursor.line.phase = Phase::Start;
                    }
                    break;
                }
                if is_first && is_line_break(&text[start - 1]) {
                    // A line that is joined to the next in column 0 has the depth of that one.
                    if depth.columns == 0 {
                        break;
                    }
                    depth = depth.in_spaces();
                }
            }
            (depth, blanks_end) = self.pass_indentation(start, trivia);
        }
    }

    /// The next dedent token, if the cursor is closing blocks. It is placed just after the last
    /// token, so that a block's span excludes the blank lines and comments after it.
    fn leave_block(&self, indentation: &Indentation, cursor: &mut Cursor) -> Option<RawToken> {
        let Phase::Leaving { block, offset } = cursor.line.phase else { return None };
        while cursor.line.block != block && cursor.line.block != Block::default() {
            if self.blocks.close(&mut cursor.line) {
                return Some(self.marker(indentation.dedent, cursor, offset));
            }
        }
        cursor.line.phase = Phase::Measured { offset };
        None
    }

    /// An empty token of `indent` at `cursor`, caused by the text at `offset`. An error shows it at
    /// `offset`, unless that is the end of the text.
    #[inline]
    fn marker(&self, kind: Kind, cursor: &Cursor, offset: usize) -> RawToken {
        let token =
            RawToken::marker(kind, cursor.at, offset, self.blocks.nesting(cursor.line.block));
        let is_at_end = offset == self.matcher.input.as_ref().len();
        if is_at_end { RawToken { reported: (cursor.at, cursor.at), ..token } } else { token }
    }

    /// The offset after the line break at `start`, if there is one.
    #[inline]
    fn line_end(&self, start: usize) -> Option<usize> {
        match self.matcher.input.as_ref()[start..] {
            [b'\r', b'\n', ..] => Some(start + 2),
            [b'\r' | b'\n', ..] => Some(start + 1),
            _ => None,
        }
    }
}

impl<S: Scanners> TokenSource for ContextualSource<'_, S> {
    #[inline(never)]
    fn read(
        &mut self,
        cursor: &mut Cursor,
        context: Context<'_>,
        mut skipped: Skipped<'_>,
    ) -> RawToken {
        self.next(cursor, &context, &mut skipped)
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.matcher.input.as_ref())
    }

    fn insert(&mut self, cursor: &mut Cursor, kind: Kind) {
        let (Some(indentation), line) = (self.indentation(), &mut cursor.line) else { return };
        line.count_bracket(kind, indentation.brackets);
        if kind == indentation.indent {
            self.blocks.open_level(line);
        } else if kind == indentation.dedent {
            self.blocks.silence(line);
        } else if kind == indentation.newline && line.phase == Phase::HasToken {
            line.phase = Phase::Ended;
        }
    }

    fn ignore(&mut self, before: Cursor, cursor: &mut Cursor, kind: Kind) {
        cursor.line.brackets = before.line.brackets;
        // The next token takes the place of the dropped one, at the start of its line.
        let Patterns { is_bytes, has_lines, .. } = *self.matcher.scanners.patterns();
        let dropped = self.matcher.input.as_ref().get(before.at..cursor.at).filter(|_| has_lines);
        if dropped.is_some_and(|text| {
            before.line.phase == Phase::Ended || find_line_end(text, is_bytes).is_some()
        }) {
            cursor.line.phase = Phase::Ended;
        }
        if self.indentation().is_some_and(|indentation| kind == indentation.indent) {
            self.blocks.silence(&mut cursor.line);
        }
    }

    fn leave_open(&mut self, is_open: bool) {
        self.is_open = is_open;
    }
}
