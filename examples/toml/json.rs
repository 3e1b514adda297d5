//! Prints a document in the JSON of the toml-test suite, where each scalar has a type and a text.

use std::fmt::{self, Display};

use super::datetime::Datetime;
use super::value::{Document, Value};

/// Displays a document on one line.
pub struct Tagged<'document>(pub &'document Document<'document>);

/// What is still to be written. A stack of these takes the place of recursion.
enum Piece<'document> {
    Punctuation(&'static str),
    Key(&'document str),
    Value(Value<'document>),
}

impl Display for Tagged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stack = vec![Piece::Value(Value::Table(Document::ROOT))];
        let comma = |index| Piece::Punctuation(if index == 0 { "" } else { "," });
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Punctuation(text) => f.write_str(text)?,
                Piece::Key(key) => write!(f, "{}:", serde_json::Value::from(key))?,
                Piece::Value(Value::Table(table)) => {
                    f.write_str("{")?;
                    stack.push(Piece::Punctuation("}"));
                    for (index, (key, value)) in self.0.backwards(table).enumerate() {
                        stack.extend([comma(index), Piece::Value(value), Piece::Key(key)]);
                    }
                }
                Piece::Value(Value::Array(array)) => {
                    f.write_str("[")?;
                    stack.push(Piece::Punctuation("]"));
                    for (index, (_, item)) in self.0.backwards(array).enumerate() {
                        stack.extend([comma(index), Piece::Value(item)]);
                    }
                }
                Piece::Value(Value::String(text)) => scalar(f, "string", text)?,
                Piece::Value(Value::Integer(value)) => scalar(f, "integer", value)?,
                Piece::Value(Value::Float(value)) if value.is_nan() => scalar(f, "float", "nan")?,
                Piece::Value(Value::Float(value)) => scalar(f, "float", format_args!("{value:?}"))?,
                Piece::Value(Value::True) => scalar(f, "bool", true)?,
                Piece::Value(Value::False) => scalar(f, "bool", false)?,
                Piece::Value(Value::Datetime(value)) => scalar(f, type_of(value), value)?,
            }
        }
        Ok(())
    }
}

fn scalar(f: &mut fmt::Formatter<'_>, kind: &str, value: impl Display) -> fmt::Result {
    write!(f, r#"{{"type":"{kind}","value":{}}}"#, serde_json::Value::from(value.to_string()))
}

fn type_of(datetime: &Datetime) -> &'static str {
    match datetime {
        Datetime { date: None, .. } => "time-local",
        Datetime { time: None, .. } => "date-local",
        Datetime { offset: None, .. } => "datetime-local",
        _ => "datetime",
    }
}
