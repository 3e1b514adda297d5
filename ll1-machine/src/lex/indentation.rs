//! The blocks of `indent`.
//!
//! The blocks of all cursors form one tree, so a cursor is small and can be copied to look ahead.

use alloc::vec::Vec;

use ll1_runtime::lex::byte_class::ByteClass;
use ll1_runtime::lex::cursor::{Block, Line, Phase};
use ll1_runtime::token::{AMBIGUOUS_TAB, Kind, MISALIGNED};

/// A tab goes to the next multiple of this.
const TAB: usize = 8;

/// The indentation of a line. If its two measures order two lines differently, a tab is ambiguous.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Depth {
    /// The width with each tab going to the next tab stop.
    pub columns: usize,
    /// The width with each tab counted as one column.
    blanks: usize,
}

/// How a line's indentation compares with that of the open blocks.
pub(crate) enum Change {
    Deeper,
    /// It belongs to this block, which may be the innermost.
    BackTo(Block),
    /// It has an error of this kind, and is taken to belong to this block.
    Wrong(Kind, Block),
}

/// Every block that has been opened.
#[derive(Default)]
pub(crate) struct Blocks(Vec<Record>);

#[derive(Clone, Copy, Default)]
struct Record {
    parent: Block,
    depth: Depth,
    /// How many blocks are open in it, itself too.
    nesting: usize,
    /// Recovery has dropped its indent token or inserted its dedent, so closing it emits no token.
    is_silent: bool,
    /// The child that was opened last. A sibling with the same depth reuses its record.
    child: Block,
}

impl Depth {
    /// The depth of the line that starts at `start`, and the end of its leading blanks.
    #[inline]
    pub fn measure(text: &[u8], start: usize) -> (Self, usize) {
        let mut at = ByteClass { ranges: &[(b' ', b' ')], negated: false }.run(text, start);
        let mut depth = Self { columns: at - start, blanks: at - start };
        loop {
            let Self { columns, blanks } = depth;
            depth = match text.get(at) {
                Some(b' ') => Self { columns: columns + 1, blanks: blanks + 1 },
                Some(b'\t') => {
                    Self { columns: (columns / TAB + 1).saturating_mul(TAB), blanks: blanks + 1 }
                }
                Some(b'\x0C') => Self::default(),
                _ => return (depth, at),
            };
            at += 1;
        }
    }

    /// The depth of as many spaces as this depth has columns.
    pub(crate) fn in_spaces(self) -> Self {
        Self { blanks: self.columns, ..self }
    }
}

impl Blocks {
    /// Compares a line of `depth` with `block` and the blocks around it.
    #[inline]
    pub fn compare(&self, mut block: Block, depth: Depth) -> Change {
        let own = self.get(block).depth;
        if depth.columns > own.columns {
            return if depth.blanks > own.blanks {
                Change::Deeper
            } else {
                Change::Wrong(AMBIGUOUS_TAB, block)
            };
        }
        while depth.columns < self.get(block).depth.columns {
            let parent = self.get(block).parent;
            if depth.columns > self.get(parent).depth.columns {
                return Change::Wrong(MISALIGNED, block);
            }
            block = parent;
        }
        if depth == self.get(block).depth {
            Change::BackTo(block)
        } else {
            Change::Wrong(AMBIGUOUS_TAB, block)
        }
    }

    /// A block of `depth` inside `parent`.
    #[inline]
    pub fn open(&mut self, parent: Block, depth: Depth, is_silent: bool) -> Block {
        if self.0.is_empty() {
            self.0.push(Record::default());
        }
        let last = self.get(parent).child;
        let known = self.get(last);
        if last == Block::default() || (known.depth, known.is_silent) != (depth, is_silent) {
            self.0[parent.0].child = Block(self.0.len());
            let nesting = self.nesting(parent) + 1;
            self.0.push(Record { parent, depth, nesting, is_silent, child: Block::default() });
        }
        self.get(parent).child
    }

    /// Opens a block that recovery has put in, as deep as the innermost of `line`.
    pub fn open_level(&mut self, line: &mut Line) {
        line.block = self.open(line.block, self.get(line.block).depth, false);
    }

    /// Closes the innermost block of `line`, and returns whether that emits a dedent token.
    #[inline]
    pub fn close(&self, line: &mut Line) -> bool {
        let Record { parent, is_silent, .. } = self.get(line.block);
        line.block = parent;
        !is_silent
    }

    /// Makes the innermost block of `line` close without a token.
    pub fn silence(&mut self, line: &mut Line) {
        let Record { parent, depth, .. } = self.get(line.block);
        if line.block != Block::default() {
            let silent = self.open(parent, depth, true);
            if let Phase::Leaving { block, .. } = &mut line.phase
                && *block == line.block
            {
                *block = silent;
            }
            line.block = silent;
        }
    }

    /// How many blocks are open in `block`, itself too.
    #[inline]
    pub fn nesting(&self, block: Block) -> usize {
        self.get(block).nesting
    }

    #[inline]
    fn get(&self, block: Block) -> Record {
        self.0.get(block.0).copied().unwrap_or_default()
    }
}
