//! What can come at one point of an input.

use crate::token::{END, Kind};
use crate::token_set::bits;

/// What lies between a token and the one before it, as far as the grammar minds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// No text.
    Nothing,
    /// Skipped text with no line end.
    Blanks,
    /// Skipped text with a line end.
    LineEnd,
}

/// Which sets the contexts of a grammar have, and where they lie among its words.
///
/// A set has a bit for each kind of token and one for the end. There is a set for each [`Gap`] that the grammar
/// tells apart. If a fallback bears on how text is read, all of them come once more, with only the *firm* tokens:
/// those that can come without one.
#[derive(Clone, Copy, Debug)]
pub struct ContextLayout {
    /// How many kinds there are, which is also the bit of the end.
    pub end: usize,
    /// Whether the grammar has assertions or fallbacks. A set then has the bits [`invalid`](Self::invalid) and
    /// [`unread`](Self::unread) too.
    pub has_conditions: bool,
    /// Whether the grammar has `#[no_skip]`, and so tells [`Gap::Blanks`] from [`Gap::Nothing`].
    pub has_no_skip: bool,
    /// Whether the grammar has `<newline>`.
    pub has_lines: bool,
    /// Whether there are sets of firm tokens.
    pub has_firm_sets: bool,
}

/// The tokens that can come at one point of an input, as [`bits`].
#[derive(Clone, Copy, Debug)]
pub struct Context<'words> {
    /// Its sets, concatenated.
    pub words: &'words [u64],
    /// Where each of them lies.
    pub layout: ContextLayout,
}

impl Gap {
    /// The gap of a token that [is spaced](super::source::RawToken::is_spaced) or starts a line.
    #[inline]
    pub fn of(is_spaced: bool, starts_line: bool) -> Self {
        match (starts_line, is_spaced) {
            (true, _) => Self::LineEnd,
            (_, true) => Self::Blanks,
            _ => Self::Nothing,
        }
    }
}

impl ContextLayout {
    /// The bit for text that is no token.
    #[inline]
    pub const fn invalid(self) -> usize {
        self.end + self.has_conditions as usize
    }

    /// The bit that says that a trial can end, whatever comes next.
    #[inline]
    pub const fn unread(self) -> usize {
        self.end + 2 * self.has_conditions as usize
    }

    /// The bit of any kind.
    #[inline]
    pub const fn bit(self, kind: Kind) -> usize {
        match kind as usize {
            kind if kind < self.end => kind,
            _ if kind == END => self.end,
            _ => self.invalid(),
        }
    }

    /// How many words one set takes.
    #[inline]
    pub const fn set_width(self) -> usize {
        self.unread() / 64 + 1
    }

    /// How many words the sets of all gaps take, without the firm ones.
    #[inline]
    pub const fn layer_width(self) -> usize {
        self.offset(Gap::LineEnd) + self.set_width()
    }

    /// How many words a context takes.
    #[inline]
    pub const fn width(self) -> usize {
        self.layer_width() << self.has_firm_sets as usize
    }

    /// Where the set for `gap` starts.
    #[inline]
    pub const fn offset(self, gap: Gap) -> usize {
        self.set_width()
            * match gap {
                Gap::Nothing => 0,
                Gap::Blanks => self.has_no_skip as usize,
                Gap::LineEnd => self.has_no_skip as usize + self.has_lines as usize,
            }
    }
}

impl<'words> Context<'words> {
    /// For a grammar whose tokens do not depend on their place.
    pub const NONE: Self = Self {
        words: &[],
        layout: ContextLayout {
            end: 0,
            has_conditions: false,
            has_no_skip: false,
            has_lines: false,
            has_firm_sets: false,
        },
    };

    /// The tokens that can come after `gap`.
    #[inline]
    pub fn set(&self, gap: Gap) -> &'words [u64] {
        self.set_at(self.layout.offset(gap))
    }

    /// Those of [`set`](Self::set) that need no fallback.
    #[inline]
    pub fn firm_set(&self, gap: Gap) -> &'words [u64] {
        self.set_at(self.layout.width() - self.layout.layer_width() + self.layout.offset(gap))
    }

    #[inline]
    fn set_at(&self, offset: usize) -> &'words [u64] {
        self.words.get(offset..offset + self.layout.set_width()).unwrap_or_default()
    }

    /// Whether `kind` can come after `gap`.
    #[inline]
    pub fn allows(&self, kind: Kind, gap: Gap) -> bool {
        // Without assertions, text that is no token has no bit of its own.
        let has_bit =
            self.layout.has_conditions || usize::from(kind) < self.layout.end || kind == END;
        has_bit && bits::contains(self.set(gap), self.layout.bit(kind))
    }

    /// Whether anything can come after skipped text.
    #[inline]
    pub fn allows_skipping(&self) -> bool {
        let has_any = |gap| bits::any(self.set(gap).iter().copied());
        !self.layout.has_no_skip
            || has_any(Gap::Blanks) | (self.layout.has_lines && has_any(Gap::LineEnd))
    }
}

/// The offset of the first line end in `skipped`: LF or CR, and unless the text `is_bytes` also U+2028 or U+2029.
#[inline]
pub fn find_line_end(skipped: &[u8], is_bytes: bool) -> Option<usize> {
    (0..skipped.len()).find(|&at| match skipped[at..] {
        [b'\n' | b'\r', ..] => true,
        [0xE2, 0x80, 0xA8 | 0xA9, ..] => !is_bytes,
        _ => false,
    })
}
