//! Tokens, from text or from an `extern` lexer.

pub(crate) mod automaton;
mod broken;
pub(crate) mod byte_class;
pub(crate) mod contextual;
pub(crate) mod external;
pub(crate) mod first_bytes;
pub(crate) mod indentation;
pub(crate) mod keyword_filter;
pub(crate) mod letters;
pub(crate) mod lexer;
pub(crate) mod patterns;
pub(crate) mod rescans;
pub(crate) mod source;
pub(crate) mod text;
pub(crate) mod two_byte;
pub(crate) mod up_to_cursor;
