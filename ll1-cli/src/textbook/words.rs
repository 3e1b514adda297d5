//! Splits words into symbols, where the author left out spaces: `E->TE'`, `( E)` or `{term}*`.

use std::collections::{BTreeSet, HashSet};

use unicode_width::UnicodeWidthChar;

use super::layout::Definition;
use super::names::{Names, is_short};
use super::parse::{EBNF_SIGNS, is_epsilon_sign, is_epsilon_word};
use super::scan::{Kind, Lexeme};
use super::{Notes, Options, lines};
use crate::diagnostic::{Diagnostic, Span, list};

/// Makes each word one symbol or one EBNF sign, and says whether the grammar is EBNF.
pub fn split(
    definitions: &mut [Definition],
    names: &Names,
    options: &Options,
    notes: &mut Notes,
) -> bool {
    let listed = options
        .terminals
        .as_deref()
        .map(|list| list.split([',', ' ']).filter(|name| !name.is_empty()).collect());
    let splitter = Splitter::new(names, listed, options);
    let is_ebnf = options.ebnf || !options.bnf && shows_ebnf(definitions, names, notes);
    if is_ebnf {
        split_each(definitions, &splitter, |word| {
            Some(around(word, |c| EBNF_SIGNS.contains(c) || c == ','))
        });
    }
    if splitter.is_unspaced(definitions) {
        split_each(definitions, &splitter, |word| Some(splitter.pieces(word)));
        let mut seen = HashSet::new();
        let is_terminal = |word: &&str| {
            !(names.contains(word)
                || splitter.is_epsilon(word)
                || is_ebnf && EBNF_SIGNS.contains(word))
        };
        let terminals =
            list(words(definitions).filter(is_terminal).filter(|word| seen.insert(*word)));
        let note = Diagnostic::note(format!(
            "the rules have no spaces, so these terminals were assumed: {terminals}"
        ));
        notes.extend([note.help(
            "name those of several characters with --terminals, or put spaces between symbols",
        )]);
        return is_ebnf;
    }
    split_around_unused_rules(definitions, &splitter, notes);
    if let Some(first) = split_each(definitions, &splitter, |word| splitter.unglued(word)) {
        notes.assume(
            &first,
            "a word that joins names and punctuation is read as several symbols",
            "if it is one terminal, quote it",
        );
    } else if names.iter().all(|name| is_short(&name))
        && has_one_word_alternatives(definitions)
        && options.terminals.is_none()
    {
        let is_long = |word: &str| {
            word.chars().nth(1).is_some()
                && !word.contains(char::is_numeric)
                && !splitter.is_whole(word)
        };
        if let Some(long) = lexemes(definitions).find(|lexeme| lexeme.word().is_some_and(is_long)) {
            notes.assume(
                &long.span,
                "each word is read as one terminal",
                "put spaces between symbols, or list the long terminals with --terminals",
            );
        }
    }
    is_ebnf
}

fn lexemes<'a>(definitions: &'a [Definition]) -> impl Iterator<Item = &'a Lexeme<'a>> {
    definitions.iter().flat_map(|definition| &definition.body)
}

fn words<'a>(definitions: &'a [Definition]) -> impl Iterator<Item = &'a str> {
    lexemes(definitions).filter_map(Lexeme::word)
}

/// Whether the terminals are quoted, and the only punctuation that is not is that of EBNF.
fn shows_ebnf(definitions: &[Definition], names: &Names, notes: &mut Notes) -> bool {
    // A terminal such as '|' is quoted because it has to be, which says nothing of the others.
    let needs_quotes = |text: &str| {
        text.is_empty()
            || text.contains(['|', '#', '\'', '"', ' '])
            || text == "//"
            || is_epsilon_word(text)
            || names.contains(text)
            || lines::arrow_at(text).is_some_and(lines::is_clear)
    };
    if !lexemes(definitions)
        .any(|lexeme| lexeme.kind == Kind::Quoted && !needs_quotes(&lexeme.text))
    {
        return false;
    }
    let has_sign = |word: &str| word.contains(|c| EBNF_SIGNS.contains(c)) && !names.contains(word);
    let Some(sign) = lexemes(definitions).find(|lexeme| lexeme.word().is_some_and(has_sign)) else {
        return false;
    };
    let is_other_punctuation = |word: &str| {
        (word == "-" || word.contains(|c| "=&<>/!;:".contains(c))) && !names.contains(word)
    };
    if words(definitions).any(is_other_punctuation) {
        notes.assume(
            &sign.span,
            "other punctuation is unquoted too, so brackets and `* + ?` are read as terminals",
            "--bnf confirms that, and --ebnf makes them EBNF",
        );
        return false;
    }
    notes.assume(
        &sign.span,
        "terminals are quoted, so unquoted brackets and `* + ?` are read as EBNF",
        "--ebnf confirms that, and --bnf makes them terminals",
    );
    true
}

/// In `S -> AB | a S`, the word `AB` must be split, or else nothing would use `A` and `B`.
fn split_around_unused_rules(
    definitions: &mut [Definition],
    splitter: &Splitter,
    notes: &mut Notes,
) {
    let names = splitter.names;
    if !names.iter().all(|name| is_short(&name)) {
        return;
    }
    let mut is_used: Vec<_> = names.iter().enumerate().map(|(index, _)| index == 0).collect();
    for rule in words(definitions).filter_map(|word| names.get(word)) {
        is_used[rule.index()] = true;
    }
    if !is_used.contains(&false) {
        return;
    }
    let is_unused = |piece: &&str| names.get(piece).is_some_and(|rule| !is_used[rule.index()]);
    if let Some(first) = split_each(definitions, splitter, |word| {
        Some(splitter.pieces(word)).filter(|pieces| pieces.iter().any(is_unused))
    }) {
        notes.assume(
            &first,
            "a word that holds an otherwise unused rule is read as several symbols",
            "if it is one terminal, quote it",
        );
    }
}

