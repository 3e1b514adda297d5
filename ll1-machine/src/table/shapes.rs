//! Which alternative each part of a tree belongs to, and what becomes of its node.
//!
//! While such a tree is built, each node and leaf is named by the address of the instruction that
//! matched it. That tells its binding, and the alternative of its parent.

use super::{Address, RuleId};

/// What `#[ast]` and `#[transparent]` need. The alternatives of all rules are numbered in source order.
#[derive(Debug)]
pub struct Shapes<'table> {
    /// For each address, in 16 bits: the alternative of a node whose last child was matched there.
    pub by_last_child: &'table [u8],
    /// For each rule, in 16 bits: the alternative of a node with no child.
    pub if_empty: &'table [u8],
    /// With flags, for each address, in 16 bits: the same place in the first copy of its production, which views know.
    pub originals: &'table [u8],
    /// For each alternative, what becomes of its nodes.
    pub presence: &'table [Presence],
    /// Whether the tree keeps the addresses and the alternatives, for views.
    pub has_views: bool,
}

/// What becomes of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// It is in the tree.
    Visible,
    /// Only views see it.
    Hidden,
    /// Its children take its place.
    Removed,
}

impl Shapes<'_> {
    /// The alternative of a node whose last child was matched at `address`.
    #[inline]
    pub fn alternative_at(&self, address: Address) -> u16 {
        u16::from_le_bytes(self.by_last_child.as_chunks().0[address as usize])
    }

    /// The address by which views know the instruction at `address`.
    #[inline]
    pub fn original(&self, address: u16) -> u16 {
        let original = self.originals.as_chunks().0.get(usize::from(address));
        original.map_or(address, |&bytes| u16::from_le_bytes(bytes))
    }

    /// The alternative of a node of `rule` that has no child.
    #[inline]
    pub fn empty_alternative(&self, rule: RuleId) -> u16 {
        u16::from_le_bytes(self.if_empty.as_chunks().0[usize::from(rule)])
    }
}
