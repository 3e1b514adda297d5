//! Tokens from text for the typed parser, by the lexer that the macro generates.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Range;

use super::parser::{Parser, Source};
use super::table_aid::Revisit;
use crate::lex::byte_class::BlankRun;
use crate::lex::contextual::Trivia;
use crate::lex::lexer::{ALL_TRANSITIONS, ANY_OVERRUN, Lexer, origin};
use crate::lex::rescans::Memory;
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::lookahead::Read;
use crate::table::Context;
use crate::token::{END, INVALID, Kind, Lexeme, SKIPPED, UNCLOSED, UNSCANNED};

/// Whether blanks are worth looking for before a token. If they are not, they take the slow path.
#[derive(Clone, Copy, Debug)]
pub enum Blanks {
    /// Skip blanks inline, before the scan.
    Likely,
    /// Leave any blanks to the full lexer.
    Unlikely,
}

/// A text with its lexer.
pub struct Text<'input, L: Lexer, T = ()> {
    lexing: Lexing<'input, L>,
    /// Receives the skipped text, but for runs of blanks.
    pub(crate) trivia: T,
}

struct Lexing<'input, L: Lexer> {
    input: &'input L::Input,
    /// Predicts the length of a run of blanks. Only inlined scans use it: each has its own branch,
    /// which the processor can learn.
    indent: BlankRun,
    /// The memo of failed scans. It is allocated when a scan first gives up, which needs
    /// [`Lexer::RESCANS`].
    memory: ManuallyDrop<Option<Box<Memory>>>,
}

/// Leaves the code that frees a memo out of a parser that never has one.
impl<L: Lexer> Drop for Lexing<'_, L> {
    #[inline]
    fn drop(&mut self) {
        if L::RESCANS.is_some() {
            *self.memory = None;
        }
    }
}

impl<'input, L: Lexer, T> Text<'input, L, T> {
    /// The tokens of `input`.
    #[inline]
    pub fn new(input: &'input L::Input, trivia: T) -> Self {
        Self {
            lexing: Lexing { input, indent: BlankRun::default(), memory: ManuallyDrop::new(None) },
            trivia,
        }
    }
}

impl<L: Lexer> Lexing<'_, L> {
    /// Replaces `token` with the next one that is not skipped.
    #[inline]
    fn next(&mut self, token: &mut Lexeme, trivia: &mut impl Trivia) {
        if L::RESCANS.is_some() {
            self.next_without_rescans(token, trivia)
        } else {
            next_token::<L>(self.input, token, trivia)
        }
    }

    /// Whether a scan has read far past its match. Later scans then use the memo, to stay linear.
    #[inline]
    fn has_overrun(&self) -> bool {
        L::RESCANS.is_some() && self.memory.as_ref().is_some_and(|memory| memory.has_failures())
    }

    #[inline(never)]
    fn next_without_rescans(&mut self, token: &mut Lexeme, trivia: &mut impl Trivia) {
        let (input, bytes) = (self.input, self.input.as_ref());
        let mut start = token.end;
        *token = loop {
            start = L::skip_blanks(bytes, start, None);
            if start >= bytes.len() {
                break Lexeme::end_after(token.end);
            }
            let found = if self.has_overrun() {
                (UNSCANNED, start)
            } else {
                L::scan(bytes, start, !ANY_OVERRUN)
            };
            let (kind, end) = match found.0 {
                ..UNCLOSED | SKIPPED => found,
                UNSCANNED => self.lex_with_memory(start),
                _ => L::settle(input, start..bytes.len(), found),
            };
            if kind != SKIPPED {
                break Lexeme { kind, start, end };
            }
            trivia.skip(start, end);
            start = end;
        };
    }

    #[inline(never)]
    fn lex_with_memory(&mut self, start: usize) -> (Kind, usize) {
        let memory = self.memory.get_or_insert_with(|| Box::new(Memory::new(L::RESCANS)));
        L::lex(self.input, start, memory.limit(self.input.as_ref(), start))
    }
}

impl<L: Lexer, T: Trivia, E> Source<E> for Text<'_, L, T> {
    #[inline]
    fn first(&mut self) -> Lexeme {
        let start = origin::<L>(self.lexing.input);
        if start > 0 {
            self.trivia.skip(0, start);
        }
        let mut token = Lexeme { kind: INVALID, start, end: start };
        self.lexing.next(&mut token, &mut self.trivia);
        token
    }

    #[inline]
    fn token_id(&self, token: &Lexeme) -> usize {
        token.end
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.lexing.input.as_ref())
    }

    fn take_error(&mut self) -> Option<E> {
        None
    }
}

