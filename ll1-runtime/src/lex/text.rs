//! The machine's token source for a text whose tokens do not depend on context.

use alloc::vec::Vec;

use super::lexer::{Lexer, origin};
use super::rescans::Memory;
use super::source::{Cursor, ErrorSource, RawToken, TokenSource};
use crate::table::Context;
use crate::token::{END, INVALID, Kind, SKIPPED, UNCLOSED};

/// A text with its lexer. Every byte belongs to exactly one raw token.
pub struct TextSource<'input, L: Lexer> {
    pub(crate) input: &'input L::Input,
    pub(crate) rescans: Memory,
    /// No quote closes a broken string before this offset.
    searched: usize,
}

impl<'input, L: Lexer> TextSource<'input, L> {
    /// The tokens of `input`.
    pub fn new(input: &'input L::Input) -> Self {
        Self { input, rescans: Memory::new(L::RESCANS), searched: 0 }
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
            if kind >= UNCLOSED && kind != SKIPPED {
                token.end = broken_end(bytes, kind, start, end, &mut self.searched);
            }
            tokens.push(token);
            start = token.end;
            if kind != SKIPPED {
                cursor.at = token.end;
                return;
            }
        }
        tokens.push(RawToken::new(END, cursor.at, cursor.at));
    }

    fn length(&self) -> Option<usize> {
        Some(self.input.as_ref().len())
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

/// Where a token ends that the lexer gave up on at `end`.
///
/// An unclosed token takes the rest of the input. A string with a bad character in it goes on to its
/// closing quote, if its line has one, which would otherwise open a string of its own.
#[cold]
#[inline]
pub(super) fn broken_end(
    bytes: &[u8],
    kind: Kind,
    start: usize,
    end: usize,
    searched: &mut usize,
) -> usize {
    if kind != INVALID {
        return bytes.len();
    }
    let quote = bytes[start];
    if !matches!(quote, b'"' | b'\'' | b'`') || end == start + 1 || start < *searched {
        return end;
    }
    let mut at = start + 1;
    while let Some(&byte) = bytes.get(at).filter(|byte| !matches!(byte, b'\n' | b'\r')) {
        at += 1;
        if byte == quote {
            return at.max(end);
        }
        at += usize::from(byte == b'\\');
    }
    *searched = at;
    end
}
