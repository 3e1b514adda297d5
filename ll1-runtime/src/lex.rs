//! Tokens, from text or from an `extern` lexer.

pub mod byte_class;
pub mod context;
pub mod cursor;
pub mod external;
pub mod keyword_filter;
pub mod letters;
pub mod lexer;
pub mod lexer_error;
pub mod rescans;
pub mod source;
pub mod text;
pub mod two_byte;
