//! Every piece of an input, skipped and broken ones too, for the [machine](crate::machine).
//!
//! A feed is a trait object, so that little is compiled for each grammar.

use alloc::vec::Vec;

use super::external::Classified;
pub use super::text::TextFeed;
use crate::error::{Error, Locator};
use crate::token::{END, INVALID, Kind, Lexeme, SKIPPED, Vocabulary};
use crate::tree::Sprint;

/// A token, skipped text, text that is neither, or the end.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) kind: Kind,
    /// Whether recovery has dropped it.
    pub(crate) is_stray: bool,
}

/// Where pieces come from.
pub trait Feed {
    /// Appends pieces through the next token, or the end. It is not called again after [`END`].
    fn fill(&mut self, pieces: &mut Vec<Piece>);

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize> {
        None
    }

    /// Runs `sprint` on the text after the last token.
    fn sprint(&mut self, _sprint: Sprint<'_>) {}
}

/// A feed that can word the errors in its input.
pub trait Blame<'input, E>: Feed {
    /// `str`, `[u8]`, or `()` for an `extern` lexer.
    type Text: ?Sized;

    /// The input.
    fn text(&self) -> &'input Self::Text;
    /// The input, if it is text.
    fn bytes(&self) -> Option<&'input [u8]>;
    /// The token that the typed parser would stop at, and the lexer's own error there.
    /// Faults come in order.
    fn blame(&mut self, piece: Piece, ordinal: usize) -> (Lexeme, Option<E>);
}

/// A piece that the machine refused.
pub(crate) struct Fault {
    pub piece: Piece,
    /// How many pieces come before it.
    pub ordinal: usize,
    pub expected: Vec<&'static str>,
}

/// A window on a feed.
pub(crate) struct Scanner<'feed> {
    pub feed: &'feed mut dyn Feed,
    /// How many bytes the input has, or `usize::MAX` if it is not text.
    pub length: usize,
    pub pieces: Vec<Piece>,
    /// The first piece that is still needed.
    pub kept: usize,
    /// The first piece that has not been parsed, skipped or dropped.
    pub next: usize,
    /// How many pieces have left the window.
    forgotten: usize,
}

impl Piece {
    #[inline]
    pub(crate) fn new(kind: Kind, start: usize, end: usize) -> Self {
        Self { start, end, kind, is_stray: false }
    }

    #[inline]
    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.start, end: self.end }
    }
}

impl Fault {
    pub fn into_error<'input, E>(
        self,
        feed: &mut impl Blame<'input, E>,
        vocabulary: &Vocabulary,
        locator: &mut Locator<'_>,
    ) -> Error<E> {
        let (token, cause) = feed.blame(self.piece, self.ordinal);
        Error::syntax(token, self.expected, vocabulary, locator).caused_by(cause)
    }
}

impl<'feed> Scanner<'feed> {
    #[inline]
    pub fn new(feed: &'feed mut dyn Feed) -> Self {
        let length = feed.length().unwrap_or(usize::MAX);
        Self { feed, length, pieces: Vec::new(), kept: 0, next: 0, forgotten: 0 }
    }

    /// Whether the current token is the last that has been read, in a text that a sprint can count.
    #[inline]
    pub fn can_sprint(&self) -> bool {
        self.next + 1 == self.pieces.len() && self.length < u32::MAX as usize
    }

    /// Moves `next` to a piece that is not skipped, and returns that.
    #[inline(always)]
    pub fn peek(&mut self) -> Piece {
        loop {
            match self.pieces.get(self.next) {
                Some(piece) if piece.kind == SKIPPED => self.next += 1,
                Some(&piece) => return piece,
                None => self.slide(),
            }
        }
    }

    /// The index of the first token after the one at `index`, which is not the end.
    #[inline]
    pub fn token_after(&mut self, mut index: usize) -> usize {
        loop {
            index += 1;
            if index == self.pieces.len() {
                self.feed.fill(&mut self.pieces);
            }
            if self.pieces[index].kind != SKIPPED {
                return index;
            }
        }
    }

    /// Puts back `pieces`, which came just before those that are still needed.
    #[inline]
    pub fn unread(&mut self, mut pieces: Vec<Piece>) {
        self.forgotten = self.forgotten + self.kept - pieces.len();
        self.next =
            pieces.iter().take_while(|piece| piece.is_stray || piece.kind == SKIPPED).count();
        pieces.extend_from_slice(&self.pieces[self.kept..]);
        (self.pieces, self.kept) = (pieces, 0);
    }

    /// A fault at the piece that [`peek`](Self::peek) gave.
    #[inline]
    pub fn fault(&self, expected: Vec<&'static str>) -> Fault {
        Fault { piece: self.pieces[self.next], ordinal: self.forgotten + self.next, expected }
    }

    #[inline]
    fn slide(&mut self) {
        if self.kept > 0 {
            self.pieces.copy_within(self.kept.., 0);
            self.next -= self.kept;
            self.pieces.truncate(self.next);
            self.forgotten += core::mem::take(&mut self.kept);
        }
        self.feed.fill(&mut self.pieces);
    }
}

/// The tokens of an `extern` lexer.
pub struct TokenFeed<I, E> {
    tokens: I,
    count: usize,
    /// Where the last token ended.
    end: usize,
    /// The lexer's errors, with their ordinals.
    errors: alloc::collections::VecDeque<(usize, E)>,
}

impl<I, E> TokenFeed<I, E> {
    /// Reads `tokens`, and never again after they end.
    pub fn new(tokens: I) -> Self {
        Self { tokens, count: 0, end: 0, errors: Default::default() }
    }
}

impl<T, E, I: Iterator<Item = Classified<T, E>>> Feed for TokenFeed<I, E> {
    fn fill(&mut self, pieces: &mut Vec<Piece>) {
        let Some((token, span)) = self.tokens.next() else {
            return pieces.push(Piece::new(END, self.end, self.end));
        };
        let kind = token.map(|(kind, _)| kind).unwrap_or_else(|error| {
            self.errors.extend(error.map(|error| (self.count, error)));
            INVALID
        });
        self.count += 1;
        self.end = span.end;
        pieces.push(Piece::new(kind, span.start, span.end));
    }
}

impl<'input, T, E, I: Iterator<Item = Classified<T, E>>> Blame<'input, E> for TokenFeed<I, E> {
    type Text = ();

    fn text(&self) -> &'input () {
        &()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        None
    }

    fn blame(&mut self, piece: Piece, ordinal: usize) -> (Lexeme, Option<E>) {
        let mut cause = None;
        while self.errors.front().is_some_and(|&(at, _)| at <= ordinal) {
            cause = self.errors.pop_front().filter(|&(at, _)| at == ordinal);
        }
        (piece.lexeme(), cause.map(|(_, error)| error))
    }
}
