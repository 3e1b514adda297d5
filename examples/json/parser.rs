//! The grammar of RFC 8259.

use std::borrow::Cow;

use crate::value::Value;

ll1::grammar! {
    /// JSON text to a [`Value`] that borrows from it.
    pub mod json;

    skip r"[ \t\n\r]+";
    token STRING as "a string" = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER as "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub rule value -> Value<'input>
        = "{" members:member ** "," "}" { Value::Object(members) }
        | "[" items:value ** "," "]"    { Value::Array(items) }
        | text:string                   { Value::String(text) }
        | digits:NUMBER                 { number(digits)? }
        | "true"                        { Value::Bool(true) }
        | "false"                       { Value::Bool(false) }
        | "null"                        { Value::Null };

    rule member -> (Cow<'input, str>, Value<'input>) = key:string ":" value:value { (key, value) };

    rule string -> Cow<'input, str> = quoted:STRING { unescape(&quoted[1..quoted.len() - 1])? };
}

fn number(digits: &str) -> Result<Value<'static>, &'static str> {
    match (digits.parse(), digits) {
        (Ok(integer), digits) if digits != "-0" => Ok(Value::Integer(integer)),
        _ => match digits.parse() {
            Ok(float) if f64::is_finite(float) => Ok(Value::Float(float)),
            _ => Err("this number is too large"),
        },
    }
}

/// Decodes the escapes of `text`, whose form the token's pattern has checked.
fn unescape(text: &str) -> Result<Cow<'_, str>, &'static str> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let mut decoded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded.push_str(plain);
        rest = &escape[1..];
        decoded.push(match escape.as_bytes()[0] {
            b'b' => '\u{8}',
            b'f' => '\u{C}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => code_point(&mut rest).ok_or("this string has half of a surrogate pair")?,
            itself => char::from(itself),
        });
    }
    Ok(Cow::Owned(decoded + rest))
}

/// Takes what follows a `\u`: four hex digits, and a second such escape if they need one.
fn code_point(rest: &mut &str) -> Option<char> {
    let unit = |digits: &str| u16::from_str_radix(&digits[..4], 16).ok();
    let first = unit(rest)?;
    let second = rest[4..].strip_prefix("\\u").and_then(unit);
    let character = char::decode_utf16([first].into_iter().chain(second)).next()?.ok()?;
    *rest = &rest[if character.len_utf16() == 1 { 4 } else { 10 }..];
    Some(character)
}
