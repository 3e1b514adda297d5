//! The leaves of a tree.

use core::ops::{Index, Range};

use ll1_runtime::token::SKIPPED;

use super::{Leaves, Node, Syntax, handle};
use crate::storage::{Entry, Storage};

/// A token, one match of a `skip`, or text that is neither, in a [`Tree`](super::Tree).
///
/// Two leaves are equal if they are the same leaf of the same tree.
pub struct Leaf<'tree, R: Syntax> {
    pub(super) storage: &'tree Storage<'tree, R::Text>,
    pub(super) index: usize,
}

handle!(Leaf);

impl<'tree, R: Syntax> Leaf<'tree, R> {
    /// The leaf that holds the byte at `offset`, found by binary search.
    pub(super) fn at(storage: &'tree Storage<'tree, R::Text>, offset: usize) -> Option<Self> {
        let index =
            storage.entries.partition_point(|entry| entry.start() <= offset).checked_sub(1)?;
        let leaf = Self { storage, index };
        (!storage.entries[index].is(Entry::NODE) && leaf.span().contains(&offset)).then_some(leaf)
    }

    /// What it is: one of the grammar's tokens, `Token::Skipped` or `Token::Invalid`.
    pub fn kind(self) -> R::Token {
        R::__token(self.storage.entries[self.index].id())
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.storage.span(self.index)
    }

    /// Its text.
    pub fn text(self) -> &'tree R::Text
    where
        R::Text: Index<Range<usize>, Output = R::Text>,
    {
        &self.storage.text[self.span()]
    }

    /// The node that holds it.
    pub fn parent(self) -> Node<'tree, R> {
        Node { storage: self.storage, index: self.storage.entries[self.index].parent as usize }
    }

    /// The leaf before it, in whatever node.
    pub fn previous(self) -> Option<Self> {
        Leaves { storage: self.storage, indices: 0..self.index }.next_back()
    }

    /// The leaf after it, in whatever node.
    pub fn next(self) -> Option<Self> {
        Leaves { storage: self.storage, indices: self.index + 1..self.storage.entries.len() }.next()
    }

    /// Whether it is text that a `skip` matches, such as blanks or a comment, or a byte-order mark.
    pub fn is_skipped(self) -> bool {
        self.storage.entries[self.index].id() == SKIPPED
    }

    /// Whether the input lacks it, and recovery went on as if it were there. Its text is empty.
    pub fn is_missing(self) -> bool {
        self.storage.entries[self.index].is(Entry::MISSING)
    }

    /// Whether it fits nowhere, and recovery went on as if it were not there. Invalid text never fits.
    pub fn is_stray(self) -> bool {
        self.storage.entries[self.index].is(Entry::STRAY)
    }
}
