//! Errors as diagnostics of miette, under the feature `miette`.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use core::ops::Range;

use miette::{Diagnostic, LabeledSpan};

use super::Error;
use super::message::OPENER_LABEL;

/// miette indents a pointer with a format width, which panics above `u16::MAX`. It draws a
/// character up to four cells wide.
const MAX_COLUMN: usize = u16::MAX as usize / 4 + 1;

/// Labels the span. An error borrows nothing, so add the text with `Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if self.line_column().is_some_and(|(_, column)| column > MAX_COLUMN) {
            return None;
        }
        let words = self.kind.label().map(Into::into);
        let label = LabeledSpan::new_primary_with_span(words, self.details.labelled.clone());
        let opener = self.opener().filter(|_| self.details.opener.is_drawable);
        let opener = opener.map(|span| LabeledSpan::new_with_span(Some(OPENER_LABEL.into()), span));
        Some(Box::new(core::iter::once(label).chain(opener)))
    }
}

/// miette draws nothing for an empty span at the very end, so that becomes the last character.
/// Without the text, any empty span may be at the end.
pub(super) fn visible_span(span: &Range<usize>, text: Option<&[u8]>) -> Range<usize> {
    if !span.is_empty() || text.is_some_and(|text| span.start < text.len()) {
        return span.clone();
    }
    let is_continuation = |byte: &&u8| **byte & 0xC0 == 0x80;
    let width = 1 + text.unwrap_or(&[]).iter().rev().take(3).take_while(is_continuation).count();
    span.start.saturating_sub(width)..span.start
}

/// Whether miette can draw a label that starts at `offset`.
pub(super) fn is_drawable(offset: usize, text: Option<&[u8]>) -> bool {
    let Some(text) = text.filter(|_| offset >= MAX_COLUMN) else { return true };
    text[offset - MAX_COLUMN..offset].contains(&b'\n')
}
