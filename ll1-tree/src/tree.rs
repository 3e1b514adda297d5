//! Lossless syntax trees.

#[cfg(feature = "check-trees")]
pub mod cross_check;
mod dump;
mod leaf;
mod node;
mod untyped;
pub mod views;
mod walk;

use alloc::vec::Vec;
use core::fmt::Debug;

use ll1_machine::machine::Fault;
use ll1_machine::table::{Address, Table};
use ll1_runtime::error::{BoxError, Diagnosis, Error, Locator};
use ll1_runtime::lex::external::{Classified, External};
use ll1_runtime::lex::source::TokenSource;
use ll1_runtime::token::Kind;

use crate::builder::fast_path::FastLexer;
use crate::recorder::Record;
pub use crate::recovery::Job;
use crate::recovery::{MAX_ERRORS, TOO_MANY};
use crate::storage::Storage;
pub use leaf::Leaf;
pub use node::{Element, Node};
pub use untyped::{RuleIndex, UntypedTree};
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

    /// The variant for the user's rule of this index.
    #[doc(hidden)]
    fn __rule(index: u16) -> Self;
    /// The variant for any kind of leaf.
    #[doc(hidden)]
    fn __token(kind: Kind) -> Self::Token;
}

/// The machine's tree of `text`, whose tokens `source` gives, parsed by the code at `entry`.
pub fn tree_of_text<'input, R: Syntax<Text: AsRef<[u8]>>, E>(
    table: &'static Table<'static>,
    entry: Address,
    text: &'input R::Text,
    source: &mut dyn TokenSource,
    fast_lexer: Option<&FastLexer>,
) -> Tree<'input, R, E> {
    let job = Job { table, entry, text: Some(text.as_ref()), fast_lexer };
    let (record, faults) = UntypedTree::new(job, source).into_parts();
    let errors = errors(table, faults, job.text, |_, error| error);
    Tree { errors, ..record.into_tree(table, text) }
}

/// The tree of the `tokens` of an `extern` lexer, parsed by the code at `entry`.
pub fn tree_of_tokens<R: Syntax<Text = ()>, T, E>(
    table: &'static Table<'static>,
    entry: Address,
    tokens: &mut dyn Iterator<Item = Classified<T, E>>,
) -> Tree<'static, R, E> {
    let (job, mut source) = (Job::of_tokens(table, entry), External::<T, E>::new(tokens));
    let (Record { entries, labels }, faults) = UntypedTree::new(job, &mut source).into_parts();
    let errors = errors(table, faults, None, |index, error| source.blame_at(index, error));
    let storage = Storage { entries, labels, table, text: &(), bytes: None };
    Tree { storage, errors }
}

impl Record {
    /// The tree of the valid `text` that this is the record of.
    #[inline]
    pub fn into_tree<'input, R: Syntax<Text: AsRef<[u8]>>, E>(
        self,
        table: &'static Table<'static>,
        text: &'input R::Text,
    ) -> Tree<'input, R, E> {
        let (Self { entries, labels }, bytes) = (self, Some(text.as_ref()));
        Tree { storage: Storage { entries, labels, table, text, bytes }, errors: Vec::new() }
    }
}

/// The error for each of `faults`. `blame` may replace one, given the index of its token in a list of tokens.
pub(crate) fn errors<E>(
    table: &'static Table<'static>,
    faults: Vec<Fault>,
    text: Option<&[u8]>,
    mut blame: impl FnMut(usize, Error<E>) -> Error<E>,
) -> Vec<Error<E>> {
    let mut locator = Locator::new(text);
    let error = |(count, fault): (usize, Fault)| {
        let token = fault.token;
        let diagnosis = match count {
            MAX_ERRORS => Diagnosis::too_many(TOO_MANY, token.lexeme().span(), &mut locator),
            _ => fault.diagnose(table, &mut locator),
        };
        blame(token.order as usize, diagnosis.into_error())
    };
    faults.into_iter().enumerate().map(error).collect()
}

impl<R: Syntax, E> Tree<'_, R, E> {
    /// The node of the entry rule. Unlike any other, it also spans the skipped text around it.
    pub fn root(&self) -> Node<'_, R> {
        Node { storage: &self.storage, index: 0 }
    }

    /// The syntax errors, in order. The first is the one that the typed parser gives.
    ///
    /// After 1,000 of them comes one of the kind [`TooManyErrors`](ll1_runtime::error::ErrorKind::TooManyErrors),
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
        Leaf::at(&self.storage, offset)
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
