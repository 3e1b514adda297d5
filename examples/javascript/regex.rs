//! The syntax of regular expressions. Without the flag `u`, Annex B reads most mistakes as plain text.
//!
//! The property in `\p{…}` is not looked up, since that takes the Unicode database.

use std::collections::HashSet;

use super::tokens::{code_point, control, hex, kind_of_word, octal};

type Verdict<T = ()> = Result<T, &'static str>;

const BAD_ESCAPE: &str = "this regular expression has an invalid escape";
const BAD_NAME: &str = "this regular expression has an invalid name of a group";

/// Checks a whole literal, with its slashes and its flags.
pub fn check(literal: &str) -> Verdict {
    let (pattern, flags) = literal.get(1..).and_then(|it| it.rsplit_once('/')).unwrap_or_default();
    if "dgimsuy".chars().filter(|&flag| flags.contains(flag)).count() != flags.len() {
        return Err("the flags of a regular expression are `dgimsuy`, each at most once");
    }
    let is_unicode = flags.contains('u');
    let read = |has_names| Reader { rest: pattern, is_unicode, has_names, low: None }.pattern();
    // `\k` is a plain `k`, unless some group has a name.
    if read(is_unicode)? && !is_unicode {
        read(true)?;
    }
    Ok(())
}

struct Reader<'text> {
    rest: &'text str,
    is_unicode: bool,
    has_names: bool,
    /// Without `u`, a class holds UTF-16 units. This is the second of a character whose first has been read.
    low: Option<u32>,
}

