//! How an [`Error`] is made.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use super::message::{Excerpt, Found};
use super::{Details, Error, ErrorKind, Exceeded, Locator, Opener};
use crate::token::{AMBIGUOUS_TAB, END, INVALID, Lexeme, MISALIGNED, Vocabulary};

/// How a line end bears on a token that is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// There is none before it, and one would let the input go on.
    Missing,
    /// There is one before it, without which the input could go on.
    Forbidden,
}

/// An [`Error`] that borrows the names of its tokens, as it must if the table is not static.
pub struct Diagnosis<'names, E> {
    /// What went wrong.
    pub kind: ErrorKind<E>,
    details: Box<Details<'names>>,
}

impl<'names, E> Diagnosis<'names, E> {
    /// The input cannot go on with `token`, but could with any of `expected`.
    pub fn syntax(
        token: Lexeme,
        expected: Vec<&'names str>,
        vocabulary: &Vocabulary<'names>,
        locator: &mut Locator<'_>,
    ) -> Self {
        let span = token.span();
        let closer = vocabulary.closer(token.kind);
        let kind = match token.kind {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            MISALIGNED | AMBIGUOUS_TAB => ErrorKind::Indentation,
            _ if closer.is_some() => ErrorKind::Unclosed,
            _ => ErrorKind::UnexpectedToken,
        };
        let text =
            locator.text().filter(|_| token.kind != END && !vocabulary.is_layout(token.kind));
        let found = match (text.map(|text| Excerpt::of(&text[span.clone()])), closer) {
            _ if token.kind == MISALIGNED => {
                Found::Notice("this line is indented to the level of no open block")
            }
            _ if token.kind == AMBIGUOUS_TAB => {
                Found::Notice("the depth of this line depends on the width of a tab")
            }
            (Some(opener), Some(closer)) => Found::Unclosed {
                opener,
                closer,
                is_last: text.is_some_and(|text| text.len() == span.end),
            },
            (Some(text), None) => Found::Text(text),
            (None, _) => Found::Name(vocabulary.name(token.kind)),
        };
        Self { kind, details: Details::new(span, expected, found, locator) }
    }

    /// The input goes past `limit` at `span`.
    pub fn too_deep(limit: Exceeded, span: Range<usize>, locator: &mut Locator<'_>) -> Self {
        let details = Details::new(span, Vec::new(), Found::Limit(limit), locator);
        Self { kind: ErrorKind::TooDeep, details }
    }

    /// The errors from `span` on are left out, as `notice` says.
    pub fn too_many(notice: &'static str, span: Range<usize>, locator: &mut Locator<'_>) -> Self {
        let details = Details::new(span, Vec::new(), Found::Notice(notice), locator);
        Self { kind: ErrorKind::TooManyErrors, details }
    }

    /// The action of the alternative at `span` has failed.
    pub fn action(error: E, span: Range<usize>, locator: &mut Locator<'_>) -> Self {
        let details = Details::new(span, Vec::new(), Found::Name(""), locator);
        Self { kind: ErrorKind::Action(error), details }
    }

    /// Says that a line end before the token, or the lack of one, is to blame.
    pub fn with_line_end(mut self, line_end: Option<LineEnd>) -> Self {
        self.details.line_end = line_end;
        self
    }

    /// Sets the [`opener`](Error::opener), a span in `text`.
    pub fn opened_at(mut self, span: Option<Range<usize>>, _text: Option<&[u8]>) -> Self {
        self.details.opener = Opener {
            #[cfg(feature = "miette")]
            is_drawable: span
                .as_ref()
                .is_some_and(|span| super::diagnostic::is_drawable(span.start, _text)),
            span,
        };
        self
    }
}

impl<E> Diagnosis<'static, E> {
    /// The error that users get.
    pub fn into_error(self) -> Error<E> {
        Error { kind: self.kind, details: self.details }
    }
}

/// Displays as an [`Error`] does.
impl fmt::Display for Diagnosis<'_, Infallible> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.details.write_place(f)?;
        self.details.fmt(f)
    }
}

impl<'names> Details<'names> {
    fn new(
        span: Range<usize>,
        expected: Vec<&'names str>,
        found: Found<'names>,
        locator: &mut Locator<'_>,
    ) -> Box<Self> {
        Box::new(Self {
            #[cfg(feature = "miette")]
            labelled: super::diagnostic::visible_span(&span, locator.text()),
            position: locator.locate(span.start),
            opener: Opener::default(),
            line_end: None,
            span,
            expected,
            found,
        })
    }
}