impl<'input, L: Lexer, T: Trivia, E, const ROWS: usize, const LISTS: usize, A>
    Parser<Text<'input, L, T>, E, ROWS, LISTS, A>
{
    /// Moves on to the next token.
    #[inline]
    pub fn advance(&mut self) {
        self.source.lexing.next(&mut self.token, &mut self.source.trivia);
    }

    /// Moves on to the next token, inlining the lexer's start `transitions`. The compiler can then
    /// jump from each accepting state straight to the parser's code for that token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_by(&mut self, transitions: u64, blanks: Blanks) {
        let (bytes, mut start) = (self.source.lexing.input.as_ref(), self.token.end);
        let mut found = (UNSCANNED, start);
        if !self.source.lexing.has_overrun() {
            if let Blanks::Likely = blanks {
                start = L::skip_blanks(bytes, start, Some(&mut self.source.lexing.indent));
            }
            found = L::scan(bytes, start, transitions);
        }
        self.move_to(start, found);
    }

    /// Moves on to the next token, trying the lookup table of one- and two-byte tokens first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_to_short(&mut self) {
        let bytes = self.source.lexing.input.as_ref();
        let start = L::skip_blanks(bytes, self.token.end, None);
        self.move_to(start, L::SHORT.find(bytes, start).unwrap_or((UNSCANNED, start)));
    }

    /// Makes the match `found` at `start` the current token. If it is not a complete token, runs
    /// the full lexer instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(&mut self, start: usize, mut found: (Kind, usize)) {
        if found.0 < UNCLOSED {
            self.token.start = start;
        } else {
            self.source.lexing.next(&mut self.token, &mut self.source.trivia);
            found = (self.token.kind, self.token.end);
        }
        // Storing these after the branches join lets the following code keep them in registers.
        (self.token.kind, self.token.end) = found;
    }

    /// The text of the current token.
    #[inline]
    pub fn token_text(&self) -> &'input L::Input {
        self.text(self.token.start..self.token.end)
    }

    /// The text of a span that this parser gave.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'input L::Input {
        &self.source.lexing.input[span]
    }
}

impl<L: Lexer, T> Rereadable for Text<'_, L, T> {
    #[inline]
    fn look(&mut self, cursor: &mut Cursor, _: Context<'_>) -> RawToken {
        let start = cursor.at.max(origin::<L>(self.lexing.input));
        let mut token = Lexeme { kind: INVALID, start, end: start };
        self.lexing.next(&mut token, &mut ());
        cursor.at = token.span().end;
        RawToken::new(token.kind, token.start, cursor.at)
    }

    fn length(&self) -> Option<usize> {
        Some(self.lexing.input.as_ref().len())
    }
}

impl<L: Lexer, T: Trivia, E> Revisit<E> for Text<'_, L, T> {
    #[inline]
    fn current(&self, token: &Lexeme) -> Read {
        let token = RawToken::new(token.kind, token.start, token.span().end);
        Read { token, after: Cursor::at(token.end) }
    }

    #[inline]
    fn is_current(&self, current: &Lexeme, token: RawToken, _: usize) -> bool {
        token.start >= current.start
    }
}

/// Replaces `token` with the next one that is not skipped. If `token` is itself skipped text, this
/// scans only once, and the caller loops.
///
/// This has no loop and its one call comes last, so it saves no register and needs no frame.
#[inline(never)]
fn next_token<L: Lexer>(input: &L::Input, token: &mut Lexeme, trivia: &mut impl Trivia) {
    let (bytes, last_end) = (input.as_ref(), token.end);
    let start = L::skip_blanks(bytes, last_end, None);
    if start >= bytes.len() {
        *token = Lexeme::end_after(last_end);
        return;
    }
    let (kind, end) = L::scan(bytes, start, ALL_TRANSITIONS);
    let is_done = kind < UNCLOSED || token.kind == SKIPPED;
    *token = Lexeme { kind, start, end };
    if !is_done {
        settle_and_skip::<L>(input, token, last_end, trivia);
    }
}

#[inline(never)]
fn settle_and_skip<L: Lexer>(
    input: &L::Input,
    token: &mut Lexeme,
    last_end: usize,
    trivia: &mut impl Trivia,
) {
    loop {
        match token.kind {
            ..UNCLOSED => return,
            END => return *token = Lexeme::end_after(last_end),
            SKIPPED => {}
            kind => {
                let window = token.start..input.as_ref().len();
                (token.kind, token.end) = L::settle(input, window, (kind, token.end));
            }
        }
        if token.kind != SKIPPED {
            return;
        }
        trivia.skip(token.start, token.end);
        next_token::<L>(input, token, trivia);
    }
}

/// Every token of `input` that is not skipped, for tests that compare two lexers.
pub fn lex<L: Lexer>(input: &L::Input) -> Vec<Lexeme> {
    let mut text = Text::<L>::new(input, ());
    let mut token = Source::<()>::first(&mut text);
    let mut tokens = alloc::vec![token];
    while token.kind != END {
        text.lexing.next(&mut token, &mut ());
        tokens.push(token);
    }
    tokens
}
