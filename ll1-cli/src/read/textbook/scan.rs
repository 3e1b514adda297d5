//! Splits a right side into words, quoted terminals, angled names and bars.

use std::borrow::Cow;

use super::names::Names;
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    /// The text without quotes, escapes or angle brackets, and with every prime as `'`.
    pub text: Cow<'a, str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Quoted,
    Angled,
    Bar,
    /// A word that starts with a quote which is not closed. It is an error unless a comment holds it.
    Unclosed,
}

pub const BARS: [char; 4] = ['|', '｜', '∣', '¦'];
/// How far ahead to search for a closing quote.
pub const MAX_QUOTED: usize = 256;

impl Lexeme<'_> {
    /// A byte range of this word, as a word of its own.
    pub fn part(&self, bytes: Span) -> Self {
        let start = self.span.start;
        let (text, span) = match &self.text {
            Cow::Borrowed(text) => {
                (text[bytes.clone()].into(), start + bytes.start..start + bytes.end)
            }
            // A prime was respelled, so the offsets are not those of the source.
            Cow::Owned(text) => (text[bytes].to_owned().into(), self.span.clone()),
        };
        Self { kind: Kind::Word, text, span }
    }

    pub fn is_bar(&self) -> bool {
        self.kind == Kind::Bar
    }

    /// The text, if this is an unquoted word.
    pub fn word(&self) -> Option<&str> {
        (self.kind == Kind::Word).then_some(&self.text)
    }
}

/// White space, and the invisible characters that come with text copied from the web.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub fn is_opening_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '“' | '‘' | '”' | '’' | '„')
}

pub fn starts_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

pub fn with_plain_primes(name: &str) -> Cow<'_, str> {
    const PRIMES: [char; 6] = ['′', '’', '‘', 'ʹ', '´', '＇'];
    if name.is_ascii() || !name.contains(PRIMES) && !name.contains('″') {
        return name.into();
    }
    name.replace(PRIMES, "'").replace('″', "''").into()
}

/// The name between the angle brackets at the start of the text, and its length with the brackets.
pub fn angled(text: &str) -> Option<(&str, usize)> {
    const OPENERS: [char; 4] = ['<', '＜', '⟨', '〈'];
    const CLOSERS: [char; 4] = ['>', '＞', '⟩', '〉'];
    let inner = text.strip_prefix(OPENERS)?;
    let len = inner
        .find(|c| OPENERS.contains(&c) || CLOSERS.contains(&c) || BARS.contains(&c) || c == '\n')?;
    let rest = inner[len..].strip_prefix(CLOSERS)?;
    Some((inner[..len].trim_matches(is_blank), text.len() - rest.len()))
}

/// The lexemes of a stretch of the text, one at a time.
pub fn scan<'a>(text: &'a str, span: Span, names: &Names) -> impl Iterator<Item = Lexeme<'a>> {
    let mut rest = &text[span.clone()];
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_blank);
        let first = rest.chars().next()?;
        let (kind, text, len) = if rest.starts_with("||") || rest.starts_with("|= ") {
            (Kind::Word, rest[..2].into(), 2)
        } else if BARS.contains(&first) {
            (Kind::Bar, "|".into(), first.len_utf8())
        } else if let Some((name, len)) = reference(rest, names) {
            (Kind::Angled, name, len)
        } else if let Some((content, len)) = quoted(rest) {
            (Kind::Quoted, content, len)
        } else {
            let word = &rest[..word_len(rest, names)];
            let is_unclosed = is_opening_quote(first) && word.contains(char::is_alphanumeric);
            let kind = if is_unclosed { Kind::Unclosed } else { Kind::Word };
            (kind, with_plain_primes(word), word.len())
        };
        let start = span.end - rest.len();
        rest = &rest[len..];
        Some(Lexeme { kind, text, span: start..start + len })
    })
}

