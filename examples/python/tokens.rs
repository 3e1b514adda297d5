//! The checks on single tokens: escapes, numbers, and Python's limits on nesting.
//!
//! The name in `\N{…}` is not looked up, since that takes the Unicode database.

use super::{Rule, Token, Verdict, refuse};

const MAX_BRACKETS: usize = 200;
const MAX_BLOCKS: usize = 99;
const MAX_DIGITS: usize = 4300;

/// Checks the leaves of one tree, in order.
pub struct Checker<'tree> {
    source: &'tree str,
    brackets: usize,
    blocks: usize,
}

impl<'tree> Checker<'tree> {
    pub fn new(source: &'tree str) -> Self {
        Self { source, brackets: 0, blocks: 0 }
    }

    pub fn check(&mut self, leaf: ll1::Leaf<'tree, Rule>) -> Verdict {
        let (text, at) = (leaf.text(), leaf.span().start);
        if let Some(index) = text.find('\0') {
            return refuse(at + index, "a null byte cannot stand in source code");
        }
        match leaf.kind() {
            _ if leaf.is_stray() => {}
            Token::Skipped if text.starts_with('\\') && leaf.span().end == self.source.len() => {
                refuse(at, "no line follows this `\\`")?;
            }
            Token::STRING | Token::LONG_STRING => string(text, at)?,
            Token::ESCAPE => escape(&self.source[at..], at, false)?,
            Token::REAL | Token::IMAGINARY => number(text, &self.source[leaf.span().end..], at)?,
            Token::NAME
                if leaf.parent().rule() == Rule::conversion && !["s", "r", "a"].contains(&text) =>
            {
                refuse(at, "a conversion is `!s`, `!r` or `!a`")?;
            }
            Token::LParen | Token::LBracket | Token::LBrace => {
                self.brackets += 1;
                if self.brackets == MAX_BRACKETS + 1 {
                    refuse(at, "brackets can nest only 200 deep")?;
                }
            }
            Token::RParen | Token::RBracket | Token::RBrace => {
                self.brackets = self.brackets.saturating_sub(1);
            }
            Token::INDENT => {
                self.blocks += 1;
                if self.blocks == MAX_BLOCKS + 1 {
                    refuse(at, "blocks can nest only 99 deep")?;
                }
            }
            Token::DEDENT => self.blocks = self.blocks.saturating_sub(1),
            _ => {}
        }
        Ok(())
    }
}

/// Whether `letter` stands before the quotes of `string`, in either case.
pub fn has_prefix(string: &str, letter: char) -> bool {
    string.chars().take_while(char::is_ascii_alphabetic).any(|c| c.eq_ignore_ascii_case(&letter))
}

fn string(text: &str, at: usize) -> Verdict {
    let is_bytes = has_prefix(text, 'b');
    if is_bytes && let Some(index) = text.find(|c: char| !c.is_ascii()) {
        return refuse(at + index, "bytes can hold only ASCII characters");
    }
    let mut escaped = 0;
    for (index, _) in text.match_indices('\\').filter(|_| !has_prefix(text, 'r')) {
        if index != escaped {
            escape(&text[index..], at + index, is_bytes)?;
            escaped = index + 1;
        }
    }
    Ok(())
}

/// Checks the escape that `text` starts with. One that Python does not know stands for itself.
fn escape(text: &str, at: usize, is_bytes: bool) -> Verdict {
    let hex = |count: usize| {
        let digits = text.get(2..2 + count)?;
        digits.chars().try_fold(0, |value, digit| Some(16 * value + digit.to_digit(16)?))
    };
    let has_name = || {
        let name = text.strip_prefix("\\N{").unwrap_or_default();
        let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || " -".contains(c));
        rest.len() < name.len() && rest.starts_with('}')
    };
    match text.chars().nth(1) {
        Some('x') if hex(2).is_none() => refuse(at, "`\\x` needs 2 hexadecimal digits"),
        _ if is_bytes => Ok(()),
        Some('u') if hex(4).is_none() => refuse(at, "`\\u` needs 4 hexadecimal digits"),
        Some('U') if hex(8).is_none_or(|code| code > u32::from(char::MAX)) => {
            refuse(at, "`\\U` needs 8 hexadecimal digits, up to 0010FFFF")
        }
        Some('N') if !has_name() => refuse(at, "`\\N` needs a character's name in braces"),
        _ => Ok(()),
    }
}

/// Checks the number `text`, which `rest` follows.
fn number(text: &str, rest: &str, at: usize) -> Verdict {
    // Python lets other keywords touch a number, as in `1if a else 2`. `0o` starts an octal one.
    if rest.starts_with("as") || rest.starts_with("from") || (text == "0" && rest.starts_with('o'))
    {
        return refuse(at, "a blank must follow this number");
    }
    let is_decimal = !text.starts_with('0') && text.chars().all(|c| c.is_ascii_digit() || c == '_');
    if is_decimal && text.chars().filter(char::is_ascii_digit).count() > MAX_DIGITS {
        return refuse(at, "a decimal integer can have only 4300 digits");
    }
    Ok(())
}
