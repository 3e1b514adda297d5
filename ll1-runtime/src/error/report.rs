//! Errors as source snippets, under the feature `report`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::message::OPENER_LABEL;
use super::{Error, Locator, Position, ReportStyle};
use crate::token::byte_order_mark;
use crate::token::is_line_break;

/// How many bytes are shown of the span, and of its line on either side. A line may be megabytes.
const CONTEXT: usize = 160;

impl<E: Display> Error<E> {
    /// The error as rustc would show it, with its line of `source`. It needs the feature `report`.
    ///
    /// It has no colours and no final line break. No `source` makes it panic, not even the wrong one.
    pub fn report(&self, path: impl Display, source: impl AsRef<[u8]>) -> String {
        self.report_with(path, source, ReportStyle::default())
    }

    /// A [`report`](Self::report) in another style.
    pub fn report_with(
        &self,
        path: impl Display,
        source: impl AsRef<[u8]>,
        style: ReportStyle,
    ) -> String {
        let (source, span) = (source.as_ref(), self.span());
        let position =
            self.details.position.or_else(|| Locator::new(Some(source)).locate(span.start));
        let Position { line, column } = position.expect("a text has positions");
        let renderer = if style.color { Renderer::styled() } else { Renderer::plain() };
        let snippet =
            renderer.render(&[Group::with_level(Level::ERROR).element(self.snippet(source, line))]);
        if style.location_first {
            return format!("{path}:{line}:{column}: {}\n{snippet}", self.message());
        }
        let origin = Origin::path(path.to_string()).line(line).char_column(column);
        let title = Level::ERROR.primary_title(self.message().to_string());
        // The heading is rendered separately, since a snippet would count the column within its
        // excerpt.
        let heading = renderer.render(&[title.element(origin)]);
        let (title, origin) = heading.rsplit_once('\n').unwrap_or_default();
        let gutter = line.ilog10() as usize + 1;
        format!("{title}\n{:gutter$}{origin}\n{snippet}", "")
    }

    /// The error's `line` of `source`, after that of its opener.
    fn snippet(&self, source: &[u8], line: usize) -> Snippet<'static, Annotation<'static>> {
        let (mut text, mut span) = excerpt(source, self.span());
        let (mut first_line, mut markers) = (line, Vec::new());
        if let Some(opener) = self.opener() {
            let place = Locator::new(Some(source)).locate(opener.start.min(source.len()));
            let (start, (opener_text, opener)) = (opener.start, excerpt(source, opener));
            first_line = place.map_or(line, |place| place.line.min(line));
            if first_line < line {
                // One line between would be shown, and more are folded away, so they need no text.
                let mut before = opener_text.clone() + "\n";
                if line - first_line == 2 {
                    before += &excerpt(source, after_line(source, start)).0;
                }
                before += &"\n".repeat(line - first_line - 1);
                span = span.start + before.len()..span.end + before.len();
                text.insert_str(0, &before);
            }
            if text.starts_with(&opener_text) {
                markers.push(AnnotationKind::Context.span(opener).label(OPENER_LABEL));
            }
        }
        markers.push(AnnotationKind::Primary.span(span).label(self.kind.label()));
        Snippet::source(text).line_start(first_line).annotations(markers)
    }
}

/// The line where `span` starts, as text, and the part of that which `span` covers.
fn excerpt(source: &[u8], span: Range<usize>) -> (String, Range<usize>) {
    let first = byte_order_mark(source);
    // Goes back to the start of a character.
    let floor = |offset: usize| {
        let offset = offset.clamp(first, source.len());
        let is_start = |&at: &usize| source.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
        (offset.saturating_sub(3).max(first)..=offset).rev().find(is_start).unwrap_or(offset)
    };
    let start = floor(span.start);
    let (low, high) = (floor(start.saturating_sub(CONTEXT)), floor(start + 2 * CONTEXT));
    let line_start = source[low..start].iter().rposition(is_line_break).map(|at| low + at + 1);
    let line_end = source[start..high].iter().position(is_line_break).map(|at| start + at);
    let last = line_end.unwrap_or(high);
    let end = floor(span.end.min(start + CONTEXT)).clamp(start, last);

    let mut text = String::from(if line_start.is_none() && low > first { "..." } else { "" });
    let mut append = |part: Range<usize>| {
        text.push_str(&String::from_utf8_lossy(&source[part]));
        text.len()
    };
    let span = append(line_start.unwrap_or(low)..start)..append(start..end);
    append(end..last);
    if line_end.is_none() && high < source.len() {
        text.push_str("...");
    }
    (text, span)
}

/// An empty span at the start of the line after that of `offset`.
fn after_line(source: &[u8], offset: usize) -> Range<usize> {
    let rest = source.get(offset..).unwrap_or(&[]);
    let end = rest.iter().position(is_line_break).unwrap_or(rest.len());
    let start = offset + end + 1 + usize::from(rest[end..].starts_with(b"\r\n"));
    start..start
}
