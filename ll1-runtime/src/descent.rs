//! What the generated rule functions of a typed parser call.

pub mod capacity;
pub mod limits;
pub mod parser;
pub mod spanned;
pub mod text;
pub mod types;
