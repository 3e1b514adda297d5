//! Errors as diagnostics of miette, under the feature `miette`.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use super::Error;

/// Labels the span. An error borrows nothing, so add the text with `Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label =
            LabeledSpan::new_primary_with_span(self.kind.label().map(Into::into), self.span());
        Some(Box::new(core::iter::once(label)))
    }
}
