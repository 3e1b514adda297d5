//! An LL(1) parser generator: write a grammar in [`grammar!`], and get a typed recursive-descent
//! parser, or a compile error that shows an input on which the grammar cannot decide.
//!
//! This page is the reference. The `docs` folder of the package has a tutorial, recipes, and
//! pages on conflicts, errors, trees and performance. The crate needs `alloc` but not `std`.
//!
// The first definition of a link wins, so here the pages link to sections and not to files.
//! [contextual]: #tokens-that-depend-on-their-place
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

#[cfg(doctest)]
mod manual;

#[cfg(feature = "report")]
pub use ll1_runtime::ReportStyle;
pub use ll1_runtime::{
    BoxError, Candidate, Children, Completion, Element, Elements, Error, ErrorKind, Event, Grammar,
    GrammarProduction, GrammarRule, Leaf, Leaves, LexerError, Missing, Node, Spanned, Syntax, Tree,
    View, Walk, line_column,
};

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
pub mod __private {
    pub use ll1_macro::grammar;
    pub use ll1_runtime::private::*;
    pub use logos;
}

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
struct Conflicts;
