//! How a typed parser moves through a text, with parts of the lexer inlined.

use core::ops::Range;

use super::parser::Parser;
use crate::lex::lexer::Lexer;
use crate::lex::source::Trivia;
use crate::lex::text::Text;
use crate::token::{Kind, UNCLOSED, UNSCANNED};

/// Whether blanks are worth looking for before a token. If they are not, they take the slow path.
#[derive(Clone, Copy, Debug)]
pub enum Blanks {
    /// Skip blanks inline, before the scan.
    Likely,
    /// Leave any blanks to the full lexer.
    Unlikely,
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
