//! An LL(1) parser generator: write a grammar in [`grammar!`], and get a typed recursive-descent
//! parser, or a compile error that shows an input on which the grammar cannot decide.
//!
//! This page is the reference. The `docs` folder of the package has a tutorial, recipes, and
//! pages on conflicts, errors, trees and performance. The crate needs `alloc` but not `std`.
//!
// The first definition of a link wins, so here the pages link to sections and not to files.
//! [contextual]: #tokens-that-depend-on-their-place
//! [assertions]: #assertions
//! [fallbacks]: #fallbacks
//! [lookahead]: #lookahead
//! [views]: #views
//! [transparent]: #transparent-rules
//! [recover]: #values-from-broken-input
//!
#![doc = include_str!("../docs/language.md")]
//!
#![doc = include_str!("../docs/contextual.md")]
//!
#![doc = include_str!("../docs/views.md")]
//!
#![doc = include_str!("../docs/limits.md")]
#![no_std]
#![allow(clippy::needless_doctest_main, reason = "a grammar cannot see the items of a function")]

extern crate alloc;

#[cfg(doctest)]
mod manual;

pub use ll1_machine::table::inspect::{Grammar, GrammarProduction, GrammarRule};
pub use ll1_runtime::descent::spanned::Spanned;
pub use ll1_runtime::error::{BoxError, Error, ErrorKind, ReportStyle, line_column};
pub use ll1_runtime::lex::lexer_error::LexerError;
pub use ll1_tree::completion::{Candidate, Completion};
pub use ll1_tree::tree::views::{Children, Missing, View};
pub use ll1_tree::tree::{Element, Elements, Event, Leaf, Leaves, Node, Syntax, Tree, Walk};

/// Turns a grammar into a module with a parser, or into compile errors if it is not LL(1).
///
/// The [crate page](crate) describes the language.
#[macro_export]
macro_rules! grammar {
    // `$crate` lets the generated code find this crate under whatever name the user gave it.
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate $($grammar)* }
    };
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
struct Conflicts;
