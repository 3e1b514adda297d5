//! Writes tokens as text, and has the real lexer read it back.

use alloc::vec::Vec;

use super::random::Random;
use crate::lex::source::RawToken;
use crate::table::Table;
use crate::token::{Kind, SKIPPED};

/// How many tokens are read back after each new one. The whole text is read once, at the end.
const WINDOW: usize = 4;
/// How many texts of a token are tried at one place.
const SPELLINGS: usize = 4;

pub(super) struct Speller {
    table: &'static Table,
    lex: fn(&[u8]) -> Vec<RawToken>,
    random: Random,
    /// By column. That of the end holds the skipped texts.
    words: Vec<Words>,
    text: Vec<u8>,
    tokens: Vec<RawToken>,
}

/// The texts of one kind of token.
#[derive(Clone, Default)]
struct Words {
    /// From the macro, which cannot run a `then` function.
    unchecked: Vec<&'static [u8]>,
    checked: Vec<Vec<u8>>,
}

impl Speller {
    #[inline]
    pub fn new(
        table: &'static Table,
        mut texts: &'static [u8],
        lex: fn(&[u8]) -> Vec<RawToken>,
        random: Random,
    ) -> Self {
        let mut words = alloc::vec![Words::default(); table.end_column() + 1];
        while let Some((&[low, high, a, b, c, d], rest)) = texts.split_first_chunk() {
            let text;
            (text, texts) = rest.split_at(u32::from_le_bytes([a, b, c, d]) as usize);
            words[table.column(Kind::from_le_bytes([low, high]))].unchecked.push(text);
        }
        let mut speller = Self { table, lex, random, words, text: Vec::new(), tokens: Vec::new() };
        speller.check(SKIPPED);
        speller
    }

    #[inline]
    pub fn into_text(self) -> Vec<u8> {
        self.text
    }

    /// Keeps the first `count` tokens.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        self.tokens.truncate(count);
        self.text.truncate(self.tokens.last().map_or(0, |token| token.end));
    }

    /// Appends a token, unless it cannot be made to read back.
    #[inline]
    pub fn push(&mut self, kind: Kind) -> bool {
        self.check(kind);
        let (column, count) = (self.table.column(kind), self.tokens.len());
        let choices = self.words[column].checked.len();
        for _ in 0..SPELLINGS.min(2 * choices) {
            let word = self.random.below(choices);
            for gap in self.gaps() {
                let skips = &self.words[self.table.end_column()].checked;
                gap.iter().flatten().for_each(|&skip| self.text.extend(&skips[skip]));
                let start = self.text.len();
                self.text.extend(&self.words[column].checked[word]);
                self.tokens.push(RawToken::new(kind, start, self.text.len()));
                if self.first_misread(self.tokens.len().saturating_sub(WINDOW)).is_none() {
                    return true;
                }
                self.truncate(count);
            }
        }
        false
    }

    /// The index of the first token from `first` on that the lexer does not read as it was meant.
    #[inline]
    pub fn first_misread(&self, first: usize) -> Option<usize> {
        let offset = if first == 0 { 0 } else { self.tokens[first].start };
        let tokens = (self.lex)(&self.text[offset..]);
        let mut read = tokens.iter().filter(|token| token.kind != SKIPPED);
        (first..self.tokens.len()).find(|&index| {
            let RawToken { kind, start, end, .. } = self.tokens[index];
            let meant = (kind, start - offset, end - offset);
            read.next().is_none_or(|token| (token.kind, token.start, token.end) != meant)
        })
    }

    /// What to try before a token, as up to two skipped texts: a comment may need a line break after it.
    #[inline]
    fn gaps(&mut self) -> impl Iterator<Item = [Option<usize>; 2]> + use<> {
        let skips = &self.words[self.table.end_column()].checked;
        let find = |text: &[u8]| skips.iter().position(|skip| skip == text);
        let blank = find(b" ").filter(|_| !self.tokens.is_empty());
        let any = (!skips.is_empty()).then(|| self.random.below(skips.len()));
        let unusual = self.random.one_in(16).then_some([[blank, any], [any, find(b"\n")]]);
        let usual =
            [[blank, None], [None, None]].into_iter().take(1 + usize::from(blank.is_some()));
        let others = (0..skips.len()).map(|skip| [Some(skip), None]);
        unusual.into_iter().flatten().chain(usual).chain(others)
    }

    /// Sorts out the texts of `kind`, the first time that it is wanted.
    #[inline]
    fn check(&mut self, kind: Kind) {
        let words = &mut self.words[self.table.column(kind)];
        for opener in core::mem::take(&mut words.unchecked) {
            let whole = endings(opener).find_map(|ending| {
                let mut text = [opener, &ending].concat();
                let token = (self.lex)(&text).into_iter().next()?;
                text.truncate(token.end);
                (token.kind == kind).then_some(text)
            });
            words.checked.extend(whole);
        }
    }
}

/// Guesses at what a `then` function wants after `opener`, starting with nothing.
#[inline]
fn endings(opener: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let word =
        move || opener.iter().copied().filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let mirror = move || {
        opener.iter().rev().map(|&byte| match byte {
            b'(' => b')',
            b'[' | b'{' | b'<' => byte + 2,
            _ => byte,
        })
    };
    (0..).map_while(move |guess: u16| {
        Some(match guess {
            0 => Vec::new(),
            // `[==[ x ]==]`, `/* x */` and `r#" x "#`.
            1 => b" x ".iter().copied().chain(mirror()).collect(),
            // `$tag$ x $tag$`.
            2 => [b" x ", opener].concat(),
            // A here-document.
            3 => b"\nx\n".iter().copied().chain(word()).chain(*b"\n").collect(),
            // `R"tag( x )tag"`.
            4 => b" x )".iter().copied().chain(word().skip(1)).chain(*b"\"").collect(),
            // A length, and then that many bytes.
            5 => alloc::vec![b'x'; 300],
            6 => b" x --> ?> ]]> %} }} ".into(),
            _ => alloc::vec![u8::try_from(guess - 7).ok()?],
        })
    })
}
