//! Sorts units into letters: sets that no pattern tells apart.
//!
//! Over letters, `\w` costs no more than `[a-z]`.

use std::collections::HashMap;

use super::nfa::Ranges;

/// The first unit that is not ASCII. No letter spans it.
const WIDE: u32 = 0x80;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

pub(super) struct Alphabet {
    /// The units of each letter.
    pub letters: Vec<Ranges>,
    /// The letters of each class.
    pub classes: Vec<Vec<usize>>,
    /// The first unit of each stretch, with its letter, in order.
    pub stretches: Vec<(u32, usize)>,
}

impl Alphabet {
    pub fn new(classes: &[Ranges], bytes: bool) -> Self {
        let mut cuts = vec![0, WIDE];
        cuts.extend(if bytes {
            vec![0x100]
        } else {
            vec![SURROGATES.start, SURROGATES.end, 0x11_0000]
        });
        cuts.extend(classes.iter().flatten().flat_map(|&(low, high)| [low, high + 1]));
        cuts.sort_unstable();
        cuts.dedup();

        let mut holders: Vec<Vec<usize>> = vec![Vec::new(); cuts.len() - 1];
        for (class, ranges) in classes.iter().enumerate() {
            for &(low, high) in ranges {
                let inside = cuts.partition_point(|&cut| cut < low)
                    ..cuts.partition_point(|&cut| cut <= high);
                holders[inside].iter_mut().for_each(|holders| holders.push(class));
            }
        }

        let mut alphabet = Self {
            letters: Vec::new(),
            classes: vec![Vec::new(); classes.len()],
            stretches: Vec::new(),
        };
        let mut known = HashMap::new();
        for (holders, ends) in holders.iter().zip(cuts.windows(2)) {
            if SURROGATES.contains(&ends[0]) {
                continue;
            }
            let letter = *known.entry((holders, ends[0] < WIDE)).or_insert_with(|| {
                holders
                    .iter()
                    .for_each(|&class| alphabet.classes[class].push(alphabet.letters.len()));
                alphabet.letters.push(Vec::new());
                alphabet.letters.len() - 1
            });
            alphabet.letters[letter].push((ends[0], ends[1] - 1));
            alphabet.stretches.push((ends[0], letter));
        }
        alphabet
    }

    pub fn letter_of(&self, unit: u32) -> usize {
        self.stretches[self.stretches.partition_point(|&(low, _)| low <= unit) - 1].1
    }

    /// The letters beyond ASCII. Those of ASCII come first.
    pub fn wide_letters(&self) -> std::ops::Range<usize> {
        self.letter_of(WIDE)..self.letters.len()
    }
}
