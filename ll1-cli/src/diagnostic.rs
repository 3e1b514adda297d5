//! Errors, warnings and notes, and how they are drawn as source snippets.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use ll1_core::RuleId;

use crate::source::Source;

/// How many diagnostics of one kind are shown in full. The rest are only counted.
pub const MAX_SHOWN: usize = 50;

/// A byte range in a [`Source`].
pub type Span = Range<usize>;

/// Something to tell the user about a grammar or a call.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub title: String,
    /// Places in the source, each with a label that may be empty. The first place is the main one.
    pub labels: Vec<(Span, String)>,
    /// What follows the snippet, such as `example: …` and `help: …`.
    pub lines: Vec<String>,
    /// The written rule concerned, which the HTML report links to.
    pub rule: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// An assumption that the command made, or a remark on its output.
    Note,
}

impl Diagnostic {
    pub fn new(severity: Severity, title: impl Into<String>) -> Self {
        Self { severity, title: title.into(), labels: Vec::new(), lines: Vec::new(), rule: None }
    }

    pub fn error(title: impl Into<String>) -> Self {
        Self::new(Severity::Error, title)
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Self::new(Severity::Warning, title)
    }

    pub fn note(title: impl Into<String>) -> Self {
        Self::new(Severity::Note, title)
    }

    pub fn at(self, span: &Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: &Span, label: impl Into<String>) -> Self {
        self.labels.push((span.clone(), label.into()));
        self
    }

    pub fn line(mut self, line: impl Into<String>) -> Self {
        self.lines.push(line.into());
        self
    }

    pub fn help(self, help: impl AsRef<str>) -> Self {
        self.line(format!("help: {}", help.as_ref()))
    }

    pub fn about(self, rule: RuleId) -> Self {
        Self { rule: Some(rule), ..self }
    }

    /// The diagnostic as rustc would draw it, with colour codes.
    pub fn render(&self, source: &Source) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let details = self.lines.join("\n");
        let mut group =
            Group::with_title(level.primary_title(&self.title)).elements(self.snippets(source));
        if !details.is_empty() {
            group = group.element(Level::NOTE.no_name().message(&details));
        }
        Renderer::styled().render(&[group])
    }

    /// The snippets that show the labels. Only labels near each other share one, so that a huge file is never laid out.
    fn snippets<'a>(&'a self, source: &'a Source) -> Vec<Element<'a>> {
        const NEAR: usize = 4096;
        /// If a snippet's lines total more bytes than this, only their position is shown.
        const MAX_BYTES: usize = 100_000;
        let text = &source.text;
        let labels: Vec<_> = self.labels.iter().enumerate().collect();
        let groups = labels.chunk_by(|(_, (a, _)), (_, (b, _))| a.start.abs_diff(b.start) < NEAR);
        let snippet = |labels: &[(usize, &'a (Span, String))]| {
            let low = labels.iter().map(|(_, (span, _))| span.start).min().unwrap_or(0);
            let high = labels.iter().map(|(_, (span, _))| span.end).max().unwrap_or(0);
            let start = text[..low].rfind('\n').map_or(0, |newline| newline + 1);
            let end = text[high..].find('\n').map_or(text.len(), |newline| high + newline);
            if end - start > MAX_BYTES {
                let column = 1 + text[start..low].chars().count();
                return Origin::path(&source.name)
                    .line(source.line_at(low))
                    .char_column(column)
                    .into();
            }
            let annotations = labels.iter().map(|&(index, (span, label))| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.start - start..span.end - start)
                    .label((!label.is_empty()).then_some(label))
            });
            Snippet::source(&text[start..end])
                .path(&source.name)
                .line_start(source.line_at(start))
                .annotations(annotations)
                .into()
        };
        groups.map(snippet).collect()
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.title)
    }
}

/// Describes the first [`MAX_SHOWN`] items, and counts the others in a note: "3 more `what` are not shown".
pub fn capped<T>(
    items: impl IntoIterator<Item = T>,
    what: &str,
    describe: impl FnMut(T) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut items = items.into_iter();
    let mut diagnostics: Vec<_> = items.by_ref().take(MAX_SHOWN).map(describe).collect();
    let more = items.count();
    if more > 0 {
        diagnostics.push(Diagnostic::note(format!("{more} more {what} are not shown")));
    }
    diagnostics
}

/// Names in backticks, as a list in a sentence. A long list is cut.
pub fn list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 24;
    let mut names = names.into_iter();
    let shown: Vec<_> =
        names.by_ref().take(SHOWN).map(|name| format!("`{}`", name.as_ref())).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
