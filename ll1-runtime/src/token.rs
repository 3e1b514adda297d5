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
/// The start of a line that is indented less than its block, but to no level that is open.
pub const MISALIGNED: Kind = 0xFFFB;
/// The start of a line whose depth depends on the width of a tab.
pub const AMBIGUOUS_TAB: Kind = 0xFFFA;
/// Text that a `skip` matches, where a `#[no_skip]` rule lets nothing be skipped.
pub const UNSKIPPED: Kind = 0xFFF9;
/// In completion: the place of the cursor, after which the input is unknown.
pub const CURSOR: Kind = 0xFFF8;
/// `UNCLOSED + n` is the opening text of the `n`th pattern with `until` or `then`, left open.
pub const UNCLOSED: Kind = 0x8000;

const END_NAME: &str = "end of input";

impl Lexeme {
    /// The end of an input whose last token ends at `offset`.
    #[inline]
    pub(crate) fn end_after(offset: usize) -> Self {
        Self { kind: END, start: offset, end: usize::MAX }
    }

    /// Its bytes. Those of the end are empty.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..if self.kind == END { self.start } else { self.end }
    }
}

/// The tokens of an `indent` declaration.
#[derive(Clone, Copy, Debug)]
pub struct Indentation<'table> {
    /// The end of a line.
    pub newline: Kind,
    /// The start of a block.
    pub indent: Kind,
    /// The end of a block.
    pub dedent: Kind,
    /// The pairs of brackets between which line ends are skipped.
    pub brackets: &'table [[Kind; 2]],
}

/// What messages call a grammar's tokens.
#[derive(Debug)]
pub struct Vocabulary<'table> {
    /// The name of each token, by kind.
    pub names: &'table [&'table str],
    /// The name of the closing text of each pattern with `until`; `None` for one with `then`.
    pub closers: &'table [Option<&'table str>],
    /// The index in the generated `Rule` enum and the `as` name of each rule that has one, sorted
    /// by index.
    pub rule_names: &'table [(u16, &'table str)],
    /// The tokens that stand for the layout of lines, if there are any.
    pub indentation: Option<Indentation<'table>>,
}

impl<'table> Vocabulary<'table> {
    /// The name of any kind.
    pub fn name(&self, kind: Kind) -> &'table str {
        match self.names.get(usize::from(kind)) {
            Some(name) => name,
            None if kind == END => END_NAME,
            None => "an invalid token",
        }
    }

    /// The name of a column of the table: a token, or after them all the end.
    #[inline]
    pub fn column_name(&self, column: usize) -> &'table str {
        self.names.get(column).copied().unwrap_or(END_NAME)
    }

    /// The names of these columns. Two tokens may share a name, which then comes once.
    pub fn names_of(&self, columns: impl Iterator<Item = usize>) -> Vec<&'table str> {
        let mut names = Vec::new();
        for column in columns {
            let name = self.column_name(column);
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// Whether `kind` is one of the three tokens of an `indent` declaration.
    #[inline]
    pub fn is_layout(&self, kind: Kind) -> bool {
        self.indentation
            .is_some_and(|each| [each.newline, each.indent, each.dedent].contains(&kind))
    }

    /// What would have closed `kind`, if it is an unclosed token.
    pub fn closer(&self, kind: Kind) -> Option<Option<&'table str>> {
        self.closers.get(usize::from(kind.checked_sub(UNCLOSED)?)).copied()
    }
}

/// The length of the byte-order mark that `bytes` start with, if any.
#[inline]
pub fn byte_order_mark(bytes: &[u8]) -> usize {
    if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 }
}

/// Whether `byte` ends a line, alone or as a part of CRLF.
#[inline]
pub fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
