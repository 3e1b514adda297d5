//! Sets of bytes, and the two ways that generated code names one.

use proc_macro2::{Literal, TokenStream};

/// With more ranges than this, testing sixteen bytes at once costs more than it saves.
const MAX_VECTOR_RANGES: usize = 8;

/// A run of a class with no more members than this, such as blanks or digits, often ends at once.
/// Testing one byte first then saves waiting for the vector.
const MAX_NARROW: u32 = 16;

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

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A pattern for its members. It must have some.
    pub fn pattern(&self) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(low, high)| {
            let (from, to) = (Literal::byte_character(low), Literal::byte_character(high));
            // rustc tests each range by itself, but turns single values into one bit test.
            match high - low {
                0 => code!(#from),
                1 => code!(#from | #to),
                _ => code!(#from..=#to),
            }
        });
        code!(#(#ranges)|*)
    }

    /// A `ByteClass` of its members.
    pub fn class(&self) -> TokenStream {
        let (ranges, negated) = self.fewest_ranges();
        let (lows, highs): (Vec<_>, Vec<_>) = ranges
            .iter()
            .map(|&(low, high)| (Literal::byte_character(low), Literal::byte_character(high)))
            .unzip();
        code!(__ll1::ByteClass { ranges: &[#((#lows, #highs)),*], negated: #negated })
    }

    /// A statement that moves `at` past a run of its members in `bytes`.
    pub fn run(&self) -> TokenStream {
        if self.fewest_ranges().0.len() > MAX_VECTOR_RANGES {
            let pattern = self.pattern();
            return code!(while let Some(#pattern) = bytes.get(at) { at += 1; });
        }
        let class = self.class();
        if self.0.iter().map(|word| word.count_ones()).sum::<u32>() > MAX_NARROW {
            return code!(at = #class.run(bytes, at););
        }
        let pattern = self.pattern();
        code!(if let Some(#pattern) = bytes.get(at) { at = #class.run(bytes, at + 1); })
    }

    /// The ranges of its members or of the other bytes, and whether it is the others.
    fn fewest_ranges(&self) -> (Vec<(u8, u8)>, bool) {
        let (members, others) = (self.ranges(), Self(self.0.map(|word| !word)).ranges());
        if others.len() < members.len() { (others, true) } else { (members, false) }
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
