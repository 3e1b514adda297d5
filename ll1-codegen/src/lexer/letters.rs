//! What the fast paths need to follow a class that holds some characters beyond ASCII and not others.

use ll1_runtime::lex::letters::Letters;
use ll1_syntax::lexicon::Automaton;
use proc_macro2::{Literal, TokenStream};

use super::byte_set::ByteSet;

/// The letters beyond ASCII of one automaton.
pub struct WideLetters {
    /// The first character of each range, and its letter.
    ranges: Vec<(u32, u8)>,
    /// For each letter, the bytes that its characters start with in UTF-8.
    leads: Vec<ByteSet>,
}

impl WideLetters {
    /// `None` if the automaton has more letters than the runtime's `Letters` can hold.
    pub fn new(automaton: &Automaton) -> Option<Self> {
        let (mut ranges, mut leads) = (Vec::new(), Vec::new());
        for (characters, letter) in automaton.wide_ranges() {
            if letter >= Letters::MAX {
                return None;
            }
            leads.resize(leads.len().max(letter + 1), ByteSet::default());
            for byte in lead(characters.0)..=lead(characters.1) {
                leads[letter].insert(byte);
            }
            ranges.push((characters.0, letter as u8));
        }
        Some(Self { ranges, leads })
    }

    /// The bytes that the characters of these `letters` start with.
    pub fn leads(&self, letters: u64) -> ByteSet {
        let chosen = self.leads.iter().enumerate().filter(|(letter, _)| letters >> letter & 1 == 1);
        chosen.fold(ByteSet::default(), |all, (_, leads)| all.union(leads))
    }

    /// The static `LETTERS`.
    pub fn expand(&self) -> TokenStream {
        let [ranges, pages] = Letters::write(&self.ranges).map(|part| Literal::byte_string(&part));
        quote_mixed!(static LETTERS: __ll1::Letters = __ll1::Letters { ranges: #ranges, pages: #pages };)
    }
}

/// The first byte in UTF-8 of a `character` beyond ASCII.
fn lead(character: u32) -> u8 {
    (match character {
        ..0x800 => 0xC0 | character >> 6,
        0x800..0x1_0000 => 0xE0 | character >> 12,
        _ => 0xF0 | character >> 18,
    }) as u8
}
