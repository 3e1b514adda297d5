//! Tells a comment at the end of a line from the terminals `#` and `//`.

use super::Notes;
use super::names::Names;
use super::scan::{self, Kind, Lexeme};

/// Drops a comment from the end of a line. But `#` and `//` are symbols in `S -> # E #` and `E -> E // T`.
pub fn drop_comment(lexemes: &mut Vec<Lexeme>, has_quotes: bool, names: &Names, notes: &mut Notes) {
    let is_symbol = |lexeme: &Lexeme| {
        let word = lexeme
            .word()
            .unwrap_or_default()
            .trim_matches(|c: char| c.is_ascii_punctuation() && c != '\'');
        lexeme.kind != Kind::Unclosed && (word.len() <= 1 || names.contains(word))
    };
    let Some(last_prose) =
        lexemes.iter().rposition(|lexeme| !is_symbol(lexeme)).or(has_quotes.then_some(usize::MAX))
    else {
        let is_doubtful = |run: &&[Lexeme]| {
            let has_text =
                run[1].text.len() > 2 || run[1].text.starts_with('#') && run[1].text.len() > 1;
            starts_comment(&run[1])
                && !run[0].is_bar()
                && (has_text || run.get(2).is_some_and(|next| !next.is_bar()))
        };
        if let Some(run) = (1..lexemes.len()).map(|at| &lexemes[at - 1..]).find(is_doubtful) {
            notes.assume(
                &run[1].span,
                "before symbols, this is read as a terminal",
                "put a comment on a line of its own",
            );
        }
        return;
    };
    let opens_comment = |&at: &usize| {
        let ends_alternative = lexemes.get(at + 1).is_none_or(Lexeme::is_bar);
        let starts_alternative = at == 0 || lexemes[at - 1].is_bar();
        let is_terminal = match &*lexemes[at].text {
            "#" | "//" => ends_alternative,
            _ if has_quotes => starts_alternative && is_directive(&lexemes[at]),
            word => starts_alternative && word.starts_with('#'),
        };
        starts_comment(&lexemes[at]) && !is_terminal && (has_quotes || at <= last_prose)
    };
    let comment = (0..lexemes.len()).find(opens_comment);
    let symbols = &lexemes[..comment.unwrap_or(lexemes.len())];
    if let Some(directive) = symbols.iter().find(|lexeme| has_quotes && is_directive(lexeme)) {
        notes.assume(
            &directive.span,
            "at the start of an alternative, this is read as a terminal",
            "quote it, or put a space after the `#` of a comment",
        );
    }
    let Some(start) = comment else { return };
    let could_be_rule = lexemes[start].text.starts_with('#')
        || lexemes[start..].iter().any(|l| l.is_bar() || names.contains(&l.text));
    if could_be_rule && !has_quotes {
        notes.assume(
            &lexemes[start].span,
            "the rest of this line is read as a comment",
            "if this is a terminal, quote it",
        );
    }
    lexemes.truncate(start);
}

pub fn starts_comment(lexeme: &Lexeme) -> bool {
    lexeme.word().is_some_and(|word| scan::starts_comment(word) && !is_character_code(word))
}

/// Whether a word is like `#include`.
fn is_directive(lexeme: &Lexeme) -> bool {
    starts_comment(lexeme)
        && lexeme.text.strip_prefix('#').is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// Whether a word is like `#x20`, which stands for a character in the EBNF of the W3C.
fn is_character_code(word: &str) -> bool {
    word.strip_prefix("#x").is_some_and(|digits| {
        let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
        after.len() < digits.len() && !after.starts_with(char::is_alphanumeric)
    })
}
