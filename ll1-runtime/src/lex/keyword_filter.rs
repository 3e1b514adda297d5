//! Tells most names from all keywords with one branch.
//!
//! A `match` on the text jumps by its length and then by its first byte, and the processor can
//! predict neither for a name.

/// How many lengths and bytes are told apart. Both cases of a letter have the same remainder.
const MODULUS: usize = 32;

/// For the first and for the last byte of a word, a bit for the length of each keyword with that byte.
#[derive(Debug, Default)]
pub struct KeywordFilter(pub [[u32; MODULUS]; 2]);

impl KeywordFilter {
    /// Lets `keyword` pass, in either case.
    #[inline]
    pub fn insert(&mut self, keyword: &[u8]) {
        for (lengths, byte) in self.0.iter_mut().zip(ends(keyword)) {
            lengths[byte] |= 1 << (keyword.len() % MODULUS);
        }
    }

    /// Whether `word`, which is not empty, may be a keyword.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn passes(&self, word: &[u8]) -> bool {
        let [first, last] = ends(word);
        (self.0[0][first] & self.0[1][last]) >> (word.len() % MODULUS) & 1 == 1
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn ends(word: &[u8]) -> [usize; 2] {
    [usize::from(word[0]) % MODULUS, usize::from(word[word.len() - 1]) % MODULUS]
}
