//! From a file to a grammar: `file` decodes the text, and each other module reads one notation.

pub mod file;
pub mod rust_file;
pub mod textbook;