/// Whether no alternative has a space in it.
fn has_one_word_alternatives(definitions: &[Definition]) -> bool {
    let is_tight = |pair: &[Lexeme]| {
        pair[0].span.end == pair[1].span.start || pair.iter().any(|lexeme| lexeme.kind == Kind::Bar)
    };
    definitions.iter().all(|definition| definition.body.windows(2).all(is_tight))
}

/// Replaces each word that `split` parts by its pieces, and gives the place of the first.
fn split_each(
    definitions: &mut [Definition],
    splitter: &Splitter,
    split: impl Fn(&str) -> Option<Vec<&str>>,
) -> Option<Span> {
    let mut first = None;
    for definition in definitions {
        let mut body = Vec::with_capacity(definition.body.len());
        for lexeme in std::mem::take(&mut definition.body) {
            let pieces = lexeme.word().filter(|word| word.len() > 1).and_then(&split);
            let Some(pieces) =
                pieces.filter(|pieces| pieces.len() > 1 && !splitter.is_whole(&lexeme.text))
            else {
                body.push(lexeme);
                continue;
            };
            first.get_or_insert(lexeme.span.clone());
            let mut end = 0;
            body.extend(pieces.iter().map(|piece| {
                end += piece.len();
                lexeme.part(end - piece.len()..end)
            }));
        }
        definition.body = body;
    }
    first
}

/// Splits a word so that each character that `stands_alone` is a piece.
fn around(word: &str, stands_alone: impl Fn(char) -> bool) -> Vec<&str> {
    runs(word, |a, b| !stands_alone(a) && !stands_alone(b))
}

/// Splits a word between each two characters that do not `belong` together.
fn runs(word: &str, belong: impl Fn(char, char) -> bool) -> Vec<&str> {
    let neighbours = word.chars().zip(word.char_indices().skip(1));
    let ends =
        neighbours.filter(|&(a, (_, b))| !belong(a, b)).map(|(_, (at, _))| at).chain([word.len()]);
    ends.scan(0, |start, end| Some(&word[std::mem::replace(start, end)..end])).collect()
}

struct Splitter<'a> {
    names: &'a Names<'a>,
    options: &'a Options,
    terminals: HashSet<&'a str>,
    /// The lengths of the names that a word is searched for.
    lengths: BTreeSet<usize>,
}

impl<'a> Splitter<'a> {
    /// A longer name is found only where it is a whole word, which keeps splitting linear.
    const MAX_NAME: usize = 48;

    fn new(names: &'a Names, listed: Option<HashSet<&'a str>>, options: &'a Options) -> Self {
        let terminals = listed.unwrap_or_else(|| HashSet::from(["id", "num"]));
        let lengths =
            names.iter().map(|name| name.len()).chain(terminals.iter().map(|name| name.len()));
        Self {
            names,
            options,
            lengths: lengths.filter(|&len| len <= Self::MAX_NAME).collect(),
            terminals,
        }
    }

    fn is_epsilon(&self, word: &str) -> bool {
        is_epsilon_sign(word)
            || is_epsilon_word(word)
            || self.options.epsilon.iter().any(|given| given == word)
    }

    /// Whether a word is known to be one symbol.
    fn is_whole(&self, word: &str) -> bool {
        self.names.contains(word)
            || self.terminals.contains(word)
            || self.is_epsilon(word)
            || word == "||"
    }

    /// The longest known name at each point, or else one character with its accents.
    fn pieces<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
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

    /// Whether the file is typed as `E->E+T|T`: no alternative has a space, and words are made of several symbols.
    fn is_unspaced(&self, definitions: &[Definition]) -> bool {
        let is_marked = |lexeme: &Lexeme| {
            lexeme.kind == Kind::Angled
                || lexeme.kind == Kind::Quoted && !lexeme.text.is_empty() && lexeme.text != "|"
        };
        if !has_one_word_alternatives(definitions) || lexemes(definitions).any(is_marked) {
            return false;
        }
        let has_tight_arrows = definitions
            .iter()
            .all(|rule| rule.body.first().is_none_or(|first| first.span.start == rule.start));
        let splits_anyway = self.options.terminals.is_some()
            || has_tight_arrows && self.names.iter().all(|name| is_short(&name));
        words(definitions).filter(|word| !self.is_whole(word)).any(|word| {
            let pieces = self.pieces(word);
            let is_clear = |piece: &&str| {
                self.names.contains(piece)
                    || self.terminals.contains(piece)
                    || !piece.contains(char::is_alphanumeric)
            };
            let stands_out = |name: &str| {
                is_short(name) || has_tight_arrows && !name.starts_with(char::is_lowercase)
            };
            let mut rules = pieces.iter().filter(|piece| self.names.contains(piece)).peekable();
            let holds_rule =
                rules.peek().is_some() && pieces.iter().all(is_clear) && !word.contains('_')
                    || rules.any(|name| stands_out(name));
            pieces.len() > 1 && (splits_anyway || holds_rule)
        })
    }

    /// In a file with spaces, the symbols of a word such as `(E)`, `+TE'` or `id,`.
    fn unglued<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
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
