//! Trees of a grammar that has a table and no generated code.

use alloc::vec::Vec;

use ll1_machine::machine::Fault;
use ll1_runtime::lex::source::TokenSource;
use ll1_runtime::token::Kind;

use super::{Leaf, Node, Syntax};
use crate::builder::Output;
use crate::recorder::Record;
use crate::recovery::{self, Job};
use crate::storage::{Storage, shape};

/// Stands in for a generated `Rule` enum: the index of a rule among the user's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleIndex(pub u16);

impl Syntax for RuleIndex {
    type Token = Kind;
    type Text = [u8];

    fn __rule(index: u16) -> Self {
        Self(index)
    }

    fn __token(kind: Kind) -> Kind {
        kind
    }
}

/// The machine's tree of any input. Its nodes and leaves have numbers in place of enums.
pub struct UntypedTree<'input> {
    storage: Storage<'input, [u8]>,
    /// Where the input fails, in order.
    pub faults: Vec<Fault>,
}

impl<'input> UntypedTree<'input> {
    /// Parses the tokens of `source`, which are those of the text of `job` if it has one.
    pub fn new(job: Job<'input>, source: &mut dyn TokenSource) -> Self {
        let Job { table, text: bytes, .. } = job;
        let output = if table.shapes.is_some() { Output::Unshaped } else { Output::Tree };
        let (mut entries, faults) = recovery::parse(job, source, output);
        let labels =
            table.shapes.map_or(Vec::new(), |shapes| shape::apply(table, shapes, &mut entries));
        Self {
            storage: Storage { entries, labels, table, text: bytes.unwrap_or_default(), bytes },
            faults,
        }
    }

    /// The node of the entry rule.
    pub fn root(&self) -> Node<'_, RuleIndex> {
        Node { storage: &self.storage, index: 0 }
    }

    /// The leaf that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Leaf<'_, RuleIndex>> {
        Leaf::at(&self.storage, offset)
    }

    pub(super) fn into_parts(self) -> (Record, Vec<Fault>) {
        (Record { entries: self.storage.entries, labels: self.storage.labels }, self.faults)
    }
}
