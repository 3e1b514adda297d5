//! The interface through which the typed parser and the machine get their tokens.

use alloc::vec::Vec;

use super::context::{Context, Gap};
use super::cursor::{Cursor, Phase};
use crate::token::{END, Kind, Lexeme, SKIPPED};

/// How many bits of [`RawToken::order`] tell apart the tokens at one offset. Each block is deeper than the
/// last, so a text in which they run out is longer than the other bits can count.
const RANK_BITS: u32 = 22;

/// A token, skipped text, text that is neither, or the end.
#[derive(Clone, Copy, Debug)]
pub struct RawToken {
    /// Its first byte.
    pub start: usize,
    /// One past its last byte.
    pub end: usize,
    /// The span that an error at it reports. Recovery may skip more than that.
    pub reported: (usize, usize),
    /// A number that grows from each token of an input to the next.
    pub order: u64,
    /// What it is.
    pub kind: Kind,
    /// Whether text was skipped before it, in a grammar with `#[no_skip]` rules.
    pub is_spaced: bool,
    /// Whether that text has a line end, in a grammar with `<newline>`.
    pub starts_line: bool,
    /// Whether recovery has dropped it.
    pub is_stray: bool,
}

/// A token, and the point after it.
#[derive(Clone, Copy)]
pub struct Read {
    /// The token.
    pub token: RawToken,
    /// Where the next token is read from.
    pub after: Cursor,
}

/// Where tokens come from. A source can be read from any cursor that it has given, as often as is
/// needed, unless it is an [`External`](super::external::External) that says otherwise.
///
/// The machine takes a source as a trait object, so that it is compiled once for all grammars. A typed
/// parser knows the type of its source, and has inlined ways to move on by one token.
pub trait TokenSource {
    /// The token or the end that follows `cursor`, which moves past it. The text that is skipped
    /// before it is appended to `skipped`.
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, skipped: Skipped<'_>)
    -> RawToken;

    /// The input, if it is text.
    fn bytes(&self) -> Option<&[u8]>;

    /// A typed parser's `current` token, as [`read`](Self::read) would give it.
    #[inline]
    fn place(&self, current: &Lexeme) -> Read {
        let token = RawToken::new(current.kind, current.start, current.span().end);
        Read { token, after: Cursor::at(token.end) }
    }

    /// A number other than 0 that tells a typed parser's `current` token from every other of this input.
    #[inline]
    fn token_id(&self, current: &Lexeme) -> usize {
        current.end
    }

    /// Whether the text of a soft `keyword` is a `name` where no contextual token can come. Under
    /// `#[ignore_case]`, the regex may match only some of its spellings.
    fn is_also(&mut self, keyword: RawToken, name: Kind) -> bool {
        let mut cursor = Cursor::at(keyword.start);
        cursor.line.phase = Phase::HasToken;
        // A keyword that a repair puts in has no text.
        keyword.start == keyword.end || {
            let word = self.read(&mut cursor, Context::NONE, None);
            (word.kind, word.end) == (name, keyword.end)
        }
    }

    /// Says that no token before `cursor` will be read again.
    fn release(&mut self, _cursor: Cursor) {}

    /// Moves `cursor` as if a `kind` that the input lacks had been read.
    fn insert(&mut self, _cursor: &mut Cursor, _kind: Kind) {}

    /// Undoes the effect on indentation of a `kind` that was read from `before` up to `cursor`, and
    /// that recovery drops.
    fn ignore(&mut self, _before: Cursor, _cursor: &mut Cursor, _kind: Kind) {}

    /// Says whether more text may follow, so that its end does not end a line or a block.
    fn leave_open(&mut self, _is_open: bool) {}
}

/// The list for the skipped text before a token, if the reader wants that text.
pub type Skipped<'list> = Option<&'list mut Vec<RawToken>>;

/// Receives the skipped text before a token.
pub trait Trivia {
    /// Notes one match of a skip.
    fn skip(&mut self, start: usize, end: usize);

    /// Notes a run of blanks, for a receiver that cannot tell those from the gaps between other text.
    #[inline]
    fn blanks(&mut self, _start: usize, _end: usize) {}

    /// Discards the skipped text from `offset` on. Only a source whose tokens depend on their place asks for that.
    #[inline]
    fn undo(&mut self, _offset: usize) {}
}

impl Trivia for () {
    #[inline]
    fn skip(&mut self, _: usize, _: usize) {}
}

impl Trivia for Skipped<'_> {
    #[inline]
    fn skip(&mut self, start: usize, end: usize) {
        if let Some(tokens) = self {
            tokens.push(RawToken::new(SKIPPED, start, end));
        }
    }

    #[inline]
    fn blanks(&mut self, start: usize, end: usize) {
        if start < end {
            self.skip(start, end);
        }
    }

    #[inline]
    fn undo(&mut self, offset: usize) {
        let Some(tokens) = self else { return };
        while tokens.pop_if(|token| token.kind == SKIPPED && token.start >= offset).is_some() {}
    }
}

impl RawToken {
    /// A token of a text.
    #[inline]
    pub fn new(kind: Kind, start: usize, end: usize) -> Self {
        let order = (start as u64) << RANK_BITS | ((1 << RANK_BITS) - 1);
        let [is_spaced, starts_line, is_stray] = [false; 3];
        Self { start, end, reported: (start, end), order, kind, is_spaced, starts_line, is_stray }
    }

    /// What lies before it.
    #[inline]
    pub fn gap(&self) -> Gap {
        Gap::of(self.is_spaced, self.starts_line)
    }

    /// It in the place of `other`, after the same skipped text.
    #[inline]
    #[must_use]
    pub fn spaced_like(self, other: Self) -> Self {
        Self { is_spaced: other.is_spaced, starts_line: other.starts_line, ..self }
    }

    /// The end of a text. It lies just after the last token, but comes after any other reading of the rest.
    #[inline]
    pub fn end_of_text(at: usize) -> Self {
        Self { order: u64::MAX, ..Self::new(END, at, at) }
    }

    /// An empty token of `indent` at `at`, which an error shows at `offset`. Such tokens with the same
    /// offset are ordered by the `blocks` that they leave open, the most first, and before a token that starts there.
    #[inline]
    pub fn marker(kind: Kind, at: usize, offset: usize, blocks: usize) -> Self {
        let shown = Self::new(kind, offset, offset);
        let rank = (blocks as u64 + 1).min((1 << RANK_BITS) - 1);
        Self { start: at, end: at, order: shown.order - rank, ..shown }
    }

    /// The token at `index` in a list of tokens.
    #[inline]
    pub fn listed(index: usize, kind: Kind, start: usize, end: usize) -> Self {
        Self { order: index as u64, ..Self::new(kind, start, end) }
    }

    /// The token as an error shows it.
    #[inline]
    pub fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.reported.0, end: self.reported.1 }
    }
}
