//! Tokens from a text, where they do not depend on their place.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::byte_class::BlankRun;
use super::context::Context;
use super::cursor::Cursor;
use super::lexer::{ALL_TRANSITIONS, ANY_OVERRUN, Lexer};
use super::rescans::Memory;
use super::source::{RawToken, Skipped, TokenSource, Trivia};
use crate::token::{END, INVALID, Kind, Lexeme, SKIPPED, UNCLOSED, UNSCANNED, byte_order_mark};

/// A text with its lexer.
pub struct Text<'input, L: Lexer, T = ()> {
    pub(crate) lexing: Lexing<'input, L>,
    /// Receives the text that a typed parser skips, but for runs of blanks.
    pub trivia: T,
}

pub(crate) struct Lexing<'input, L: Lexer> {
    pub input: &'input L::Input,
    /// Predicts the length of a run of blanks. Only inlined scans use it: each has its own branch,
    /// which the processor can learn.
    pub indent: BlankRun,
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

impl<'input, L: Lexer, T: Trivia> Text<'input, L, T> {
    /// The tokens of `input`.
    #[inline]
    pub fn new(input: &'input L::Input, trivia: T) -> Self {
        Self {
            lexing: Lexing { input, indent: BlankRun::default(), memory: ManuallyDrop::new(None) },
            trivia,
        }
    }

    /// The source and its first token, for a typed parser.
    #[inline]
    pub fn start(mut self) -> (Self, Lexeme) {
        let first = self.lexing.after(0, &mut self.trivia);
        (self, first)
    }
}

impl<L: Lexer> Lexing<'_, L> {
    /// The first token from `start` on that is not skipped.
    #[inline]
    fn after(&mut self, mut start: usize, trivia: &mut impl Trivia) -> Lexeme {
        if start == 0 && !L::KEEPS_BOM && byte_order_mark(self.input.as_ref()) > 0 {
            start = byte_order_mark(self.input.as_ref());
            trivia.skip(0, start);
        }
        let mut token = Lexeme { kind: INVALID, start, end: start };
        self.next(&mut token, trivia);
        token
    }

    /// Replaces `token` with the next one that is not skipped.
    #[inline]
    pub fn next(&mut self, token: &mut Lexeme, trivia: &mut impl Trivia) {
        if L::RESCANS.is_some() {
            self.next_without_rescans(token, trivia)
        } else {
            next_token::<L>(self.input, token, trivia)
        }
    }

    /// Whether a scan has read far past its match. Later scans then use the memo, to stay linear.
    #[inline]
    pub fn has_overrun(&self) -> bool {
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

impl<L: Lexer, T> TokenSource for Text<'_, L, T> {
    #[inline]
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, skipped: Skipped<'_>) -> RawToken {
        let mut gaps = Gaps { skipped, end: cursor.at };
        let token = self.lexing.after(cursor.at, &mut gaps);
        let start = if token.kind == END { self.lexing.input.as_ref().len() } else { token.start };
        gaps.skipped.blanks(gaps.end, start);
        cursor.at = token.span().end;
        RawToken::new(token.kind, token.start, cursor.at)
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.lexing.input.as_ref())
    }
}

/// Lists the blanks too, which the lexer passes without a word: they are the gaps before each skip.
struct Gaps<'list> {
    skipped: Skipped<'list>,
    /// The end of the last token or skip.
    end: usize,
}

impl Trivia for Gaps<'_> {
    #[inline]
    fn skip(&mut self, start: usize, end: usize) {
        self.skipped.blanks(core::mem::replace(&mut self.end, end), start);
        self.skipped.skip(start, end);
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
    let (mut text, mut token) = Text::<L>::new(input, ()).start();
    let mut tokens = alloc::vec![token];
    while token.kind != END {
        text.lexing.next(&mut token, &mut ());
        tokens.push(token);
    }
    tokens
}
