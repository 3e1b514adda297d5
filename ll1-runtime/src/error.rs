//! Why a parse stopped, and where.

mod diagnosis;
#[cfg(feature = "miette")]
mod diagnostic;
mod locator;
mod message;
#[cfg(feature = "report")]
mod report;
mod report_style;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use diagnosis::{Diagnosis, LineEnd};
use locator::Position;
pub use locator::{Locator, line_column};
use message::Found;
pub use report_style::ReportStyle;

/// What `?` in an action converts into when the grammar has no `type Error`.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse stopped, and where. It borrows nothing from the input.
///
/// It displays as `LINE:COLUMN: expected …, found …`, or `byte OFFSET: …` with an `extern` lexer.
/// `E` is the grammar's `type Error`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError> {
    kind: ErrorKind<E>,
    details: Box<Details<'static>>,
}

/// The kinds of [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = BoxError> {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// Text that is no token of the grammar.
    InvalidToken,
    /// A token or a `skip` with `until` or `then` that is never closed.
    Unclosed,
    /// Under `indent`: a line that lands on no open level, or whose depth depends on the width of a tab.
    Indentation,
    /// The input goes past `max_depth`, `max_stack`, `max_chain` or `max_lookahead`.
    TooDeep,
    /// The last error of a `Tree` that has too many to record, at the first left out.
    TooManyErrors,
    /// The user's own error, from an action or from an `extern` lexer.
    Action(E),
}

/// The limit that an input went past, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// `max_depth`.
    Depth(usize),
    /// `max_stack`.
    Stack(usize),
    /// `max_chain`.
    Chain(usize),
    /// `max_lookahead`.
    Lookahead(usize),
}

/// The span of a likely opener. Only recovery finds it, so errors that differ in it alone are equal.
#[derive(Clone, Default, Eq)]
struct Opener {
    span: Option<Range<usize>>,
    #[cfg(feature = "miette")]
    is_drawable: bool,
}

impl PartialEq for Opener {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, PartialEq, Eq)]
struct Details<'names> {
    opener: Opener,
    line_end: Option<LineEnd>,
    span: Range<usize>,
    position: Option<Position>,
    expected: Vec<&'names str>,
    found: Found<'names>,
    #[cfg(feature = "miette")]
    labelled: Range<usize>,
}

impl<E> Error<E> {
    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.kind
    }

    /// What went wrong, with the user's own error by value.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind
    }

    /// The bytes of the first token that cannot continue the input.
    ///
    /// At the end of the input it is empty and lies just after the last token. For a failed action
    /// it is the alternative, and for an unclosed token the text that opens it.
    pub fn span(&self) -> Range<usize> {
        self.details.span.clone()
    }

    /// If a closer is missing: the bytes of the token that most likely needs it, such as a `(` or an `if`.
    ///
    /// Recovery finds that, so only the errors of `tree::` and `recover::` have one. It plays no part in `==`.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.details.opener.span.clone()
    }

    /// Exactly the tokens that could have continued the input, in the grammar's order.
    ///
    /// A literal stands in backticks, any other token under its `as` name or else its declared
    /// name, and the end is `end of input`. A rule with an `as` name stands for the tokens that
    /// would start it. It is empty after a failed action or a limit.
    pub fn expected(&self) -> &[&'static str] {
        &self.details.expected
    }

    /// The line and the column of the span's start, both from 1, unless the lexer is `extern`.
    ///
    /// Columns count characters. LF, CRLF and CR each end a line.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.details.position.map(|Position { line, column }| (line, column))
    }

    /// The message without the place that `Display` puts before it.
    pub fn message(&self) -> impl fmt::Display
    where
        E: fmt::Display,
    {
        message::Message(self)
    }

    /// Puts a lexer's own error, if there is one, in place of the kind.
    pub(crate) fn caused_by(self, lexer_error: Option<E>) -> Self {
        Self { kind: lexer_error.map_or(self.kind, ErrorKind::Action), ..self }
    }

    /// This error, where the invalid token is one that an `extern` lexer gave and no entry matches.
    pub(crate) fn of_unlisted_token(mut self) -> Self {
        self.details.found = Found::Name("a token that the grammar does not have");
        self
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.details.write_place(f)?;
        self.message().fmt(f)
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("span", &self.details.span);
        if let Some(Position { line, column }) = &self.details.position {
            fields.field("line", line).field("column", column);
        }
        if !matches!(self.kind, ErrorKind::Action(_)) {
            fields.field("message", &format_args!("{}", self.details));
        }
        fields.finish()
    }
}

// `E: Error` would leave out the default: a boxed error is not itself an `Error`.
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
