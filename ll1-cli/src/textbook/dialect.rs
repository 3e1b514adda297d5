//! Tells EBNF from plain BNF.

use super::epsilon::is_epsilon_word;
use super::layout::{Definition, lexemes, words};
use super::names::Names;
use super::scan::Kind;
use super::{Notes, lines};

pub const EBNF_SIGNS: &str = "()[]{}*+?";

/// Whether the terminals are quoted, and the only punctuation that is not is that of EBNF.
pub fn shows_ebnf(definitions: &[Definition], names: &Names, notes: &mut Notes) -> bool {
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
