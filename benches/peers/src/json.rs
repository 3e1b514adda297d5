//! RFC 8259. Each module has `validate`, which builds nothing, and `build`.

pub mod chumsky;
pub mod lalrpop;
#[allow(clippy::all, reason = "most of it is generated")]
#[path = "json/lelwel/parser.rs"]
pub mod lelwel;
pub mod peg;
pub mod pest;
pub mod winnow;

/// What every parser builds. A string is the text between its quotes, with escapes left as they are.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}

/// A string token without its quotes.
#[inline]
pub fn unquoted(token: &str) -> &str {
    &token[1..token.len() - 1]
}
