//! The ends and the values of Lua's strings.

use std::borrow::Cow;

/// How much of `rest` belongs to the string or comment that `opener`, such as `--[==[`, began.
pub fn close_long_bracket(opener: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opener.iter().filter(|&&byte| byte == b'=').count();
    let mut end = 0;
    loop {
        end += rest[end..].iter().position(|&byte| byte == b']')? + 1;
        let equals = rest[end..].iter().take_while(|&&byte| byte == b'=').count();
        end += equals;
        if equals == level && rest.get(end) == Some(&b']') {
            return Some(end + 1);
        }
    }
}

/// The value of a `LONG_STRING` token: every line break is `\n`, and one at the start is dropped.
pub fn long(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = 2 + token[1..].iter().take_while(|&&byte| byte == b'=').count();
    let text = &token[bracket..token.len() - bracket];
    let mut text = after_line_break(text).unwrap_or(text);
    if !text.contains(&b'\r') {
        return Cow::Borrowed(text);
    }
    let mut value = Vec::with_capacity(text.len());
    while let [byte, rest @ ..] = text {
        value.push(if *byte == b'\r' { b'\n' } else { *byte });
        text = after_line_break(text).unwrap_or(rest);
    }
    Cow::Owned(value)
}

/// The value of a `STRING` token, whose escapes are not yet checked.
pub fn quoted(token: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let mut text = &token[1..token.len() - 1];
    if !text.contains(&b'\\') {
        return Ok(Cow::Borrowed(text));
    }
    let mut value = Vec::with_capacity(text.len());
    while let Some(backslash) = text.iter().position(|&byte| byte == b'\\') {
        value.extend_from_slice(&text[..backslash]);
        text = escape(&text[backslash + 1..], &mut value)?;
    }
    value.extend_from_slice(text);
    Ok(Cow::Owned(value))
}

/// Decodes the escape that `text`, just after a backslash, starts with, and gives what is left.
fn escape<'text>(text: &'text [u8], value: &mut Vec<u8>) -> Result<&'text [u8], String> {
    let rest = &text[1..];
    let (byte, rest) = match text[0] {
        b'a' => (0x07, rest),
        b'b' => (0x08, rest),
        b'f' => (0x0C, rest),
        b'n' => (b'\n', rest),
        b'r' => (b'\r', rest),
        b't' => (b'\t', rest),
        b'v' => (0x0B, rest),
        itself @ (b'\\' | b'"' | b'\'') => (itself, rest),
        b'\n' | b'\r' => (b'\n', after_line_break(text).unwrap_or(rest)),
        b'x' => {
            number(rest, 16, 2..=2).ok_or(r"`\x` in this string needs two hexadecimal digits")?
        }
        b'0'..=b'9' => {
            number(text, 10, 1..=3).ok_or(r"a decimal escape in this string is above `\255`")?
        }
        b'z' => {
            let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
            return Ok(&rest[blanks.count()..]);
        }
        b'u' => {
            let digits = rest.strip_prefix(b"{").and_then(|rest| number(rest, 16, 1..=usize::MAX));
            let Some((code @ ..=0x7FFF_FFFF, [b'}', rest @ ..])) = digits else {
                return Err(r"`\u` in this string must be `\u{0}` to `\u{7FFFFFFF}`".into());
            };
            push_utf8(code, value);
            return Ok(rest);
        }
        other => return Err(format!(r"`\{}` in this string is no escape", other.escape_ascii())),
    };
    value.push(byte);
    Ok(rest)
}

/// The number that `text` starts with, if it has enough digits and fits, and what is left.
fn number<T: TryFrom<u32>>(
    text: &[u8],
    radix: u32,
    digits: std::ops::RangeInclusive<usize>,
) -> Option<(T, &[u8])> {
    let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
    let count = text.iter().take(*digits.end()).take_while(is_digit).count();
    let value = u32::from_str_radix(str::from_utf8(&text[..count]).ok()?, radix).ok()?;
    digits.contains(&count).then_some((value.try_into().ok()?, &text[count..]))
}

/// UTF-8 as Lua has it, with surrogates and up to six bytes, which `char` would refuse.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    // The first byte has room for one bit less with each byte that follows.
    let following = (code.ilog2() - 1) / 5;
    value.push(0xFF << (7 - following) | (code >> (6 * following)) as u8);
    value.extend((0..following).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}
