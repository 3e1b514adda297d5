//! What the typed views of `#[ast]` are made of.

use core::fmt::{self, Debug, Display};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use ll1_machine::table::Instruction;

use super::{Element, Leaf, Node, Syntax};
use crate::storage::{Entry, Label};

/// What a binding gives under `#[ast]`: the view of a rule, a [`Leaf`] or an [`Element`].
///
/// The type parameters of the view of a rule with parameters have this bound.
pub trait View<'tree, R: Syntax>: Copy + Debug {
    /// `element` as this type, if it is one and the input has it.
    fn from_element(element: Element<'tree, R>) -> Option<Self>;
}

impl<'tree, R: Syntax> View<'tree, R> for Element<'tree, R> {
    fn from_element(element: Self) -> Option<Self> {
        let (Self::Node(Node { storage, index }) | Self::Leaf(Leaf { storage, index })) = element;
        (!storage.entries[index].is(Entry::MISSING)).then_some(element)
    }
}

impl<'tree, R: Syntax> View<'tree, R> for Leaf<'tree, R> {
    fn from_element(element: Element<'tree, R>) -> Option<Self> {
        Element::from_element(element)?.leaf()
    }
}

/// The error of a view's method where broken input lacks what valid input always has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Missing {
    binding: &'static str,
    offset: usize,
}

impl Missing {
    /// Where it would stand. The span is empty.
    pub fn span(&self) -> Range<usize> {
        self.offset..self.offset
    }
}

impl Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "byte {}: `{}` is missing", self.offset, self.binding)
    }
}

impl core::error::Error for Missing {}

/// The children of a node that one binding names.
#[derive(Debug)]
pub struct Binding {
    /// Its name.
    pub name: &'static str,
    /// The addresses of the instructions that match them.
    pub addresses: &'static [u16],
    /// The addresses in a factored prefix, which it names only in one alternative. Each comes with the row
    /// of the alternatives, and the address of that alternative's mark.
    pub shared: &'static [[u16; 3]],
}

/// What a binding that repeats gives under `#[ast]`, in order. It passes over what is missing.
#[must_use = "iterators are lazy"]
pub struct Children<'tree, R: Syntax, T> {
    parent: Node<'tree, R>,
    indices: Range<usize>,
    binding: &'static Binding,
    /// The index of the mark that was last looked for.
    mark: usize,
    view: PhantomData<fn() -> T>,
}

impl<'tree, R: Syntax, T: View<'tree, R>> Children<'tree, R, T> {
    /// The next child with the binding, even if it is missing.
    fn next_bound(&mut self) -> Option<Element<'tree, R>> {
        let storage = self.parent.storage;
        loop {
            let index = self.indices.next()?;
            self.indices.start = storage.subtree(index).end;
            let (address, Binding { addresses, shared, .. }) =
                (storage.labels[index].address, self.binding);
            let mut conditions = shared.iter().filter(|condition| condition[0] == address);
            if addresses.contains(&address)
                || conditions.any(|&[_, row, mark]| self.next_mark(row) == Some(mark))
            {
                return Some(Element::at(storage, index));
            }
        }
    }

    /// The address of the next mark of `row` among the children.
    fn next_mark(&mut self, row: u16) -> Option<u16> {
        let storage = self.parent.storage;
        // The node of a transparent rule is hidden too, and may have the same row.
        let is_mark = |index: usize| {
            storage.is_hidden(index)
                && storage.table.instruction(storage.labels[index].address.into())
                    == Instruction::Mark(row)
        };
        if self.mark < self.indices.start || !is_mark(self.mark) {
            let siblings = core::iter::successors(Some(self.indices.start), |&index| {
                Some(index + storage.entries.get(index)?.size())
            });
            self.mark = siblings
                .take_while(|&index| index < self.indices.end)
                .find(|&index| is_mark(index))?;
        }
        Some(storage.labels[self.mark].address)
    }
}

impl<'tree, R: Syntax, T: View<'tree, R>> Iterator for Children<'tree, R, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        core::iter::from_fn(|| self.next_bound()).find_map(T::from_element)
    }
}

impl<'tree, R: Syntax, T: View<'tree, R>> FusedIterator for Children<'tree, R, T> {}

impl<R: Syntax, T> Clone for Children<'_, R, T> {
    fn clone(&self) -> Self {
        Self { indices: self.indices.clone(), ..*self }
    }
}

impl<'tree, R: Syntax, T: View<'tree, R>> Debug for Children<'tree, R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The children of `parent` that have `binding`.
pub fn children<'tree, R: Syntax, T>(
    parent: Node<'tree, R>,
    binding: &'static Binding,
) -> Children<'tree, R, T> {
    let indices = parent.index + 1..parent.storage.subtree(parent.index).end;
    Children { parent, indices, binding, mark: 0, view: PhantomData }
}

/// The child of `parent` that has `binding`, which valid input always has.
pub fn required<'tree, R: Syntax, T: View<'tree, R>>(
    parent: Node<'tree, R>,
    binding: &'static Binding,
) -> Result<T, Missing> {
    let child = children::<R, T>(parent, binding).next_bound();
    child.and_then(T::from_element).ok_or_else(|| Missing {
        binding: binding.name,
        offset: child.map_or(parent.span().end, |child| child.span().start),
    })
}

/// The number of the alternative of `node`, unless that is missing.
pub fn alternative<R: Syntax>(node: Node<'_, R>) -> Option<u16> {
    (!node.is_missing()).then(|| node.storage.labels[node.index].alternative)
}

/// The one child of a node whose alternative is one rule or one token.
pub fn only_child<'tree, R: Syntax, T: View<'tree, R>>(node: Node<'tree, R>) -> Option<T> {
    let Node { storage, index } = node;
    let is_matched = |&index: &usize| storage.labels[index].address != Label::NOWHERE;
    T::from_element(Element::at(storage, storage.subtree(index).skip(1).find(is_matched)?))
}

/// The node of `element`, unless that is a leaf or is missing.
pub fn present_node<R: Syntax>(element: Element<'_, R>) -> Option<Node<'_, R>> {
    element.node().filter(|node| !node.is_missing())
}

/// The node whose alternative is just `leaf`, even if that is transparent.
pub fn holder<R: Syntax>(leaf: Leaf<'_, R>) -> Node<'_, R> {
    let before = Node { storage: leaf.storage, index: leaf.index - 1 };
    let is_hidden_holder = leaf.storage.is_hidden(before.index)
        && leaf.storage.subtree(before.index).contains(&leaf.index);
    if is_hidden_holder { before } else { leaf.parent() }
}

/// The innermost node of `rule` at or around `inner`.
pub fn enclosing<R: Syntax>(inner: Node<'_, R>, rule: R) -> Node<'_, R> {
    inner.ancestors().find(|node| node.rule() == rule).unwrap_or(inner)
}
