//! Partitions units (characters or bytes) into *letters*: equivalence classes that no pattern tells
//! apart.
//!
//! Over letters, `\w` costs no more than `[a-z]`.

use std::collections::HashMap;

use super::nfa::Ranges;

/// The first unit that is not ASCII. No letter spans it.
const WIDE: u32 = 0x80;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
/// The limit on pairs of a class and a range of units in it, which can be quadratic in the size of
/// a regex.
const MAX_PAIRS: usize = 2_000_000;

pub(super) struct Alphabet {
    /// The units of each letter.
    pub letters: Vec<Ranges>,
    /// The letters of each class.
    pub classes: Vec<Vec<usize>>,
    /// The first unit of each range, with its letter, in order.
    pub stretches: Vec<(u32, usize)>,
}

impl Alphabet {
    /// The letters that `classes` tell apart. `None` if there are too many pairs.
    pub fn new(classes: &[Ranges], bytes: bool) -> Option<Self> {
        let mut cuts = if bytes {
            vec![0, WIDE, 0x100]
        } else {
            vec![0, WIDE, SURROGATES.start, SURROGATES.end, 0x11_0000]
        };
        cuts.extend(classes.iter().flatten().flat_map(|&(low, high)| [low, high + 1]));
        cuts.sort_unstable();
        cuts.dedup();

        let mut holders: Vec<Vec<usize>> = vec![Vec::new(); cuts.len() - 1];
        let mut pairs_left = MAX_PAIRS;
        for (class, ranges) in classes.iter().enumerate() {
            for &(low, high) in ranges {
                let inside = cuts.partition_point(|&cut| cut < low)
                    ..cuts.partition_point(|&cut| cut <= high);
                pairs_left = pairs_left.checked_sub(inside.len())?;
                for holders in &mut holders[inside] {
                    holders.push(class);
                }
            }
        }

        let mut alphabet = Self {
            letters: Vec::new(),
            classes: vec![Vec::new(); classes.len()],
            stretches: Vec::new(),
        };
        let mut known = HashMap::new();
        for (index, holders) in holders.into_iter().enumerate() {
            let (low, high) = (cuts[index], cuts[index + 1] - 1);
            if low == WIDE {
                known.clear();
            } else if SURROGATES.contains(&low) {
                continue;
            }
            let letter = *known.entry(holders).or_insert_with_key(|holders| {
                for &class in holders {
                    alphabet.classes[class].push(alphabet.letters.len());
                }
                alphabet.letters.push(Vec::new());
                alphabet.letters.len() - 1
            });
            alphabet.letters[letter].push((low, high));
            alphabet.stretches.push((low, letter));
        }
        Some(alphabet)
    }

    pub fn letter_of(&self, unit: u32) -> usize {
        self.stretches[self.stretches.partition_point(|&(low, _)| low <= unit) - 1].1
    }

    /// How many ranges the units of `letters` make, where adjacent ranges are one.
    pub fn range_count(&self, letters: &[usize]) -> usize {
        let mut ranges = Vec::from_iter(letters.iter().flat_map(|&letter| &self.letters[letter]));
        ranges.sort_unstable();
        ranges.chunk_by(|range, next| range.1 + 1 == next.0).count()
    }

    /// The letters beyond ASCII. The ASCII letters come before them.
    pub fn wide_letters(&self) -> std::ops::Range<usize> {
        self.letter_of(WIDE)..self.letters.len()
    }
}
