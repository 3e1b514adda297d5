//! A JSON value, and its text.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

/// A JSON value. Strings without escapes are borrowed from the input.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    /// The members in their order, with any repeated keys.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::String(text) => Quoted(text).fmt(f),
            Self::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), Quoted(key))?;
                }
                f.write_char('}')
            }
        }
    }
}

struct Quoted<'text>(&'text str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().fmt(f)?,
                ..' ' => write!(f, "\\u{:04x}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}
