//! Cuts one word into the symbols that it is made of.

use std::borrow::Cow;
use std::collections::HashSet;

use unicode_width::UnicodeWidthChar;

use super::epsilon::{is_epsilon_sign, is_epsilon_word};
use super::names::Names;
use crate::args::TextbookOptions;

pub struct Splitter<'a> {
    pub names: &'a Names<'a>,
    pub options: &'a TextbookOptions,
    /// The terminals of more than one character.
    pub terminals: HashSet<&'a str>,
    /// The rules and terminals that a word is searched for.
    known: Prefixes<'a>,
}

impl<'a> Splitter<'a> {
    /// A name of more bytes than this is found only where it is a whole word, which keeps splitting linear.
    const MAX_NAME: usize = 48;

    pub fn new(names: &'a Names, options: &'a TextbookOptions) -> Self {
        let listed = options.terminals.as_deref().unwrap_or("id,num").split([',', ' ']);
        let terminals: HashSet<_> = listed.filter(|name| !name.is_empty()).collect();
        let known = names.iter().chain(terminals.iter().map(|&name| name.into()));
        let known = Prefixes::new(known.filter(|name| name.len() <= Self::MAX_NAME).collect());
        Self { names, options, terminals, known }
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

    /// Splits a word by taking the longest known name at each point, or else one character with its accents.
    pub fn segments<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let mut segments = Vec::new();
        while !word.is_empty() {
            let known = self.known.longest_at(word);
            let next = word.char_indices().skip(1).find(|&(_, c)| c.width() != Some(0));
            let mut len = known.unwrap_or(next.map_or(word.len(), |(at, _)| at));
            // `T'` with no rule of its own is a typo to warn of, not `T` followed by a terminal `'`.
            if word.starts_with(char::is_uppercase) {
                len = word.len() - word[len..].trim_start_matches('\'').len();
            }
            segments.push(&word[..len]);
            word = &word[len..];
        }
        segments
    }

    /// Whether a word is a character class, and not an optional part in square brackets.
    pub fn is_class(&self, word: &str) -> bool {
        let Some(inner) = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
            return false;
        };
        let is_class = match inner.as_bytes() {
            [b'^' | b'\\', _, ..] | [b'#', b'x', ..] => true,
            [low, b'-', high, ..] if low < high => {
                let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
                kinds.iter().any(|is_kind| is_kind(low) && is_kind(high))
            }
            _ => ["a-z", "A-Z", "0-9"].iter().any(|range| inner.contains(range)),
        };
        is_class && !inner.contains(']') && !self.names.contains(inner)
    }

    /// Splits a word before and after each character class.
    pub fn around_classes<'w>(&self, word: &'w str) -> Vec<&'w str> {
        let (mut segments, mut done, mut opener) = (Vec::new(), 0, None);
        for (at, bracket) in word.match_indices(['[', ']']) {
            if bracket == "[" {
                opener = Some(at);
            } else if let Some(start) = opener.take()
                && self.is_class(&word[start..=at])
            {
                segments.extend([&word[done..start], &word[start..=at]]);
                done = at + 1;
            }
        }
        segments.push(&word[done..]);
        segments.retain(|segment| !segment.is_empty());
        segments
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
        let mut segments = Vec::new();
        for part in around(word, |c| SINGLE.contains(c)) {
            let is_hyphenated =
                part.split(['-', '.']).all(|half| half.len() > 1 && half.chars().all(is_letter));
            if is_hyphenated && part.contains(['-', '.']) || self.is_whole(part) {
                segments.push(part);
                continue;
            }
            let mut symbols = Vec::new();
            for run in runs(part, |a, b| is_letter(a) == is_letter(b)) {
                let rules = self.segments(run);
                let is_all_rules = rules.iter().all(|name| self.names.contains(name));
                symbols.extend(if is_all_rules { rules } else { vec![run] });
            }
            // Authors who write rules in angle brackets often omit the spaces around them.
            let has_rule = symbols.iter().any(|symbol| self.names.contains(symbol));
            segments.extend(if self.names.has_angles || has_rule { symbols } else { vec![part] });
        }
        Some(segments)
    }
}

/// Finds the longest of many names at the start of a text, by one binary search.
struct Prefixes<'a> {
    sorted: Vec<Cow<'a, str>>,
    /// For each name, the index of the longest other name that is a prefix of it.
    parents: Vec<Option<usize>>,
}

impl<'a> Prefixes<'a> {
    fn new(mut sorted: Vec<Cow<'a, str>>) -> Self {
        sorted.sort_unstable();
        let mut prefixes = Self { sorted, parents: Vec::new() };
        for (index, name) in prefixes.sorted.iter().enumerate() {
            prefixes.parents.push(prefixes.longest_before(index, name));
        }
        prefixes
    }

    /// The length of the longest name that the text starts with.
    fn longest_at(&self, text: &str) -> Option<usize> {
        let place = self.sorted.partition_point(|name| &**name <= text);
        self.longest_before(place, text).map(|index| self.sorted[index].len())
    }

    /// The index of the longest name that starts `text`, given the `place` at which `text` would be sorted in.
    ///
    /// Any name that is a prefix of the text is also a prefix of the last name sorted before `place`.
    fn longest_before(&self, place: usize, text: &str) -> Option<usize> {
        std::iter::successors(place.checked_sub(1), |&index| self.parents[index])
            .find(|&index| text.starts_with(&*self.sorted[index]))
    }
}

/// Splits a word before and after each character that `stands_alone`.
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
