//! What yacc and ANTLR take from C: embedded code, and escapes in literals.
//!
//! The functions that find the end of a block are for `then`: each gets the opener and the text after it.

use crate::source::quoted_len;

/// The length of the rest of `{ … }`.
pub fn braces(_: &str, rest: &str) -> Option<usize> {
    block(rest, Some(b'{'), "}")
}

/// The length of the rest of `[ … ]`.
pub fn brackets(_: &str, rest: &str) -> Option<usize> {
    block(rest, Some(b'['), "]")
}

/// The length of the rest of `%{ … %}`.
pub fn prologue(_: &str, rest: &str) -> Option<usize> {
    block(rest, None, "%}")
}

/// The length of `text` through the matching closer. A closer in a string or a comment does not count.
fn block(text: &str, opener: Option<u8>, closer: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        at += match bytes.get(at..)? {
            [] => return None,
            rest if rest.starts_with(closer.as_bytes()) => {
                depth -= 1;
                closer.len()
            }
            [b'/', b'*', ..] => text[at + 2..].find("*/")? + 4,
            [b'/', b'/', ..] => text[at..].find('\n')?,
            // Without this, each `\"` after a quote that is not closed would scan its line again.
            [b'\\', b'\\' | b'"' | b'\'' | b'`', ..] => 2,
            rest @ [b'"' | b'\'' | b'`', ..] => quoted_len(rest).unwrap_or(1),
            [byte, ..] => {
                depth += usize::from(Some(*byte) == opener);
                1
            }
        };
    }
    Some(at)
}

/// The text that a quoted literal stands for.
pub fn unescaped(literal: &str) -> String {
    let (mut text, mut rest) = (String::new(), super::unquoted(literal));
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, len) = escaped(escape).unwrap_or(('\\', 0));
        text += plain;
        text.push(c);
        rest = &escape[len..];
    }
    text + rest
}

/// The character that the text after a backslash stands for, and the length of that escape in bytes.
fn escaped(text: &str) -> Option<(char, usize)> {
    let code = |start: usize, max_digits, radix| {
        let digits = text[start..].chars().take(max_digits).take_while(|c| c.is_digit(radix));
        let end = start + digits.count();
        Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
    };
    match text.chars().next()? {
        '0'..='7' => code(0, 3, 8),
        'u' if text.starts_with("u{") => code(2, 6, 16)
            .filter(|&(_, end)| text[end..].starts_with('}'))
            .map(|(c, end)| (c, end + 1)),
        'u' => code(1, 4, 16),
        'x' | 'U' => code(1, 8, 16),
        c @ ('\\' | '\'' | '"' | '?') => Some((c, 1)),
        letter => Some(("\x07\x08\t\n\x0b\x0c\r".chars().nth("abtnvfr".find(letter)?)?, 1)),
    }
}
