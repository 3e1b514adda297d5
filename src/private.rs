//! All that generated code names. It may change in any release.

pub use ll1_macro::grammar;
pub use logos;

pub use crate::{BoxError, Completion, Error, Grammar, LexerError, Spanned, Syntax, Tree};
pub use crate::{Children, Element, Leaf, Missing, Node, View};

// What a strict LL(1) typed parser runs on.
pub use ll1_runtime::descent::capacity::push;
pub use ll1_runtime::descent::limits::{Depth, Limits};
pub use ll1_runtime::descent::parser::{Config, Parser, Stop};
pub use ll1_runtime::descent::text::Blanks;
pub use ll1_runtime::descent::types::{Either, Exports, Using, never, shareable};
pub use ll1_runtime::lex::byte_class::{BlankRun, ByteClass};
pub use ll1_runtime::lex::context::ContextLayout;
pub use ll1_runtime::lex::external::{External, classify};
pub use ll1_runtime::lex::keyword_filter::KeywordFilter;
pub use ll1_runtime::lex::letters::Letters;
pub use ll1_runtime::lex::lexer::{
    Lexer, char_width, extend_by, extend_until, fall_back, invalid_end, run,
};
pub use ll1_runtime::lex::lexer_error::{NotFromUnit, UnitProbe};
pub use ll1_runtime::lex::rescans::Rescans;
pub use ll1_runtime::lex::text::{Text, lex};
pub use ll1_runtime::lex::two_byte::ShortTokens;
pub use ll1_runtime::token::{
    END, INVALID, Indentation, Kind, Lexeme, SKIPPED, UNCLOSED, UNSCANNED, Vocabulary,
};
pub use ll1_runtime::token_set::bits::contains as has_bit;

// Contexts, forks, `expected` and `generate`.
pub use ll1_machine::descent::contextual::{ContextualText, InContext};
pub use ll1_machine::descent::follow::Follow;
pub use ll1_machine::descent::glance::CompiledScanners;
pub use ll1_machine::descent::table_aid::{Deciding, TableAid};
pub use ll1_machine::generate::Generator;
pub use ll1_machine::lex::automaton::Automaton;
pub use ll1_machine::lex::contextual::ContextualSource;
pub use ll1_machine::lex::first_bytes::FirstBytes;
pub use ll1_machine::lex::patterns::{Patterns, Scanners, TokenPattern, scan_by};
pub use ll1_machine::lex::tokenizer::{ContextualTokenizer, PlainTokenizer};
pub use ll1_machine::machine::{expected_in_text, expected_in_tokens};
pub use ll1_machine::table;

// Trees, views, `complete` and `recover`.
pub use ll1_tree::builder::fast_path::FastLexer;
pub use ll1_tree::completion::{complete_text, complete_tokens};
pub use ll1_tree::recorder::{Chain, RECORDING_LIMITS, Record, Recorder, Recording, Refusal};
pub use ll1_tree::replay::{Match, Replay, Replaying};
#[cfg(feature = "check-trees-in-tests")]
pub use ll1_tree::tree::cross_check::cross_check;
pub use ll1_tree::tree::views::{
    Binding, alternative, children, enclosing, holder, only_child, present_node, required,
};
pub use ll1_tree::tree::{tree_of_text, tree_of_tokens};

pub use crate::__check_tree as check_tree;

/// Whether trees are checked outside tests too.
pub const CHECKS_ALL_TREES: bool = cfg!(feature = "check-trees");

/// Returns the tree once both ways to build it agree, if a feature asks for that. As a macro, it sees whether
/// the user's crate is compiled for its tests.
#[cfg(feature = "check-trees-in-tests")]
#[doc(hidden)]
#[macro_export]
macro_rules! __check_tree {
    ($recorded:expr, $by_machine:expr) => {
        if $crate::__private::CHECKS_ALL_TREES || ::core::cfg!(test) {
            return $crate::__private::cross_check($recorded, $by_machine);
        }
    };
}

#[cfg(not(feature = "check-trees-in-tests"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __check_tree {
    ($($unused:tt)*) => {};
}

// Generated code sees the user's items, which may shadow any of these.
pub use alloc::{string::String, vec::Vec};
pub use core::clone::Clone;
pub use core::cmp::Ord;
pub use core::convert::AsRef;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::PhantomData;
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, u64, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::{matches, unreachable};
