//! Tokens as the runtime sees them.

use alloc::vec::Vec;
use core::ops::Range;

/// One token of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What it is.
    pub kind: Kind,
    /// Its first byte. For [`END`], the end of the token before.
    pub start: usize,
    /// One past its last byte. For [`END`], `usize::MAX`, so that no two tokens of a text share it.
    pub end: usize,
}

/// A token's index in its grammar, or one of the constants of this module.
pub type Kind = u16;

/// The end of the input. It sorts last, as it does in messages.
pub const END: Kind = 0xFFFF;
/// Text that no pattern matches, or a token that the grammar does not declare.
pub const INVALID: Kind = 0xFFFE;
/// Text that a `skip` matches.
pub const SKIPPED: Kind = 0xFFFD;
/// Text that the fast paths leave to logos.
pub const UNSCANNED: Kind = 0xFFFC;
/// `UNCLOSED + n` is the opening text of the `n`th pattern with `until` or `then`, left open.
pub const UNCLOSED: Kind = 0x8000;

const END_NAME: &str = "end of input";

impl Lexeme {
    /// The end of an input whose last token ends at `offset`.
    #[inline]
    pub(crate) fn end_after(offset: usize) -> Self {
        Self { kind: END, start: offset, end: usize::MAX }
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.start..if self.kind == END { self.start } else { self.end }
    }
}

/// What messages call a grammar's tokens.
#[derive(Debug)]
pub struct Vocabulary {
    /// The name of each token, by kind.
    pub names: &'static [&'static str],
    /// The name of the closing text of each pattern with `until`; `None` for one with `then`.
    pub closers: &'static [Option<&'static str>],
}

impl Vocabulary {
    pub(crate) fn name(&self, kind: Kind) -> &'static str {
        match self.names.get(usize::from(kind)) {
            Some(name) => name,
            None if kind == END => END_NAME,
            None => "an invalid token",
        }
    }

    /// The name of a column of the table: a token, or after them all the end.
    #[inline]
    pub(crate) fn column_name(&self, column: usize) -> &'static str {
        self.names.get(column).copied().unwrap_or(END_NAME)
    }

    /// The names of the tokens that are `wanted`, by kind and with the end last. Each comes once.
    pub(crate) fn names_of(&self, wanted: &[bool]) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (column, &is_wanted) in wanted.iter().enumerate() {
            let name = self.column_name(column);
            if is_wanted && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// What would have closed `kind`, if it is an unclosed token.
    pub(crate) fn closer(&self, kind: Kind) -> Option<Option<&'static str>> {
        self.closers.get(usize::from(kind.checked_sub(UNCLOSED)?)).copied()
    }
}

/// The length of the byte-order mark that `bytes` start with, if any.
#[inline]
pub(crate) fn byte_order_mark(bytes: &[u8]) -> usize {
    if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 }
}
