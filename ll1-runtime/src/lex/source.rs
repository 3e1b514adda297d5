//! The token sources of the [machine](crate::machine). They also yield skipped and invalid text.
//!
//! A source is a trait object, so that little is compiled for each grammar.

use alloc::vec::Vec;

use super::indentation::{Line, Phase};
use crate::table::Context;
use crate::token::{END, Kind, Lexeme, Terminal};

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
    pub(crate) order: u64,
    /// What it is.
    pub kind: Kind,
    /// Whether text was skipped before it, in a grammar with `#[no_skip]` rules.
    pub is_spaced: bool,
    /// Whether recovery has dropped it.
    pub(crate) is_stray: bool,
}

/// A position between two tokens, with all the lexer state needed to resume there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// In a text, the end of the last token. In a list of tokens, the index of the next.
    pub at: usize,
    pub(crate) line: Line,
}

/// Where tokens come from.
pub trait TokenSource {
    /// Appends the skipped text at `cursor` and the next token or the end, and moves `cursor` past them.
    ///
    /// Only the source of a grammar with [`Contexts`](crate::table::Contexts) is asked for any part
    /// of its input twice.
    fn read(&mut self, cursor: &mut Cursor, context: Context<'_>, tokens: &mut Vec<RawToken>);

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize> {
        None
    }

    /// Moves `cursor` as if a `kind` that the input lacks had been read.
    fn insert(&mut self, _cursor: &mut Cursor, _kind: Kind) {}

    /// Undoes the effect on indentation of a `kind` that was read up to `cursor` and that recovery
    /// drops.
    fn ignore(&mut self, _before: Cursor, _cursor: &mut Cursor, _kind: Kind) {}

    /// Prepares a text to be read from its start again. The token that starts at `runaway` is then
    /// invalid text, up to the end of its first line.
    fn restart(&mut self, _runaway: Option<usize>) {}

    /// Says that more text may follow, so that its end does not end a line or a block.
    fn leave_open(&mut self, _is_open: bool) {}
}

/// A source that can supply the text and the lexer errors for messages.
pub trait ErrorSource<'input, E>: TokenSource {
    /// `str`, `[u8]`, or `()` for an `extern` lexer.
    type Text: ?Sized;

    /// The input.
    fn text(&self) -> &'input Self::Text;
    /// The input, if it is text.
    fn bytes(&self) -> Option<&'input [u8]>;
    /// The lexer's own error at `token`, if it has one. It is asked for tokens in their order.
    fn cause(&mut self, _token: RawToken) -> Option<E> {
        None
    }
}

/// Tokens that can be read from any point, as often as is needed to look ahead.
pub trait Rereadable {
    /// The token or the end that follows `cursor`, which moves past it.
    fn look(&mut self, cursor: &mut Cursor, context: Context<'_>) -> RawToken;

    /// How many bytes the input has, if it is text.
    fn length(&self) -> Option<usize>;

    /// Whether the text of a soft `keyword` is a `name` where no contextual token can come. Under
    /// `#[ignore_case]`, the regex may match only some of its spellings.
    #[inline]
    fn is_also(&mut self, keyword: RawToken, name: Kind) -> bool {
        let mut cursor = Cursor::at(keyword.start);
        cursor.line.phase = Phase::HasToken;
        // One that a repair puts in has no text.
        keyword.start == keyword.end || {
            let word = self.look(&mut cursor, Context::NONE);
            (word.kind, word.end) == (name, keyword.end)
        }
    }
}

impl RawToken {
    /// A token of a text.
    #[inline]
    pub fn new(kind: Kind, start: usize, end: usize) -> Self {
        let order = (start as u64) << RANK_BITS | ((1 << RANK_BITS) - 1);
        Self { start, end, reported: (start, end), order, kind, is_spaced: false, is_stray: false }
    }

    /// The end of a text. It lies just after the last token, but comes after any other reading of the rest.
    #[inline]
    pub(crate) fn end_of_text(at: usize) -> Self {
        Self { order: u64::MAX, ..Self::new(END, at, at) }
    }

    /// An empty token of `indent` at `at`, which an error shows at `offset`. Those of one offset come in
    /// the order of how many blocks they leave open, the most first, and before a token that starts there.
    #[inline]
    pub(crate) fn marker(kind: Kind, at: usize, offset: usize, blocks: usize) -> Self {
        let shown = Self::new(kind, offset, offset);
        let rank = (blocks as u64 + 1).min((1 << RANK_BITS) - 1);
        Self { start: at, end: at, order: shown.order - rank, ..shown }
    }

    /// The token at `index` in a list of tokens.
    #[inline]
    pub fn listed(index: usize, kind: Kind, start: usize, end: usize) -> Self {
        Self { order: index as u64, ..Self::new(kind, start, end) }
    }

    #[inline]
    pub(crate) fn terminal(self) -> Terminal {
        Terminal { kind: self.kind, is_spaced: self.is_spaced }
    }

    /// The token as an error shows it.
    #[inline]
    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.reported.0, end: self.reported.1 }
    }
}

impl Cursor {
    /// A point in an input without `indent`.
    #[inline]
    pub(crate) fn at(at: usize) -> Self {
        Self { at, ..Self::default() }
    }
}
