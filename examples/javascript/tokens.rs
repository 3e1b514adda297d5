//! The checks on single tokens, and the text that their escapes stand for.

use std::borrow::Cow;

use super::{Leaf, Node, Problem, Rule, Token, Verdict, ast, javascript, regex, require};

pub fn check(leaf: Leaf<'_>, is_module: bool) -> Verdict {
    let (text, at) = (leaf.text(), leaf.span().start);
    match leaf.kind() {
        Token::Skipped if is_module => match html_comment(text) {
            Some(index) => require(false, at + index, "a module cannot have HTML comments"),
            None => Ok(()),
        },
        Token::HASHBANG => {
            let is_first = leaf.previous().is_none_or(|it| at == 3 && it.text() == "\u{FEFF}");
            require(is_first, at, "`#!` must be the very start of the file")
        }
        Token::NAME | Token::PRIVATE_NAME if text.contains('\\') => {
            // The escapes of a surrogate pair make one character in a string, but not in a name.
            let is_character = |mut rest| code_point(&mut rest).and_then(char::from_u32).is_some();
            let name = unescaped(text.trim_start_matches('#'));
            let fits = text.split("\\u").skip(1).all(is_character)
                && name.is_some_and(|name| kind_of_word(&name).is_some());
            require(fits, at, "this name has an escape of a character that it cannot hold")
        }
        Token::NUMBER => {
            let touches = leaf.next().is_some_and(|it| it.text().starts_with(char::is_alphabetic));
            require(!touches, leaf.span().end, "a word cannot touch a number")
        }
        Token::STRING if text.contains('\\') => {
            let is_text = String::from_utf16(&to_utf16(text, at, true)?).is_ok();
            let fits = is_text || leaf.parent().rule() != Rule::export_name;
            require(fits, at, "this name holds half of a surrogate pair")
        }
        Token::TEMPLATE | Token::TEMPLATE_HEAD | Token::TEMPLATE_MIDDLE | Token::TEMPLATE_TAIL
            if text.contains('\\') && !is_tagged(leaf.parent()) =>
        {
            to_utf16(text, at, false).map(drop)
        }
        Token::REGEX => regex::check(text).map_err(|cause| Problem { offset: at, cause }),
        _ => Ok(()),
    }
}

/// Where `<!--` or `-->` starts a comment in the text of one skip.
fn html_comment(skipped: &str) -> Option<usize> {
    let mut rest = skipped.trim_start();
    while let Some((_, after)) = rest.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
        rest = after.trim_start();
    }
    let index = rest.find(['<', '-']).filter(|_| !rest.starts_with("//"))?;
    Some(skipped.len() - rest.len() + index)
}

fn is_tagged(template: Node<'_>) -> bool {
    template
        .parent()
        .and_then(ast::Tagged::cast)
        .is_some_and(|it| it.node().span().start < template.span().start)
}

/// The token that `name` would be if it were written with no escapes.
pub fn kind(name: Leaf<'_>) -> Token {
    let plain = name.text().contains('\\').then(|| kind_of_word(&unescaped(name.text())?));
    plain.flatten().unwrap_or(name.kind())
}

/// `NAME` or a keyword, if the grammar reads `word` as one of those.
pub fn kind_of_word(word: &str) -> Option<Token> {
    let source = format!("a.{word}");
    let tree = javascript::tree::script(&source);
    let last = tree.tokens().next_back()?;
    let is_word = tree.errors().is_empty() && last.span().start == 2 && !word.contains(['#', '\\']);
    is_word.then(|| last.kind())
}

/// The name that an identifier or a key stands for. A computed key gives `[`.
pub fn value<'tree>(node: Node<'tree>) -> Option<Cow<'tree, str>> {
    let leaf = node.tokens().next()?;
    let written = leaf.text();
    unescaped(if leaf.kind() == Token::STRING {
        written.get(1..written.len() - 1)?
    } else {
        written
    })
}

fn unescaped(written: &str) -> Option<Cow<'_, str>> {
    if !written.contains('\\') {
        return Some(written.into());
    }
    String::from_utf16(&to_utf16(written, 0, true).ok()?).ok().map(Cow::Owned)
}

/// The UTF-16 that `text` stands for, which starts at the byte `at`.
fn to_utf16(text: &str, at: usize, allows_octal: bool) -> Result<Vec<u16>, Problem> {
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let offset = at + text.len() - escape.len() - 1;
        let refuse = |cause| Problem { offset, cause };
        let mut characters = escape.chars();
        let letter = characters.next().unwrap_or('\\');
        rest = characters.as_str();
        let code = match letter {
            'x' => hex(&mut rest, 2).ok_or(refuse("`\\x` needs 2 hexadecimal digits"))?,
            'u' => code_point(&mut rest)
                .ok_or(refuse("`\\u` needs 4 hexadecimal digits, or up to 10FFFF in braces"))?,
            '0' if !rest.starts_with(|c: char| c.is_ascii_digit()) => 0,
            '0'..='9' if !allows_octal => return Err(refuse("a template cannot escape a digit")),
            '0'..='7' => {
                rest = escape;
                octal(&mut rest)
            }
            '\r' | '\n' | '\u{2028}' | '\u{2029}' => {
                rest = escape.strip_prefix("\r\n").unwrap_or(rest);
                continue;
            }
            _ => control(letter).unwrap_or(letter.into()),
        };
        match char::from_u32(code) {
            Some(character) => units.extend(&*character.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
    }
    units.extend(rest.encode_utf16());
    Ok(units)
}

/// The character of `\n` and the like.
pub fn control(letter: char) -> Option<u32> {
    "btnvfr".chars().zip(8..).find_map(|(each, code)| (each == letter).then_some(code))
}

/// Takes `count` hexadecimal digits from `rest`, if it starts with them.
pub fn hex(rest: &mut &str, count: usize) -> Option<u32> {
    let (digits, after) = rest.split_at_checked(count)?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    *rest = after;
    Some(code)
}

/// Takes what follows a `\u` from `rest`.
pub fn code_point(rest: &mut &str) -> Option<u32> {
    let Some(mut inner) = rest.strip_prefix('{') else { return hex(rest, 4) };
    let count = inner.bytes().take_while(u8::is_ascii_hexdigit).count();
    let code = hex(&mut inner, count).filter(|&code| code <= char::MAX.into())?;
    *rest = inner.strip_prefix('}')?;
    Some(code)
}

/// Takes up to three octal digits from `rest`, as long as they fit in a byte.
pub fn octal(rest: &mut &str) -> u32 {
    let mut code = 0;
    for digit in rest.chars().take(3).map_while(|c| c.to_digit(8)) {
        if code < 32 {
            (code, *rest) = (8 * code + digit, &rest[1..]);
        }
    }
    code
}
