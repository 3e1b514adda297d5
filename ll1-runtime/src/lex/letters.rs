//! The *letter* of a character beyond ASCII: its set among those that no pattern tells apart.
//!
//! With this table a class such as `\w` takes as little code as `[a-z]`.

use alloc::vec::Vec;

use super::lexer::first_unit;

/// A page has this many characters.
const PAGE: u32 = 128;
/// How many pages there are. The last has all characters that are left.
const PAGES: u32 = 0x1_0000 / PAGE + 1;

/// Both parts are lists of little-endian 32-bit numbers.
#[derive(Debug)]
pub struct Letters {
    /// For each range of characters, in order: its first above the low eight bits, and its letter in those.
    pub ranges: &'static [u8],
    /// For each page, how many ranges start before it; and then how many there are.
    pub pages: &'static [u8],
}

impl Letters {
    /// How many letters there may be.
    pub const MAX: usize = u64::BITS as usize;

    /// The two parts, given the first character and the letter of each range. The first starts at U+0080.
    #[inline]
    pub fn write(ranges: &[(u32, u8)]) -> [Vec<u8>; 2] {
        let [mut written, mut pages] = [Vec::new(), Vec::new()];
        for &(first, letter) in ranges {
            written.extend_from_slice(&(first << 8 | u32::from(letter)).to_le_bytes());
        }
        for page in 0..=PAGES {
            let before = ranges.partition_point(|range| page == PAGES || range.0 < page * PAGE);
            pages.extend_from_slice(&(before as u32).to_le_bytes());
        }
        [written, pages]
    }

    /// Whether the letter of the character at `at`, which is not ASCII, has its bit in `letters`.
    #[inline]
    pub fn is_among(&self, letters: u64, text: &[u8], at: usize) -> bool {
        let (character, _) = first_unit(&text[at..], false);
        let (ranges, page) =
            (self.ranges.as_chunks().0, (character / PAGE).min(PAGES - 1) as usize);
        let [from, to] = [page, page + 1]
            .map(|page| u32::from_le_bytes(self.pages.as_chunks().0[page]) as usize);
        let within =
            ranges[from..to].partition_point(|&range| u32::from_le_bytes(range) >> 8 <= character);
        letters >> ranges[from + within - 1][0] & 1 == 1
    }
}
