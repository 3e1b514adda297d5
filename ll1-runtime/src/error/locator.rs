//! Byte offsets to lines and columns.

use crate::token::byte_order_mark;

/// The line and the column of the byte at `offset`, counted as an [`Error`](super::Error) counts them.
///
/// It serves messages of your own about a span, and the errors of an `extern` lexer. It reads
/// `source` from the start. An offset past the end gives the position of the end.
pub fn line_column(source: impl AsRef<[u8]>, offset: usize) -> (usize, usize) {
    let position = Locator::new(Some(source.as_ref())).locate(offset);
    position.map_or((1, 1), |Position { line, column }| (line, column))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// Resumes from the last offset that it located, so locating all the errors of a text takes one
/// pass.
pub struct Locator<'input> {
    text: Option<&'input [u8]>,
    offset: usize,
    position: Position,
}

impl<'input> Locator<'input> {
    /// A locator at the start of `text`. With an `extern` lexer there is no text.
    pub fn new(text: Option<&'input [u8]>) -> Self {
        let offset = text.map_or(0, byte_order_mark);
        Self { text, offset, position: Position { line: 1, column: 1 } }
    }

    /// The text.
    pub fn text(&self) -> Option<&'input [u8]> {
        self.text
    }

    pub(super) fn locate(&mut self, offset: usize) -> Option<Position> {
        let text = self.text?;
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        // Continuation bytes that the last lead byte still needs. Any other byte counts as a
        // column, even in invalid UTF-8.
        let mut continuation = 0;
        while self.offset < offset.min(text.len()) {
            let byte = text[self.offset];
            self.offset += 1;
            if byte == b'\n' || byte == b'\r' && text.get(self.offset) != Some(&b'\n') {
                self.position = Position { line: self.position.line + 1, column: 1 };
                continuation = 0;
            } else if continuation > 0 && byte & 0xC0 == 0x80 {
                continuation -= 1;
            } else {
                self.position.column += 1;
                continuation = byte.leading_ones().saturating_sub(1);
            }
        }
        Some(self.position)
    }
}
