//! Decides which words to split into symbols, where the author left out spaces: `E->TE'`, `( E)` or `{term}*`.

use std::collections::HashSet;

use super::Notes;
use super::dialect::EBNF_SIGNS;
use super::layout::{Definition, lexemes, words};
use super::names::{Names, is_short};
use super::scan::{Kind, Lexeme};
use super::splitter::{Splitter, around};
use crate::args::TextbookOptions;
use crate::diagnostic::{Diagnostic, Span, list};
use crate::limits;

/// Makes each word one symbol or one EBNF sign.
pub fn split(
    definitions: &mut [Definition],
    names: &Names,
    options: &TextbookOptions,
    is_ebnf: bool,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let splitter = Splitter::new(names, options);
    if !options.bnf {
        keep_classes(definitions, &splitter, notes)?;
    }
    if is_ebnf {
        split_each(definitions, &splitter, |word| {
            Some(around(word, |c| EBNF_SIGNS.contains(c) || c == ','))
        })?;
    }
    if is_unspaced(definitions, &splitter) {
        split_each(definitions, &splitter, |word| Some(splitter.segments(word)))?;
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
        return Ok(());
    }
    split_around_unused_rules(definitions, &splitter, notes)?;
    if let Some(first) = split_each(definitions, &splitter, |word| splitter.unglued(word))? {
        notes.assume(
            &first,
            "a word that joins names and punctuation is read as several symbols",
            "if it is one terminal, quote it",
        );
    } else if names.all_short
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
    Ok(())
}

/// Makes each character class, such as `[a-z]`, one terminal.
fn keep_classes(
    definitions: &mut [Definition],
    splitter: &Splitter,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    if !words(definitions).any(|word| word.contains('[')) {
        return Ok(());
    }
    split_each(definitions, splitter, |word| Some(splitter.around_classes(word)))?;
    for lexeme in definitions.iter_mut().flat_map(|definition| &mut definition.body) {
        if lexeme.word().is_some_and(|word| splitter.is_class(word)) {
            lexeme.kind = Kind::Quoted;
            notes.assume(
                &lexeme.span,
                "a character class is not expanded: it is read as one terminal",
                "give it a name, such as `digit`",
            );
        }
    }
    Ok(())
}

/// Splits each word that holds a rule which nothing else uses, as `AB` holds `A` and `B` in `S -> AB | a S`.
fn split_around_unused_rules(
    definitions: &mut [Definition],
    splitter: &Splitter,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let names = splitter.names;
    if !names.all_short {
        return Ok(());
    }
    let mut is_used: Vec<_> = names.iter().enumerate().map(|(index, _)| index == 0).collect();
    for rule in words(definitions).filter_map(|word| names.get(word)) {
        is_used[rule.index()] = true;
    }
    if !is_used.contains(&false) {
        return Ok(());
    }
    let is_unused = |segment: &&str| names.get(segment).is_some_and(|rule| !is_used[rule.index()]);
    if let Some(first) = split_each(definitions, splitter, |word| {
        Some(splitter.segments(word)).filter(|segments| segments.iter().any(is_unused))
    })? {
        notes.assume(
            &first,
            "a word that holds an otherwise unused rule is read as several symbols",
            "if it is one terminal, quote it",
        );
    }
    Ok(())
}

/// Whether the file is typed as `E->E+T|T`: no alternative has a space, and words are made of several symbols.
fn is_unspaced(definitions: &[Definition], splitter: &Splitter) -> bool {
    if !has_one_word_alternatives(definitions)
        || lexemes(definitions).any(|lexeme| lexeme.kind == Kind::Angled)
    {
        return false;
    }
    let has_tight_arrows = definitions
        .iter()
        .all(|rule| rule.body.first().is_none_or(|first| first.span.start == rule.start));
    let has_short_names = splitter.names.all_short;
    let is_quoted = |lexeme: &Lexeme| {
        lexeme.kind == Kind::Quoted && !lexeme.text.is_empty() && lexeme.text != "|"
    };
    if splitter.options.terminals.is_none() && lexemes(definitions).any(is_quoted) {
        // Beside quoted terminals, a word is more often the name of a token. Only one like `aSb` shows otherwise.
        let is_glued = |pair: &[Lexeme]| pair.iter().all(|lexeme| !lexeme.is_bar());
        let is_tight =
            has_tight_arrows || definitions.iter().any(|rule| rule.body.windows(2).any(is_glued));
        let holds_rule = |word: &str| {
            word.starts_with(|c: char| !c.is_uppercase())
                && !splitter.is_whole(word)
                && splitter.segments(word).iter().any(|segment| splitter.names.contains(segment))
        };
        return is_tight && has_short_names && words(definitions).any(holds_rule);
    }
    let splits_anyway = splitter.options.terminals.is_some() || has_tight_arrows && has_short_names;
    words(definitions).filter(|word| !splitter.is_whole(word)).any(|word| {
        let segments = splitter.segments(word);
        let is_clear = |segment: &&str| {
            splitter.names.contains(segment)
                || splitter.terminals.contains(segment)
                || !segment.contains(char::is_alphanumeric)
        };
        let stands_out = |name: &str| {
            is_short(name) || has_tight_arrows && !name.starts_with(char::is_lowercase)
        };
        let mut rules =
            segments.iter().filter(|segment| splitter.names.contains(segment)).peekable();
        let holds_rule =
            rules.peek().is_some() && segments.iter().all(is_clear) && !word.contains('_')
                || rules.any(|name| stands_out(name));
        segments.len() > 1 && (splits_anyway || holds_rule)
    })
}

/// Whether no alternative has a space in it.
fn has_one_word_alternatives(definitions: &[Definition]) -> bool {
    let is_tight =
        |pair: &[Lexeme]| pair[0].span.end == pair[1].span.start || pair.iter().any(Lexeme::is_bar);
    definitions.iter().all(|definition| definition.body.windows(2).all(is_tight))
}

/// Replaces each word that `split` divides by its segments. Returns the span of the first such word.
fn split_each(
    definitions: &mut [Definition],
    splitter: &Splitter,
    split: impl Fn(&str) -> Option<Vec<&str>>,
) -> Result<Option<Span>, Diagnostic> {
    let (mut first, mut count) = (None, lexemes(definitions).count());
    for definition in definitions {
        let mut body = Vec::with_capacity(definition.body.len());
        for lexeme in std::mem::take(&mut definition.body) {
            let segments = lexeme.word().filter(|word| word.len() > 1).and_then(&split);
            let Some(segments) =
                segments.filter(|segments| segments.len() > 1 && !splitter.is_whole(&lexeme.text))
            else {
                body.push(lexeme);
                continue;
            };
            count += segments.len() - 1;
            limits::check(count, limits::SYMBOLS, "symbols", &lexeme.span)?;
            first.get_or_insert(lexeme.span.clone());
            let mut end = 0;
            body.extend(segments.iter().map(|segment| {
                end += segment.len();
                lexeme.part(end - segment.len()..end)
            }));
        }
        definition.body = body;
    }
    Ok(first)
}
