//! Lossless syntax trees.

mod builder;
pub(crate) mod completion;
#[cfg(feature = "check-trees")]
pub(crate) mod cross_check;
mod dump;
pub(crate) mod fast_path;
mod leaf;
mod node;
pub(crate) mod recorder;
mod recovery;
pub(crate) mod replay;
mod shape;
mod storage;
pub(crate) mod views;
mod walk;

use alloc::vec::Vec;
use core::fmt::Debug;

use crate::error::{BoxError, Error, Locator};
use crate::lex::source::ErrorSource;
use crate::machine::buffer::Fault;
use crate::table::Table;
use crate::table::inspect::Grammar;
use builder::Output;
use fast_path::TreeSource;
pub use leaf::Leaf;
pub use node::{Element, Node};
use recorder::Record;
use recovery::{MAX_ERRORS, TOO_MANY};
use storage::{Entry, Storage};
pub use walk::{Elements, Event, Leaves, Walk};

/// A syntax tree that holds every byte of its input, however broken, and all its syntax errors.
///
/// The functions in a grammar's `tree` module make one. `R` is that grammar's `Rule` enum and `E` its
/// `type Error`; its alias `Tree<'input>` fills in both.
///
/// It is one array, of 16 bytes for each node and leaf. It has no limit on nesting: building it takes
/// a bounded stack, and nothing that walks, prints or drops it recurses. `Display` prints an outline.
pub struct Tree<'input, R: Syntax, E = BoxError> {
    storage: Storage<'input, R::Text>,
    errors: Vec<Error<E>>,
}

/// Ties a [`Tree`] to a grammar. Each generated `Rule` enum implements it, and nothing else should.
pub trait Syntax: Copy + Debug + Eq + 'static {
    /// The grammar's `Token` enum.
    type Token: Copy + Debug + Eq + 'static;
    /// `str`, `[u8]` under `#[bytes]`, or `()` with an `extern` lexer.
    type Text: ?Sized + 'static;

    #[doc(hidden)]
    const RULES: &'static [Self];
    /// The grammar's tokens, then skipped text, then invalid text.
    #[doc(hidden)]
    const TOKENS: &'static [Self::Token];
    /// Whether the grammar has `#[ast]` or `#[transparent]`.
    #[doc(hidden)]
    const HAS_SHAPES: bool;
}

/// Parses the input of `source` by the code at `entry`.
///
/// `PLAIN` says that the grammar has no contexts, no forks and no named rules, and so needs no code for them.
pub fn tree<'input, R: Syntax, E, const PLAIN: bool>(
    grammar: &'static Grammar,
    entry: u32,
    mut source: impl ErrorSource<'input, E, Text = R::Text> + TreeSource,
) -> Tree<'input, R, E> {
    let table = &grammar.0;
    let bytes = source.bytes();
    let output = if R::HAS_SHAPES { Output::Unshaped } else { Output::Tree };
    let (mut entries, faults) = recovery::parse::<PLAIN>(table, entry, &mut source, bytes, output);
    let labels = match table.shapes {
        Some(shapes) if R::HAS_SHAPES => shape::apply(table, shapes, &mut entries),
        _ => Vec::new(),
    };
    let storage = Storage { entries, labels, table, text: source.text(), bytes };
    Tree { storage, errors: errors(table, faults, &mut source) }
}

impl Record {
    /// The tree of `text`, which this is the record of.
    #[inline]
    pub fn into_tree<'input, R: Syntax<Text: AsRef<[u8]>>, E>(
        self,
        grammar: &'static Grammar,
        text: &'input R::Text,
    ) -> Tree<'input, R, E> {
        let (Self { entries, labels }, table, bytes) = (self, &grammar.0, Some(text.as_ref()));
        Tree { storage: Storage { entries, labels, table, text, bytes }, errors: Vec::new() }
    }
}

fn errors<'input, E>(
    table: &Table,
    faults: Vec<Fault>,
    source: &mut impl ErrorSource<'input, E>,
) -> Vec<Error<E>> {
    let mut locator = Locator::new(source.bytes());
    let mut errors = Vec::with_capacity(faults.len());
    for fault in faults {
        let cause = source.cause(fault.token);
        let mut error = fault.into_error(cause, table.vocabulary, &mut locator);
        if errors.len() == MAX_ERRORS {
            error = Error::too_many(TOO_MANY, error.span(), &mut locator);
        }
        errors.push(error);
    }
    errors
}

impl<R: Syntax, E> Tree<'_, R, E> {
    /// The node of the entry rule. Unlike any other, it also spans the skipped text around it.
    pub fn root(&self) -> Node<'_, R> {
        Node { storage: &self.storage, index: 0 }
    }

    /// The syntax errors, in order. The first is the one that the typed parser gives.
    ///
    /// After 1,000 of them comes one of the kind [`TooManyErrors`](crate::ErrorKind::TooManyErrors),
    /// and no more. The tree still goes on to the end of the input.
    pub fn errors(&self) -> &[Error<E>] {
        &self.errors
    }

    /// The [`errors`](Self::errors), which borrow nothing.
    pub fn into_errors(self) -> Vec<Error<E>> {
        self.errors
    }

    /// Every leaf, skipped text too. Their texts, joined, are the input.
    pub fn tokens(&self) -> Leaves<'_, R> {
        self.root().tokens()
    }

    /// The leaf that holds the byte at `offset`, found by binary search. The end of the input has none.
    pub fn token_at(&self, offset: usize) -> Option<Leaf<'_, R>> {
        let entries = &self.storage.entries;
        let index = entries.partition_point(|entry| entry.start() <= offset).checked_sub(1)?;
        let leaf = Leaf { storage: &self.storage, index };
        (!entries[index].is(Entry::NODE) && leaf.span().contains(&offset)).then_some(leaf)
    }

    /// Walks the whole tree in pre-order.
    pub fn walk(&self) -> Walk<'_, R> {
        self.root().walk()
    }
}

impl<R: Syntax, E: Clone> Clone for Tree<'_, R, E> {
    fn clone(&self) -> Self {
        let storage = Storage {
            entries: self.storage.entries.clone(),
            labels: self.storage.labels.clone(),
            ..self.storage
        };
        Self { storage, errors: self.errors.clone() }
    }
}

/// Makes a place in a tree `Copy`, and equal only to the same place in the same tree.
macro_rules! handle {
    ($name:ident) => {
        impl<R: Syntax> Clone for $name<'_, R> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<R: Syntax> Copy for $name<'_, R> {}

        impl<R: Syntax> PartialEq for $name<'_, R> {
            fn eq(&self, other: &Self) -> bool {
                core::ptr::eq(self.storage, other.storage) && self.index == other.index
            }
        }

        impl<R: Syntax> Eq for $name<'_, R> {}

        impl<R: Syntax> core::hash::Hash for $name<'_, R> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.index);
            }
        }
    };
}
use handle;
