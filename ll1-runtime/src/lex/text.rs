//! The machine's token source for a text whose tokens do not depend on context.

use alloc::vec::Vec;

use super::broken::BrokenTokens;
use super::lexer::{Lexer, origin};
use super::rescans::Memory;
use super::source::{Cursor, ErrorSource, RawToken, TokenSource};
use crate::table::Context;
use crate::token::{END, Kind, SKIPPED};

/// A text with its lexer. Every byte belongs to exactly one raw token.
pub struct TextSource<'input, L: Lexer> {
    pub(crate) input: &'input L::Input,
    pub(crate) rescans: Memory,
    broken: BrokenTokens,
}

impl<'input, L: Lexer> TextSource<'input, L> {
    /// The tokens of `input`.
    pub fn new(input: &'input L::Input) -> Self {
        Self { input, rescans: Memory::new(L::RESCANS), broken: BrokenTokens::default() }
    }

    #[inline(never)]
    fn lex(input: &L::Input, start: usize, limit: usize) -> (Kind, usize) {
        L::lex(input, start, limit)
    }
}

impl<L: Lexer> TokenSource for TextSource<'_, L> {
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, tokens: &mut Vec<RawToken>) {
        let (input, bytes) = (self.input, self.input.as_ref());
        if cursor.at == 0 && origin::<L>(input) > 0 {
            cursor.at = origin::<L>(input);
            tokens.push(RawToken::new(SKIPPED, 0, cursor.at));
        }
        let mut start = cursor.at;
        while start < bytes.len() {
            let (kind, end) = Self::lex(input, start, self.rescans.limit(bytes, start));
            let mut token = RawToken::new(kind, start, end);
            self.broken.delimit(bytes, &mut token);
            tokens.push(token);
            start = token.end;
            if token.kind != SKIPPED {
                cursor.at = token.end;
                return;
            }
        }
        tokens.push(RawToken::new(END, cursor.at, cursor.at));
    }

    fn length(&self) -> Option<usize> {
        Some(self.input.as_ref().len())
    }

    fn restart(&mut self, runaway: Option<usize>) {
        self.rescans = Memory::new(L::RESCANS);
        self.broken.restart(runaway);
    }

    fn leave_open(&mut self, is_open: bool) {
        self.broken.is_open = is_open;
    }
}

impl<'input, L: Lexer, E> ErrorSource<'input, E> for TextSource<'input, L> {
    type Text = L::Input;

    fn text(&self) -> &'input L::Input {
        self.input
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        Some(self.input.as_ref())
    }
}
