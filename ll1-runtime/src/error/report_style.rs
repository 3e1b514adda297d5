//! The options of a report.
//!
//! They need no feature, so that the examples can name them where only this crate has `report`.

/// How `Error::report_with` writes a report, under the feature `report`. The default is that of `Error::report`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReportStyle {
    pub(super) color: bool,
    pub(super) location_first: bool,
}

impl ReportStyle {
    /// Whether to use ANSI colours.
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    /// Whether the heading is the one line `path:line:column: message`, which editors can jump to.
    pub fn location_first(self, location_first: bool) -> Self {
        Self { location_first, ..self }
    }
}