impl Reader<'_> {
    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Reads all, and says whether some group has a name.
    fn pattern(mut self) -> Verdict<bool> {
        // For each open group, whether it can be repeated.
        let mut open = Vec::new();
        let (mut names, mut wanted_names) = (HashSet::new(), Vec::new());
        let (mut groups, mut wanted_groups) = (0, 0);
        let mut can_repeat = false;
        while let Some(character) = self.next() {
            if matches!(character, '*' | '+' | '?') || character == '{' && self.bounds()? {
                if !std::mem::take(&mut can_repeat) {
                    return Err("this regular expression repeats nothing");
                }
                self.eat("?");
                continue;
            }
            can_repeat = !matches!(character, '|' | '^' | '$' | '(');
            match character {
                '(' if self.eat("?:") => open.push(true),
                '(' if self.eat("?=") || self.eat("?!") => open.push(!self.is_unicode),
                '(' if self.eat("?<=") || self.eat("?<!") => open.push(false),
                '(' => {
                    if self.eat("?") && !names.insert(self.name()?) {
                        return Err("this regular expression has two groups of one name");
                    }
                    groups += 1;
                    open.push(true);
                }
                ')' => can_repeat = open.pop().ok_or("this regular expression lacks a `(`")?,
                '[' => self.class()?,
                '{' | '}' | ']' if self.is_unicode => {
                    return Err("with the flag `u`, a lone bracket needs a backslash");
                }
                '\\' if self.eat("b") || self.eat("B") => can_repeat = false,
                '\\' if self.has_names && self.eat("k") => wanted_names.push(self.name()?),
                '\\' if self.is_unicode && self.rest.starts_with(|c| matches!(c, '1'..='9')) => {
                    wanted_groups =
                        wanted_groups.max(digits(&mut self.rest).parse().unwrap_or(usize::MAX));
                }
                '\\' => _ = self.escape(false)?,
                _ => {}
            }
            self.low = None;
        }
        if !open.is_empty() {
            Err("this regular expression lacks a `)`")
        } else if wanted_groups > groups || wanted_names.iter().any(|name| !names.contains(name)) {
            Err("this regular expression refers to a group that it does not have")
        } else {
            Ok(!names.is_empty())
        }
    }

    /// Reads the rest of `{1}`, `{1,}` or `{1,2}`, if that is what follows.
    fn bounds(&mut self) -> Verdict<bool> {
        let mut rest = self.rest;
        let least = digits(&mut rest);
        rest = rest.strip_prefix(',').unwrap_or(rest);
        let most = digits(&mut rest);
        let Some(rest) = rest.strip_prefix('}').filter(|_| !least.is_empty()) else {
            return Ok(false);
        };
        self.rest = rest;
        let [least_value, most_value] =
            [least, most].map(|it| it.trim_start_matches('0')).map(|it| (it.len(), it));
        if !most.is_empty() && least_value > most_value {
            return Err("this regular expression has bounds in the wrong order");
        }
        Ok(true)
    }

    /// Reads `<name>`.
    fn name(&mut self) -> Verdict<String> {
        if !self.eat("<") {
            return Err("in a regular expression, this `(?` or `\\k` needs a `<name>`");
        }
        let mut name = String::new();
        while !self.eat(">") {
            let next =
                if self.eat("\\u") { self.unicode().and_then(char::from_u32) } else { self.next() };
            name.push(next.ok_or(BAD_NAME)?);
        }
        kind_of_word(&name).map(|_| name).ok_or(BAD_NAME)
    }

    /// Reads what follows a `[`.
    fn class(&mut self) -> Verdict {
        self.eat("^");
        while self.low.is_some() || !self.eat("]") {
            let first = self.member()?;
            if self.low.is_none() && !self.rest.starts_with("-]") && self.eat("-") {
                let is_range = first.zip(self.member()?).map(|(first, last)| first <= last);
                if !is_range.unwrap_or(!self.is_unicode) {
                    return Err("this regular expression has an invalid range");
                }
            }
        }
        Ok(())
    }

    /// Reads one member of a class. A set, such as `\d`, has no code.
    fn member(&mut self) -> Verdict<Option<u32>> {
        if let Some(low) = self.low.take() {
            return Ok(Some(low));
        }
        match self.next().ok_or("this regular expression lacks a `]`")? {
            '\\' => self.escape(true),
            character => Ok(Some(self.code(character))),
        }
    }

    fn code(&mut self, character: char) -> u32 {
        match *character.encode_utf16(&mut [0; 2]) {
            [high, low] if !self.is_unicode => {
                self.low = Some(low.into());
                high.into()
            }
            _ => character.into(),
        }
    }

    /// Reads what follows a backslash, if that stands for a character or a set.
    fn escape(&mut self, is_in_class: bool) -> Verdict<Option<u32>> {
        let whole = self.rest;
        let letter = self.next().ok_or(BAD_ESCAPE)?;
        let next = self.rest.chars().next().unwrap_or_default();
        let is_lenient = !self.is_unicode;
        let code = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(None),
            'p' | 'P' if self.is_unicode => {
                return self.property().map(|()| None).ok_or(BAD_ESCAPE);
            }
            'c' if next.is_ascii_alphabetic()
                || is_lenient && is_in_class && matches!(next, '0'..='9' | '_') =>
            {
                self.next().map(|next| u32::from(next) % 32)
            }
            'c' if is_lenient => {
                self.rest = whole;
                Some('\\'.into())
            }
            '0'..='7' if is_lenient || letter == '0' && !next.is_ascii_digit() => {
                self.rest = whole;
                Some(octal(&mut self.rest))
            }
            'x' => hex(&mut self.rest, 2),
            'u' if is_lenient => hex(&mut self.rest, 4),
            'u' => self.unicode(),
            'k' if self.has_names => return Err(BAD_ESCAPE),
            _ => control(letter),
        };
        let is_itself =
            is_lenient || r"^$\.*+?()[]{}|/".contains(letter) || is_in_class && letter == '-';
        code.or_else(|| is_itself.then(|| self.code(letter))).map(Some).ok_or(BAD_ESCAPE)
    }

    /// Reads what follows a `\u`. The escapes of a surrogate pair are one character.
    fn unicode(&mut self) -> Option<u32> {
        let has_braces = self.rest.starts_with('{');
        let code = code_point(&mut self.rest)?;
        if let (false, 0xD800..0xDC00, Some(mut rest)) =
            (has_braces, code, self.rest.strip_prefix("\\u"))
            && let Some(low @ 0xDC00..0xE000) = hex(&mut rest, 4)
        {
            self.rest = rest;
            return Some(0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00));
        }
        Some(code)
    }

    /// Reads `{Letter}` or `{Script=Greek}`.
    fn property(&mut self) -> Option<()> {
        let (inner, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
        self.rest = rest;
        let (name, value) = inner.split_once('=').unwrap_or(("gc", inner));
        let names = ["General_Category", "gc", "Script", "sc", "Script_Extensions", "scx"];
        let is_word =
            !value.is_empty() && value.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        (names.contains(&name) && is_word).then_some(())
    }
}

/// Takes the decimal digits that `rest` starts with.
fn digits<'text>(rest: &mut &'text str) -> &'text str {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits
}
