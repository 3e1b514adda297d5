//! An LL(1) parser generator.

#![no_std]

pub use ll1_runtime::{
    BoxError, Error, ErrorKind, Grammar, GrammarProduction, GrammarRule, LexerError, Spanned,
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
