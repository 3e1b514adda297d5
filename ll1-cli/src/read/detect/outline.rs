//! A file without its comments and quoted texts, so that the signs of a notation can be looked for in it.

use crate::read::textbook::{MAX_QUOTED, arrow_at};
use crate::source::is_space;

/// The text, with each quoted terminal as one `"` and each blank as a space.
pub struct Outline(String);

/// A line that starts a rule.
pub struct Rule<'a> {
    pub arrow: &'static str,
    pub body: &'a str,
}

impl Outline {
    pub fn new(text: &str) -> Self {
        let (mut outline, mut rest, mut starts_line) = (String::new(), text, true);
        while let Some(c) = rest.chars().next() {
            let through = |closer: &str| rest[2..].find(closer).map_or(rest.len(), |len| len + 4);
            let line = || rest.find('\n').unwrap_or(rest.len());
            let closing = || {
                let ahead = rest.bytes().take(MAX_QUOTED).skip(1);
                ahead.take_while(|&byte| byte != b'\n').position(|byte| char::from(byte) == c)
            };
            let (len, shown) = match c {
                '/' if rest.starts_with("/*") => (through("*/"), ' '),
                '(' if rest.starts_with("(*")
                    && (starts_line || rest[2..].starts_with(is_space)) =>
                {
                    (through("*)"), ' ')
                }
                '/' if rest.starts_with("//") => (line(), ' '),
                '#' if starts_line && !rest.starts_with("#x") => (line(), ' '),
                // After a name, a single quote is a prime.
                '\'' if outline.ends_with(|last: char| last.is_alphanumeric() || last == '\'') => {
                    (1, c)
                }
                '"' | '\'' => closing().map_or((1, '\''), |len| (len + 2, '"')),
                _ if is_space(c) => (c.len_utf8(), ' '),
                _ => (c.len_utf8(), c),
            };
            outline.push(shown);
            starts_line = shown == '\n' || starts_line && shown == ' ';
            rest = &rest[len..];
        }
        Self(outline + "\n")
    }

    /// The outline without the comments of ABNF.
    pub fn before_semicolons(&self) -> Self {
        Self(self.lines().flat_map(|line| [line.split(';').next().unwrap_or(line), "\n"]).collect())
    }

    pub fn has(&self, sign: &str) -> bool {
        self.0.contains(sign)
    }

    pub fn has_any(&self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.has(sign))
    }

    /// How many windows of three adjacent bytes pass a test.
    pub fn count(&self, test: impl Fn([u8; 3]) -> bool) -> usize {
        self.0.as_bytes().windows(3).filter(|bytes| test([bytes[0], bytes[1], bytes[2]])).count()
    }

    pub fn has_window(&self, test: impl Fn([u8; 3]) -> bool) -> bool {
        self.count(test) > 0
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.lines().filter_map(rule)
    }

    /// The arrow of the first rule. A line with a colon is a title if the next rule has another arrow.
    pub fn first_arrow(&self) -> Option<&'static str> {
        let mut arrows = self.rules().map(|rule| rule.arrow);
        let first = arrows.next()?;
        Some(arrows.next().filter(|_| first == ":").unwrap_or(first))
    }
}

/// Reads `name = body`. The name may have a number and several words, or be on the line before.
pub fn rule(line: &str) -> Option<Rule<'_>> {
    let numbered = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let mut rest = numbered.map_or(line, |(_, rest)| rest);
    loop {
        if let Some(arrow) = arrow_at(rest) {
            return Some(Rule { arrow, body: rest[arrow.len()..].trim_start() });
        }
        rest = rest.strip_prefix(|c: char| c.is_alphanumeric() || " _-.'".contains(c))?;
    }
}
