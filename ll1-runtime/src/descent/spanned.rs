//! The value of `@item`.

use core::ops::Range;

/// A value with the bytes of input that it came from: what `@item` gives.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The item's value.
    pub value: T,
    /// From the item's first token to its last, without the skipped text around them.
    pub span: Range<usize>,
}

impl<T> Spanned<T> {
    /// Changes the value and keeps the span.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Spanned<U> {
        Spanned { value: change(self.value), span: self.span }
    }
}
