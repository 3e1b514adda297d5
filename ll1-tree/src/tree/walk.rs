//! Iterators over a tree. None allocates.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::ops::Range;

use super::{Element, Leaf, Node, Syntax};
use crate::storage::Storage;

/// A pre-order walk, from [`Tree::walk`](super::Tree::walk) or [`Node::walk`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Walk<'tree, R: Syntax> {
    top: Node<'tree, R>,
    /// The innermost node that has been entered and not left.
    open: Option<Node<'tree, R>>,
    next: usize,
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<'tree, R: Syntax> {
    /// A node starts.
    Enter(Node<'tree, R>),
    /// A leaf of the node that was entered last and has not been left.
    Leaf(Leaf<'tree, R>),
    /// That node ends.
    Leave(Node<'tree, R>),
}

/// The nodes and leaves directly in a node, from [`Node::elements`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Elements<'tree, R: Syntax> {
    parent: Node<'tree, R>,
    indices: Range<usize>,
}

/// Leaves in the order of the input, from [`Tree::tokens`](super::Tree::tokens) or [`Node::tokens`].
#[must_use = "iterators are lazy"]
pub struct Leaves<'tree, R: Syntax> {
    pub(super) storage: &'tree Storage<'tree, R::Text>,
    pub(super) indices: Range<usize>,
}

impl<'tree, R: Syntax> Walk<'tree, R> {
    pub(super) fn new(top: Node<'tree, R>) -> Self {
        Self { top, open: None, next: top.index }
    }

    /// Passes over the rest of the innermost open node, so that leaving it is the next event.
    pub fn skip_subtree(&mut self) {
        if let Some(open) = self.open {
            self.next = open.storage.subtree(open.index).end;
        }
    }
}

impl<'tree, R: Syntax> Iterator for Walk<'tree, R> {
    type Item = Event<'tree, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let storage = self.top.storage;
        loop {
            match self.open {
                None if self.next > self.top.index => return None,
                Some(open) if self.next == storage.subtree(open.index).end => {
                    // The top node may be hidden, and no entry has a hidden node as its parent.
                    let index = (storage.entries[open.index].parent as usize).max(self.top.index);
                    self.open = (open != self.top).then_some(Node { storage, index });
                    return Some(Event::Leave(open));
                }
                _ => self.next += 1,
            }
            if self.open.is_none() || !storage.is_hidden(self.next - 1) {
                break;
            }
        }
        Some(match Element::at(storage, self.next - 1) {
            Element::Node(node) => Event::Enter(*self.open.insert(node)),
            Element::Leaf(leaf) => Event::Leaf(leaf),
        })
    }
}

impl<'tree, R: Syntax> Elements<'tree, R> {
    pub(super) fn new(parent: Node<'tree, R>) -> Self {
        Self { parent, indices: parent.index + 1..parent.storage.subtree(parent.index).end }
    }
}

impl<'tree, R: Syntax> Iterator for Elements<'tree, R> {
    type Item = Element<'tree, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let storage = self.parent.storage;
        let index = self.indices.find(|&index| !storage.is_hidden(index))?;
        self.indices.start = storage.subtree(index).end;
        Some(Element::at(storage, index))
    }
}

/// A step back climbs from the element's last leaf, so its cost is the depth of that leaf.
impl<R: Syntax> DoubleEndedIterator for Elements<'_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let storage = self.parent.storage;
        loop {
            let mut index = self.indices.next_back()?;
            while storage.entries[index].parent as usize > self.parent.index {
                index = storage.entries[index].parent as usize;
            }
            self.indices.end = index;
            if !storage.is_hidden(index) {
                return Some(Element::at(storage, index));
            }
        }
    }
}

impl<'tree, R: Syntax> Leaves<'tree, R> {
    pub(super) fn new(node: Node<'tree, R>) -> Self {
        Self { storage: node.storage, indices: node.storage.subtree(node.index) }
    }
}

impl<'tree, R: Syntax> Iterator for Leaves<'tree, R> {
    type Item = Leaf<'tree, R>;

    fn next(&mut self) -> Option<Self::Item> {
        self.indices.find_map(|index| Element::at(self.storage, index).leaf())
    }
}

impl<R: Syntax> DoubleEndedIterator for Leaves<'_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.by_ref().rev().find_map(|index| Element::at(self.storage, index).leaf())
    }
}

impl<R: Syntax> Clone for Leaves<'_, R> {
    fn clone(&self) -> Self {
        Self { storage: self.storage, indices: self.indices.clone() }
    }
}

impl<R: Syntax> Debug for Leaves<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<R: Syntax> FusedIterator for Walk<'_, R> {}
impl<R: Syntax> FusedIterator for Elements<'_, R> {}
impl<R: Syntax> FusedIterator for Leaves<'_, R> {}