fn word_len(text: &str, names: &Names) -> usize {
    let mut previous = ' ';
    for (at, c) in text.char_indices() {
        // After a name, a single quote is a prime.
        let is_prime = !matches!(c, '"' | '“')
            && (previous.is_alphanumeric() || is_opening_quote(previous) || previous == '′');
        let starts_other = || {
            reference(&text[at..], names).is_some() || !is_prime && quoted(&text[at..]).is_some()
        };
        if at > 0 && !c.is_alphanumeric() && (is_blank(c) || BARS.contains(&c) || starts_other()) {
            return at;
        }
        previous = c;
    }
    text.len()
}

/// Reads a name in angle brackets, unless the `<` and `>` look like terminals.
fn reference<'a>(text: &'a str, names: &Names) -> Option<(Cow<'a, str>, usize)> {
    let (name, len) = angled(text)?;
    let is_tight = text[..len].chars().count() == name.chars().count() + 2;
    let name = with_plain_primes(name);
    let starts_as_name = name.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let is_reference = match names.get(&name) {
        Some(rule) => names.head(rule).is_angled || is_tight && names.has_angles,
        None => is_tight && names.has_angles && starts_as_name,
    };
    is_reference.then_some((name, len))
}

/// The content and length of the quoted terminal at the start of the text.
fn quoted(text: &str) -> Option<(Cow<'_, str>, usize)> {
    if text.starts_with('`') {
        return tex_quoted(text).map(|(content, len)| (content.into(), len));
    }
    let opener = text.chars().next().filter(|&c| is_opening_quote(c))?;
    let closers: &[char] = match opener {
        '"' => &['"'],
        '\'' => &['\''],
        '‘' | '’' => &['’', '‘'],
        _ => &['”', '“'],
    };
    let inner = &text[opener.len_utf8()..];
    let parts = |c: char| is_blank(c) || BARS.contains(&c);
    // In `"\" x"` the second quote is escaped: otherwise the third would open a quote that never closes.
    let stands_alone = |rest: &str| {
        let is_closed_later = opener == '"'
            && rest.split_once('"').is_some_and(|(before, _)| !before.ends_with(parts));
        rest.chars().next().is_none_or(parts) && !is_closed_later
    };
    // `'''` is a quote and `'\'` a backslash, though no escape is used.
    if let Some(odd) = ["'''", "\"\"\"", "'\\'", "\"\\\""]
        .iter()
        .find(|odd| text.starts_with(**odd) && stands_alone(&text[3..]))
    {
        return Some((odd[1..2].into(), 3));
    }
    let mut content = String::new();
    let mut chars = inner.char_indices().take(MAX_QUOTED).peekable();
    while let Some((at, c)) = chars.next() {
        if closers.contains(&c) {
            // In `" chars "` each quote is a terminal.
            let is_padded = content.starts_with(is_blank)
                && content.ends_with(is_blank)
                && !content.trim().is_empty();
            return (!is_padded).then(|| (content.into(), opener.len_utf8() + at + c.len_utf8()));
        }
        let escaped = chars.next_if(|&(_, next)| c == '\\' && matches!(next, '\\' | '"' | '\''));
        content.push(escaped.map_or(c, |(_, next)| next));
    }
    None
}

/// The content and length of a terminal in the quotes of TeX, which open with one or two backticks.
fn tex_quoted(text: &str) -> Option<(&str, usize)> {
    let closer = if text.starts_with("``") { "''" } else { "'" };
    let inner = &text[closer.len()..];
    // The first character is content even if it is a quote.
    let mut ends = inner.char_indices().take(MAX_QUOTED).skip(1).map(|(at, _)| at);
    let content = &inner[..ends.find(|&at| inner[at..].starts_with(closer))?];
    let is_one_terminal = content.chars().count() == 1
        || !content.contains(BARS) && !content.contains('`') && !content.starts_with(is_blank)
        || content == "||";
    is_one_terminal.then_some((content, content.len() + 2 * closer.len()))
}
