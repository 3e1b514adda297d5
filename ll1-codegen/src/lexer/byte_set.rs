//! Sets of bytes, emitted as a Rust pattern or as the runtime's `ByteClass`.

use proc_macro2::{Literal, TokenStream};

/// With more ranges than this, testing sixteen bytes at once costs more than it saves.
const MAX_VECTOR_RANGES: usize = 8;

/// A class with at most this many members, such as blanks or digits, is *narrow*. Its runs are
/// often short, so testing the first bytes one by one is faster than a vector scan.
const MAX_NARROW: u32 = 16;

/// A range of up to this many bytes is written out in a pattern.
const MAX_LISTED: u8 = 10;

/// A set of fewer ranges is tested by comparisons, however far apart they are.
const MIN_SCATTERED: usize = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub fn of(is_member: impl Fn(u8) -> bool) -> Self {
        let mut set = Self::default();
        (0..=u8::MAX).filter(|&byte| is_member(byte)).for_each(|byte| set.insert(byte));
        set
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn union(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A pattern for its members. The set must not be empty.
    pub fn pattern(&self) -> TokenStream {
        self.pattern_listing(|low, high| high - low < MAX_LISTED)
    }

    /// A pattern for its members, unless the set is empty.
    pub fn pattern_if_any(&self) -> Option<TokenStream> {
        (!self.is_empty()).then(|| self.pattern())
    }

    /// An expression that tests the variable `byte` against a bitmap, if the members are so scattered that
    /// a pattern would become a jump table. The bitmap is smaller, and all copies of the lexer share it.
    pub fn bitmap_test(&self) -> Option<TokenStream> {
        let ranges = self.ranges();
        let is_scattered =
            ranges.len() >= MIN_SCATTERED && ranges[ranges.len() - 1].1 - ranges[0].0 >= 64;
        let bitmap = is_scattered.then(|| self.bitmap())?;
        Some(quote_mixed!(__ll1::has_bit(#bitmap, byte)))
    }

    /// A reference to the bitmap of its members.
    pub fn bitmap(&self) -> TokenStream {
        let words = self.0.map(Literal::u64_unsuffixed);
        quote_mixed!(&[#(#words),*])
    }

    /// A pattern for an arm of a jump table, where all ASCII members should have one target.
    pub fn table_pattern(&self) -> TokenStream {
        self.pattern_listing(|_, high| high.is_ascii())
    }

    fn pattern_listing(&self, is_listed: fn(u8, u8) -> bool) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(low, high)| {
            // rustc tests each range separately, but compiles single values to one bit test or jump
            // table.
            if is_listed(low, high) {
                let members = (low..=high).map(Literal::byte_character);
                return quote_mixed!(#(#members)|*);
            }
            let (from, to) = (Literal::byte_character(low), Literal::byte_character(high));
            quote_mixed!(#from..=#to)
        });
        quote_mixed!(#(#ranges)|*)
    }

    /// A `ByteClass` of its members.
    pub fn class(&self) -> TokenStream {
        let (ranges, negated) = self.cheapest_ranges();
        let lows = ranges.iter().map(|&(low, _)| Literal::byte_character(low));
        let highs = ranges.iter().map(|&(_, high)| Literal::byte_character(high));
        quote_mixed!(__ll1::ByteClass { ranges: &[#((#lows, #highs)),*], negated: #negated })
    }

    /// A statement that moves `at` past a run of its members in `bytes`.
    ///
    /// If the set is narrow, the first `singly` bytes are tested one by one. `by_vector` builds the
    /// statement that scans the rest, given a `ByteClass`.
    pub fn run(&self, singly: usize, by_vector: fn(TokenStream) -> TokenStream) -> TokenStream {
        let pattern = self.pattern();
        if self.cheapest_ranges().0.len() > MAX_VECTOR_RANGES {
            return quote_mixed!(while let Some(#pattern) = bytes.get(at) { at += 1; });
        }
        let is_narrow = self.0.iter().map(|word| word.count_ones()).sum::<u32>() <= MAX_NARROW;
        let mut run = by_vector(self.class());
        for _ in 0..if is_narrow { singly } else { 0 } {
            run = quote_mixed!(if let Some(#pattern) = bytes.get(at) { at += 1; #run });
        }
        run
    }

    /// The ranges of the set or of its complement, whichever is cheaper to test, and whether it is
    /// the complement.
    fn cheapest_ranges(&self) -> (Vec<(u8, u8)>, bool) {
        let (members, others) = (self.ranges(), Self(self.0.map(|word| !word)).ranges());
        // A single byte takes one vector operation, and a range two.
        let cost =
            |ranges: &[(u8, u8)]| ranges.len() + ranges.iter().filter(|(a, b)| a != b).count();
        if cost(&others) < cost(&members) { (others, true) } else { (members, false) }
    }

    fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=u8::MAX).filter(|&byte| self.contains(byte)) {
            match ranges.last_mut() {
                Some((_, high)) if *high + 1 == byte => *high = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}
