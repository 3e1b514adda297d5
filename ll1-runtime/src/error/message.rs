//! The wording of run-time errors.

use alloc::boxed::Box;
use core::fmt::{self, Display, Write};

use super::{Details, Error, ErrorKind, Exceeded};

/// How many characters of a token a message shows.
const SHOWN_CHARS: usize = 32;

/// What was found where the parse stopped.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Found {
    Name(&'static str),
    Text(Excerpt),
    Unclosed {
        opener: Excerpt,
        closer: Option<&'static str>,
    },
    Limit(Exceeded),
    /// A complete message. It is passed in so that only programs that can report it contain its
    /// text.
    Notice(&'static str),
}

/// Enough of a token's start to show it, and to tell whether there is more.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Excerpt(Box<[u8]>);

impl Excerpt {
    pub fn of(token: &[u8]) -> Self {
        Self(token[..token.len().min(4 * (SHOWN_CHARS + 1))].into())
    }
}

pub(super) struct Message<'error, E>(pub &'error Error<E>);

impl<E: Display> Display for Message<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.kind {
            ErrorKind::Action(error) => error.fmt(f),
            _ => self.0.details.fmt(f),
        }
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found: &dyn Display = match &self.found {
            Found::Name(name) => name,
            Found::Text(text) => text,
            Found::Unclosed { opener, closer: Some(closer) } => {
                return write!(f, "expected {closer} to close this {opener}, found end of input");
            }
            Found::Unclosed { opener, closer: None } => {
                return write!(f, "expected this {opener} to be closed, found end of input");
            }
            Found::Notice(message) => return f.write_str(message),
            Found::Limit(limit) => {
                let (problem, limit, unit) = match limit {
                    Exceeded::Depth(levels) => ("nested too deeply", levels, "levels"),
                    Exceeded::Stack(bytes) => ("nested too deeply", bytes, "bytes of stack"),
                    Exceeded::Chain(links) => ("chain too long", links, "links"),
                    Exceeded::TrialLength(times) => {
                        ("too much lookahead", times, "times the input")
                    }
                    Exceeded::TrialDepth(trials) => ("nested too deeply", trials, "trials"),
                };
                return write!(f, "{problem}: the limit is {limit} {unit}");
            }
        };
        for (index, name) in self.expected.iter().enumerate() {
            f.write_str(match index {
                0 => "expected ",
                _ if index + 1 == self.expected.len() => " or ",
                _ => ", ",
            })?;
            f.write_str(name)?;
        }
        write!(f, ", found {found}")
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        let mut rest = &self.0[..];
        for shown in 0..SHOWN_CHARS {
            let Some(chunk) = rest.utf8_chunks().next() else { break };
            let character = chunk.valid().chars().next();
            match character {
                Some(plain @ ('"' | '\'' | '\\')) => f.write_char(plain)?,
                // A combining mark is part of a word, unless nothing stands before it.
                Some(plain) if shown > 0 && !is_invisible(plain) => f.write_char(plain)?,
                Some(other) => other.escape_debug().fmt(f)?,
                None => write!(f, "\\x{:02X}", rest[0])?,
            }
            rest = &rest[character.map_or(1, char::len_utf8)..];
        }
        f.write_str(if rest.is_empty() { "`" } else { "…`" })
    }
}

/// Whether `character` is a control, whitespace other than a space, a format character or for
/// private use. Using the Unicode tables of `core` instead would add 2 KB to every program.
fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0..=0x1F
            | 0x7F..=0xA0
            | 0xAD
            | 0x61C
            | 0x1680
            | 0x180E
            | 0x2000..=0x200F
            | 0x2028..=0x202F
            | 0x205F..=0x206F
            | 0x3000
            | 0xE000..=0xF8FF
            | 0xFEFF
            | 0xFFF0..=0xFFFB
            | 0xE0000..
    )
}

#[cfg(any(feature = "report", feature = "miette"))]
impl<E> ErrorKind<E> {
    /// What a snippet says beside the span, where the message does not say it all.
    pub(super) fn label(&self) -> Option<&'static str> {
        match self {
            Self::UnexpectedToken => Some("unexpected token"),
            Self::UnexpectedEnd => Some("the input ends here"),
            Self::InvalidToken => Some("invalid token"),
            Self::Unclosed => Some("never closed"),
            Self::Indentation | Self::TooDeep | Self::TooManyErrors | Self::Action(_) => None,
        }
    }
}

/// What a snippet says beside an error's [`opener`](Error::opener).
#[cfg(any(feature = "report", feature = "miette"))]
pub(super) const OPENER_LABEL: &str = "this is likely not closed";
