//! The wording of run-time errors.

use alloc::boxed::Box;
use core::fmt::{self, Display, Write};

use super::diagnosis::LineEnd;
use super::{Details, Error, ErrorKind, Exceeded, Position};

/// How many characters of a token a message shows.
const SHOWN_CHARS: usize = 32;

/// What was found where the parse stopped.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Found<'names> {
    Name(&'names str),
    Text(Excerpt),
    Unclosed {
        opener: Excerpt,
        closer: Option<&'names str>,
        /// Whether the input ends right after the opener.
        is_last: bool,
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

impl Display for Details<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.found {
            Found::Name(name) => self.write_expected(f).and_then(|()| f.write_str(name)),
            Found::Text(text) => self.write_expected(f).and_then(|()| text.fmt(f)),
            Found::Unclosed { opener, closer: Some(closer), .. } => {
                write!(f, "expected {} to close this {}, found end of input", *closer, *opener)
            }
            // A `then` function does not say how far it has read.
            Found::Unclosed { opener, closer: None, is_last } => {
                write!(f, "expected this {} to be closed", *opener)?;
                f.write_str(if *is_last { ", found end of input" } else { "" })
            }
            Found::Notice(message) => f.write_str(message),
            Found::Limit(limit) => {
                let (problem, limit, unit) = match *limit {
                    Exceeded::Depth(levels) => ("nested too deeply", levels, "levels"),
                    Exceeded::Stack(bytes) => ("nested too deeply", bytes, "bytes of stack"),
                    Exceeded::Chain(links) => ("chain too long", links, "links"),
                    Exceeded::Lookahead(times) => ("too much lookahead", times, "times the input"),
                };
                write!(f, "{problem}: the limit is {limit} {unit}")
            }
        }
    }
}

impl Details<'_> {
    /// Writes what comes before the message.
    pub(super) fn write_place(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(Position { line, column }) => write!(f, "{line}:{column}: "),
            None => write!(f, "byte {}: ", self.span.start),
        }
    }

    /// Writes the message up to what was found.
    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line_end = match self.line_end {
            Some(LineEnd::Forbidden) => return f.write_str("unexpected line end before "),
            line_end => line_end.map(|_| &"a line end"),
        };
        let count = self.expected.len() + usize::from(line_end.is_some());
        for (index, name) in self.expected.iter().chain(line_end).enumerate() {
            f.write_str(match index {
                0 => "expected ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            })?;
            f.write_str(name)?;
        }
        f.write_str(if count == 0 { "unexpected " } else { ", found " })
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        let mut rest = &self.0[..];
        for shown in 0..SHOWN_CHARS {
            let ([byte, ..], Some(chunk)) = (rest, rest.utf8_chunks().next()) else { break };
            let character = chunk.valid().chars().next();
            match character {
                Some(character) => write_visibly(character, shown == 0, f)?,
                None => write!(f, "\\x{byte:02X}")?,
            }
            rest = rest.get(character.map_or(1, char::len_utf8)..).unwrap_or_default();
        }
        f.write_str(if rest.is_empty() { "`" } else { "…`" })
    }
}

/// Writes `character`, or its escape if it would not show. Displaying `escape_debug` would take more code.
#[inline(never)]
fn write_visibly(character: char, is_first: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // A combining mark is part of a word, unless nothing stands before it.
    let is_suspect = is_first || is_invisible(character);
    f.write_str(match character {
        '\0' => "\\0",
        '\t' => "\\t",
        '\n' => "\\n",
        '\r' => "\\r",
        _ if is_suspect && character.escape_debug().len() > 2 => {
            return write!(f, "\\u{{{:x}}}", u32::from(character));
        }
        _ => return f.write_char(character),
    })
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
