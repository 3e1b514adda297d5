//! The trait that a generated lexer implements, and the helpers that its code calls.

use core::ops::{Index, Range};

use super::byte_class::{BlankRun, ByteClass};
use super::rescans::Rescans;
use super::two_byte::ShortTokens;
use crate::token::{INVALID, Kind, SKIPPED, UNCLOSED, UNSCANNED};

/// The `transitions` mask that enables the full lexer.
pub const ALL_TRANSITIONS: u64 = u64::MAX;
/// The bit of `transitions` that lets a scan backtrack any distance to its last match.
pub const ANY_OVERRUN: u64 = 1 << 63;
/// How many bytes a scan without [`ANY_OVERRUN`] may backtrack. Beyond that it gives up.
pub const SHORT_OVERRUN: usize = 64;

/// The patterns of one grammar, compiled.
pub trait Lexer {
    /// `str`, or `[u8]` under `#[bytes]`.
    type Input: Input + ?Sized;

    /// The states from which a scan may *overrun*: read any distance past its last match, and then
    /// backtrack. Most lexers have none.
    const RESCANS: Option<&'static Rescans> = None;
    /// Whether the lexer can overrun. If so, a scan gives up once it has read far past its match.
    const MAY_OVERRUN: bool = Self::RESCANS.is_some();

    /// Whether a byte-order mark at the start is input like any other.
    const KEEPS_BOM: bool = false;

    /// The lookup table of one- and two-byte tokens. It is empty unless the parser uses it.
    const SHORT: &ShortTokens = ShortTokens::NONE;

    /// The kind and the end of the token at `start`, which is before `limit`. No regex reads past that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lex(input: &Self::Input, start: usize, limit: usize) -> (Kind, usize) {
        match Self::scan(&input.as_ref()[..limit], start, ALL_TRANSITIONS) {
            found @ (..UNCLOSED | SKIPPED, _) => found,
            found => Self::settle(input, start..limit, found),
        }
    }

    /// The fast path of [`lex`](Self::lex), which makes no calls. A result that is neither a token
    /// of the grammar nor skipped text must be passed to [`settle`](Self::settle).
    ///
    /// `transitions` has a bit for each transition out of the start state. If the first byte
    /// selects one whose bit is clear, the scan gives up.
    fn scan(bytes: &[u8], start: usize, transitions: u64) -> (Kind, usize);

    /// Like [`scan`](Self::scan), but it does not give up where it has to decode a character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_decoding(bytes: &[u8], start: usize, transitions: u64) -> (Kind, usize) {
        Self::scan(bytes, start, transitions)
    }

    /// The slow path of [`lex`](Self::lex): decodes characters or runs logos, finds the closing text of `until` or
    /// `then`, and extends an invalid token to a character boundary. `window` starts at the token,
    /// and only a closing text may lie past it.
    fn settle(input: &Self::Input, window: Range<usize>, found: (Kind, usize)) -> (Kind, usize);

    /// The offset after one whole match of a `skip` at `at`. As a shortcut, it may miss one and
    /// return `at`.
    #[inline]
    fn skip_blanks(_bytes: &[u8], at: usize, _indent: Option<&mut BlankRun>) -> usize {
        at
    }
}

/// `str` or `[u8]`.
pub trait Input: AsRef<[u8]> + Index<Range<usize>, Output = Self> {
    /// Whether a token may end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;
    /// `bytes` as this type, if they are of it.
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
}

impl Input for str {
    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        str::from_utf8(bytes).ok()
    }
}

impl Input for [u8] {
    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }
}

/// Where a run of `class` from `at` ends. To stay small, an inlined scan (one with only some
/// `transitions`) returns `None` near the end of the input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(class: &ByteClass, bytes: &[u8], at: usize, transitions: u64) -> Option<usize> {
    if transitions | ANY_OVERRUN == ALL_TRANSITIONS {
        Some(class.run(bytes, at))
    } else {
        class.inner_run(bytes, at)
    }
}

/// The result of a scan that found no transition at `stuck`. `longest` is its last match, or
/// `INVALID`.
#[inline]
pub fn fall_back<L: Lexer>(
    longest: (Kind, usize),
    stuck: usize,
    transitions: u64,
) -> (Kind, usize) {
    match longest {
        (INVALID, _) => (INVALID, stuck),
        (_, end)
            if L::MAY_OVERRUN && transitions & ANY_OVERRUN == 0 && stuck - end > SHORT_OVERRUN =>
        {
            (UNSCANNED, stuck)
        }
        _ => longest,
    }
}

/// The length of the UTF-8 character, not ASCII, that starts with `lead`.
#[inline]
pub fn char_width(lead: u8) -> usize {
    lead.leading_ones() as usize
}

/// The first character of `text`, or under `#[bytes]` its first byte, and the length of that.
#[inline]
pub fn first_unit(text: &[u8], is_bytes: bool) -> (u32, usize) {
    let lead = text[0];
    if is_bytes || lead.is_ascii() {
        return (lead.into(), 1);
    }
    let width = char_width(lead);
    let append = |unit: u32, &byte: &u8| unit << 6 | u32::from(byte & 0x3F);
    (text[1..width].iter().fold(u32::from(lead & 0x7F >> width), append), width)
}

/// Where an invalid token ends, if it starts at `start` and no pattern could go on at `stuck`.
#[cold]
pub fn invalid_end<I: Input + ?Sized>(input: &I, start: usize, stuck: usize) -> usize {
    let mut end = stuck.max(start + 1);
    while !input.is_boundary(end) {
        end += 1;
    }
    end
}

/// Extends `opened`, a kind and an end, through the first `closer` and makes it a `kind`.
/// With no `closer` it stays as it is.
#[inline]
pub fn extend_until(
    bytes: &[u8],
    opened: (Kind, usize),
    closer: &[u8],
    before_closer: &ByteClass,
    kind: Kind,
) -> (Kind, usize) {
    let mut at = opened.1;
    loop {
        at = before_closer.run(bytes, at);
        match bytes.get(at..) {
            None | Some([]) => return opened,
            Some(rest) if rest.starts_with(closer) => return (kind, at + closer.len()),
            Some(_) => at += 1,
        }
    }
}

/// Extends `opened` by as much as a `then` function said and makes it a `kind`.
/// A length that leaves the input or splits a character makes the token invalid.
#[inline]
pub fn extend_by<I: Input + ?Sized>(
    input: &I,
    opened: (Kind, usize),
    more: Option<usize>,
    kind: Kind,
) -> (Kind, usize) {
    match more.map(|more| opened.1.saturating_add(more)) {
        None => opened,
        Some(end) if input.is_boundary(end) => (kind, end),
        Some(_) => (INVALID, opened.1),
    }
}
