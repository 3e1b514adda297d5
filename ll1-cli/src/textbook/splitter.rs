//! Cuts one word into the symbols that it is made of.

use std::collections::{BTreeSet, HashSet};

use unicode_width::UnicodeWidthChar;

use super::Options;
use super::epsilon::{is_epsilon_sign, is_epsilon_word};
use super::names::Names;

pub struct Splitter<'a> {
    pub names: &'a Names<'a>,
    pub options: &'a Options,
    /// Those of several characters.
    pub terminals: HashSet<&'a str>,
    /// The lengths of the names that a word is searched for.
    lengths: BTreeSet<usize>,
}

impl<'a> Splitter<'a> {
    /// A longer name is found only where it is a whole word, which keeps splitting linear.
    const MAX_NAME: usize = 48;

    pub fn new(names: &'a Names, options: &'a Options) -> Self {
        let listed = options.terminals.as_deref().unwrap_or("id,num").split([',', ' ']);
        let terminals: HashSet<_> = listed.filter(|name| !name.is_empty()).collect();
        let lengths =
            names.iter().map(|name| name.len()).chain(terminals.iter().map(|name| name.len()));
        Self {
            names,
            options,
            lengths: lengths.filter(|&len| len <= Self::MAX_NAME).collect(),
            terminals,
        }
    }

    pub fn is_epsilon(&self, word: &str) -> bool {
        is_epsilon_sign(word)
            || is_epsilon_word(word)
            || self.options.epsilon.iter().any(|given| given == word)
    }

    /// Whether a word is known to be one symbol.
    pub fn is_whole(&self, word: &str) -> bool {
        self.names.contains(word)
            || self.terminals.contains(word)
            || self.is_epsilon(word)
            || word == "||"
    }

    /// The longest known name at each point, or else one character with its accents.
    pub fn pieces<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let mut pieces = Vec::new();
        while !word.is_empty() {
            let mut prefixes =
                self.lengths.range(..=word.len()).rev().filter_map(|&len| word.get(..len));
            let known = prefixes
                .find(|prefix| self.names.contains(prefix) || self.terminals.contains(prefix));
            let next = word.char_indices().skip(1).find(|&(_, c)| c.width() != Some(0));
            let mut len = known.map_or(next.map_or(word.len(), |(at, _)| at), str::len);
            // `T'` with no rule of its own is a slip to point out, not `T` and a terminal `'`.
            if word.starts_with(char::is_uppercase) {
                len = word.len() - word[len..].trim_start_matches('\'').len();
            }
            pieces.push(&word[..len]);
            word = &word[len..];
        }
        pieces
    }

    /// In a file with spaces, the symbols of a word such as `(E)`, `+TE'` or `id,`.
    pub fn unglued<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        const SINGLE: &str = "()[]{},;";
        let is_letter =
            |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'') || c.width() == Some(0);
        if word.chars().all(|c| is_letter(c) && c != '\'') || !word.contains(char::is_alphanumeric)
        {
            return None;
        }
        let mut pieces = Vec::new();
        for part in around(word, |c| SINGLE.contains(c)) {
            let is_hyphenated =
                part.split(['-', '.']).all(|half| half.len() > 1 && half.chars().all(is_letter));
            if is_hyphenated && part.contains(['-', '.']) || self.is_whole(part) {
                pieces.push(part);
                continue;
            }
            let mut symbols = Vec::new();
            for run in runs(part, |a, b| is_letter(a) == is_letter(b)) {
                let rules = self.pieces(run);
                symbols.extend(if rules.iter().all(|name| self.names.contains(name)) {
                    rules
                } else {
                    vec![run]
                });
            }
            // Where rules have angle brackets, authors see no need of spaces.
            pieces.extend(
                if self.names.has_angles || symbols.iter().any(|symbol| self.names.contains(symbol))
                {
                    symbols
                } else {
                    vec![part]
                },
            );
        }
        Some(pieces)
    }
}

/// Splits a word so that each character that `stands_alone` is a piece.
pub fn around(word: &str, stands_alone: impl Fn(char) -> bool) -> Vec<&str> {
    runs(word, |a, b| !stands_alone(a) && !stands_alone(b))
}

/// Splits a word between each two characters that do not `belong` together.
fn runs(word: &str, belong: impl Fn(char, char) -> bool) -> Vec<&str> {
    let neighbours = word.chars().zip(word.char_indices().skip(1));
    let ends =
        neighbours.filter(|&(a, (_, b))| !belong(a, b)).map(|(_, (at, _))| at).chain([word.len()]);
    ends.scan(0, |start, end| Some(&word[std::mem::replace(start, end)..end])).collect()
}
