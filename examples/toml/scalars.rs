//! The values of numbers and strings, whose form the grammar has checked.

use std::borrow::Cow;

use bumpalo::Bump;

/// An integer in any of the four bases.
pub fn integer(text: &str) -> Result<i64, &'static str> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "this integer does not fit in 64 bits")
}

/// A float. It is infinite only if it says `inf`.
pub fn float(text: &str) -> Result<f64, &'static str> {
    let value = without_underscores(text).parse().ok();
    value
        .filter(|value: &f64| !value.is_infinite() || text.ends_with("inf"))
        .ok_or("this float is too large")
}

/// The text of a multi-line string, from all that follows its opening quotes. Lines end in LF.
pub fn multiline_body<'input>(rest: &'input str, arena: &'input Bump) -> &'input str {
    let body = &rest[..rest.len() - 3];
    let body = body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body);
    if body.contains('\r') { arena.alloc_str(&body.replace("\r\n", "\n")) } else { body }
}

/// Decodes the escapes of a basic string.
pub fn unescape<'input>(text: &'input str, arena: &'input Bump) -> Result<&'input str, String> {
    if !text.contains('\\') {
        return Ok(text);
    }
    let mut decoded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{C}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => (code_point(&escape[..5])?, 5),
            b'U' => (code_point(&escape[..9])?, 9),
            itself @ (b'"' | b'\\') => (char::from(itself), 1),
            // A backslash at the end of a line takes the white space after it.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        decoded.push(character);
        rest = &escape[length..];
    }
    Ok(arena.alloc_str(&(decoded + rest)))
}

/// The character of a `u` or a `U` and its hex digits.
fn code_point(escape: &str) -> Result<char, String> {
    let character = u32::from_str_radix(&escape[1..], 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("`\\{escape}` in this string is no Unicode character"))
}

fn without_underscores(number: &str) -> Cow<'_, str> {
    if number.contains('_') { number.replace('_', "").into() } else { number.into() }
}
