//! RFC 4180 with any line end of LF or CRLF. Each module has `validate` and `build`.

pub mod peg;
pub mod winnow;

/// Rows of fields. A quoted field keeps its quotes.
pub type Table<'input> = Vec<Vec<&'input str>>;
