//! The pieces of a text.

use alloc::vec::Vec;

use super::lexer::{Lexer, origin};
use super::rescans::Memory;
use super::source::{Blame, Feed, Piece};
use crate::token::{END, INVALID, Kind, Lexeme, SKIPPED, UNCLOSED};
use crate::tree::Sprint;

/// A text with its lexer. The pieces tile it.
pub struct TextFeed<'input, L: Lexer> {
    input: &'input L::Input,
    /// Where the last token ended, or 0.
    at: usize,
    rescans: Memory,
    /// No quote closes a broken string before this offset.
    searched: usize,
}

impl<'input, L: Lexer> TextFeed<'input, L> {
    /// The pieces of `input`.
    pub fn new(input: &'input L::Input) -> Self {
        Self { input, at: 0, rescans: Memory::new(L::RESCANS), searched: 0 }
    }

    #[inline(never)]
    fn lex(input: &L::Input, start: usize, limit: usize) -> (Kind, usize) {
        L::lex(input, start, limit)
    }
}

impl<L: Lexer> Feed for TextFeed<'_, L> {
    fn fill(&mut self, pieces: &mut Vec<Piece>) {
        let (input, bytes) = (self.input, self.input.as_ref());
        if self.at == 0 && origin::<L>(input) > 0 {
            self.at = origin::<L>(input);
            pieces.push(Piece::new(SKIPPED, 0, self.at));
        }
        let mut start = self.at;
        while start < bytes.len() {
            let (kind, mut end) = Self::lex(input, start, self.rescans.limit(bytes, start));
            if kind >= UNCLOSED && kind != SKIPPED {
                end = broken_end(bytes, kind, start, end, &mut self.searched);
            }
            pieces.push(Piece::new(kind, start, end));
            start = end;
            if kind != SKIPPED {
                self.at = end;
                return;
            }
        }
        pieces.push(Piece::new(END, self.at, self.at));
    }

    fn length(&self) -> Option<usize> {
        Some(self.input.as_ref().len())
    }

    fn sprint(&mut self, sprint: Sprint<'_>) {
        self.at = sprint.run::<L>(self.input.as_ref(), &self.rescans.first_bytes);
    }
}

impl<'input, L: Lexer, E> Blame<'input, E> for TextFeed<'input, L> {
    type Text = L::Input;

    fn text(&self) -> &'input L::Input {
        self.input
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        Some(self.input.as_ref())
    }

    fn blame(&mut self, mut piece: Piece, _: usize) -> (Lexeme, Option<E>) {
        if (UNCLOSED..END).contains(&piece.kind) {
            piece.end = Self::lex(self.input, piece.start, self.input.as_ref().len()).1;
        }
        (piece.lexeme(), None)
    }
}

/// Where a piece ends that the lexer gave up on at `end`.
///
/// An unclosed token takes the rest of the input. A string with a bad character in it goes on to its
/// closing quote, if its line has one, which would otherwise open a string of its own.
#[cold]
#[inline]
fn broken_end(bytes: &[u8], kind: Kind, start: usize, end: usize, searched: &mut usize) -> usize {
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
