//! The inner nodes of a tree.

use core::ops::{Index, Range};

use super::{Elements, Leaf, Leaves, Syntax, Walk, handle};
use crate::storage::{Entry, Storage};

/// One match of one of the grammar's rules, in a [`Tree`](super::Tree).
///
/// Groups and repetitions have no nodes. Each operator has one, with its operands as children.
/// Two nodes are equal if they are the same node of the same tree. `Display` prints an outline.
pub struct Node<'tree, R: Syntax> {
    pub(super) storage: &'tree Storage<'tree, R::Text>,
    pub(super) index: usize,
}

handle!(Node);

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element<'tree, R: Syntax> {
    /// A node.
    Node(Node<'tree, R>),
    /// A leaf.
    Leaf(Leaf<'tree, R>),
}

impl<'tree, R: Syntax> Node<'tree, R> {
    /// Its rule. All uses of a rule with parameters share one variant.
    pub fn rule(self) -> R {
        let variant = self.storage.table.rule(self.storage.entries[self.index].id()).variant();
        R::__rule(variant.expect("only the user's rules have nodes"))
    }

    /// Its bytes, from its first token to its last. An empty node lies inside its parent.
    pub fn span(self) -> Range<usize> {
        self.storage.span(self.index)
    }

    /// The text of its [`span`](Self::span).
    pub fn text(self) -> &'tree R::Text
    where
        R::Text: Index<Range<usize>, Output = R::Text>,
    {
        &self.storage.text[self.span()]
    }

    /// The node that holds it. The root has none.
    pub fn parent(self) -> Option<Self> {
        let index = self.storage.entries[self.index].parent as usize;
        (self.index > 0).then_some(Self { index, ..self })
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), |node| node.parent())
    }

    /// The nodes directly in it.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.elements().filter_map(Element::node)
    }

    /// The nodes and the leaves directly in it.
    pub fn elements(self) -> Elements<'tree, R> {
        Elements::new(self)
    }

    /// The node itself and all nodes below it, in pre-order.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let indices = self.storage.subtree(self.index);
        let visible =
            indices.filter(move |&index| index == self.index || !self.storage.is_hidden(index));
        visible.filter_map(move |index| Element::at(self.storage, index).node())
    }

    /// All leaves below it. Their texts, joined, are its own.
    pub fn tokens(self) -> Leaves<'tree, R> {
        Leaves::new(self)
    }

    /// Walks it and all below it in pre-order.
    pub fn walk(self) -> Walk<'tree, R> {
        Walk::new(self)
    }

    /// Its first child of `rule` that is not [missing](Self::is_missing).
    pub fn child(self, rule: R) -> Option<Self> {
        self.children().find(|child| child.rule() == rule && !child.is_missing())
    }

    /// The first leaf of `kind` directly in it that is neither [missing](Leaf::is_missing) nor
    /// [stray](Leaf::is_stray).
    pub fn token(self, kind: R::Token) -> Option<Leaf<'tree, R>> {
        let mut leaves = self.elements().filter_map(Element::leaf);
        leaves.find(|leaf| leaf.kind() == kind && !leaf.is_missing() && !leaf.is_stray())
    }

    /// Whether the grammar requires it here, and the input has none of it.
    pub fn is_missing(self) -> bool {
        self.storage.entries[self.index].is(Entry::MISSING)
    }

    /// Whether it or anything below it is missing or stray. This looks at all of them.
    pub fn is_repaired(self) -> bool {
        let entries = &self.storage.entries[self.storage.subtree(self.index)];
        entries.iter().any(|entry| entry.is(Entry::MISSING | Entry::STRAY))
    }
}

impl<'tree, R: Syntax> Element<'tree, R> {
    pub(super) fn at(storage: &'tree Storage<'tree, R::Text>, index: usize) -> Self {
        if storage.entries[index].is(Entry::NODE) {
            Self::Node(Node { storage, index })
        } else {
            Self::Leaf(Leaf { storage, index })
        }
    }

    /// The node, if it is one.
    pub fn node(self) -> Option<Node<'tree, R>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Leaf(_) => None,
        }
    }

    /// The leaf, if it is one.
    pub fn leaf(self) -> Option<Leaf<'tree, R>> {
        match self {
            Self::Node(_) => None,
            Self::Leaf(leaf) => Some(leaf),
        }
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Leaf(leaf) => leaf.span(),
        }
    }
}
