//! Where a token ends that the lexer gave up on, or that recovery does not trust.

use alloc::vec::Vec;

use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{INVALID, UNCLOSED, UNSKIPPED, is_line_break};

/// How many unclosed tokens end with their lines. The lexer has read the rest of the input for each.
const MAX_UNCLOSED: usize = 16;

/// What one pass over a text knows of its broken tokens.
#[derive(Default)]
pub(crate) struct BrokenTokens {
    /// The start of a token of several lines that is to be read as invalid text on its first.
    pub runaway: Option<usize>,
    /// No quote closes a broken string before this offset.
    searched: usize,
    /// The starts of the unclosed tokens that end with their lines.
    unclosed: Vec<usize>,
}

impl BrokenTokens {
    /// A quick test that most tokens fail.
    pub fn may_be_broken(&self, token: RawToken) -> bool {
        token.kind >= UNCLOSED || self.runaway.is_some()
    }

    /// If `token` is broken, moves its end to where reading goes on and returns `true`.
    pub fn delimit(&mut self, text: &[u8], token: &mut RawToken) -> bool {
        if self.runaway == Some(token.start) && token.start < token.end {
            *token = RawToken::new(INVALID, token.start, line_end(text, token.start + 1));
        } else if token.kind == INVALID {
            token.end = self.invalid_end(text, token.start, token.end);
        } else if (UNCLOSED..UNSKIPPED).contains(&token.kind) {
            token.end = self.unclosed_end(text, token.start, token.end);
        } else {
            return false;
        }
        true
    }

    /// An unclosed token spoils the rest of its line.
    #[cold]
    fn unclosed_end(&mut self, text: &[u8], start: usize, end: usize) -> usize {
        if !self.unclosed.contains(&start) {
            if self.unclosed.len() == MAX_UNCLOSED {
                return text.len();
            }
            self.unclosed.push(start);
        }
        line_end(text, end)
    }

    /// A string with a bad character in it goes on to its closing quote, if its line has one, which
    /// would otherwise open a string of its own. One that ran to the end spoils only its first line.
    #[cold]
    fn invalid_end(&mut self, text: &[u8], start: usize, end: usize) -> usize {
        let quote = text[start];
        if !matches!(quote, b'"' | b'\'' | b'`') || end == start + 1 {
            return end;
        } else if end == text.len() {
            return self.unclosed_end(text, start, start + 1);
        } else if start < self.searched {
            return end;
        }
        let mut at = start + 1;
        while let Some(&byte) = text.get(at).filter(|byte| !is_line_break(byte)) {
            at += 1;
            if byte == quote {
                return at.max(end);
            }
            at += usize::from(byte == b'\\');
        }
        self.searched = at;
        end
    }
}

/// The first line break from `offset` on, or the end.
fn line_end(text: &[u8], offset: usize) -> usize {
    let length = text[offset..].iter().position(is_line_break);
    length.map_or(text.len(), |length| offset + length)
}
