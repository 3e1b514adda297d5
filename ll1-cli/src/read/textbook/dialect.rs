//! Tells EBNF from plain BNF.

use std::collections::HashSet;

use super::epsilon::{is_epsilon_sign, is_epsilon_word};
use super::layout::{Definition, lexemes, words};
use super::names::Names;
use super::scan::{Kind, Lexeme};
use super::{Notes, lines};

pub const EBNF_SIGNS: &str = "()[]{}*+?";
const POSTFIX: [char; 3] = ['*', '+', '?'];

/// Whether the grammar is EBNF: its terminals are quoted, and all unquoted punctuation is a sign of EBNF.
pub fn is_ebnf(definitions: &[Definition], names: &Names, notes: &mut Notes) -> bool {
    const AS_TERMINALS: &str = "--bnf confirms that, and --ebnf makes them EBNF";
    let has_sign = |word: &str| word.contains(|c| EBNF_SIGNS.contains(c)) && !names.contains(word);
    let Some(sign) = lexemes(definitions).find(|lexeme| lexeme.word().is_some_and(has_sign)) else {
        return false;
    };
    let quoted = lexemes(definitions).filter(|lexeme| lexeme.kind == Kind::Quoted);
    let quoted: HashSet<_> = quoted.map(|lexeme| &*lexeme.text).collect();
    if quoted.iter().all(|text| needs_quotes(text, names)) {
        if let Some(sign) = definitions.iter().find_map(|rule| ebnf_habit(rule, names)) {
            notes.assume(
                &sign.span,
                "this looks like EBNF, but brackets and `* + ?` are read as terminals",
                AS_TERMINALS,
            );
        }
        return false;
    }
    let is_other_punctuation = |word: &str| {
        (word == "-" || word.contains(|c| "=&<>/!;:".contains(c))) && !names.contains(word)
    };
    let mut alternatives = definitions.iter().flat_map(|rule| rule.body.split(Lexeme::is_bar));
    if words(definitions).any(is_other_punctuation)
        || alternatives.any(|alternative| has_idle_sign(alternative, &quoted, names))
    {
        notes.assume(
            &sign.span,
            "other punctuation is unquoted too, so brackets and `* + ?` are read as terminals",
            AS_TERMINALS,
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

/// Whether a terminal must be quoted in any dialect, as '|' must. Its quotes are then no evidence of EBNF.
fn needs_quotes(text: &str, names: &Names) -> bool {
    text.is_empty()
        || text.contains(['|', '#', '\'', '"', ' '])
        || text == "//"
        || is_epsilon_sign(text)
        || is_epsilon_word(text)
        || names.contains(text)
        || lines::arrow_at(text).is_some_and(lines::is_clear)
}

/// Whether an alternative is like `* F T'` or `( E )`: unquoted punctuation that only makes sense as terminals.
fn has_idle_sign(alternative: &[Lexeme], quoted: &HashSet<&str>, names: &Names) -> bool {
    let Some(sign) = alternative.first().and_then(Lexeme::word).and_then(|word| word.get(..1))
    else {
        return false;
    };
    let is_one_rule = || {
        let text: String = alternative.iter().map(|lexeme| &*lexeme.text).collect();
        text[1..].strip_suffix(')').is_some_and(|name| names.contains(name))
    };
    !quoted.contains(sign) && (matches!(sign, "*" | "+") || sign == "(" && is_one_rule())
}

/// A word that is written as in EBNF: `item*`, the `)` of `(a | b)`, `T { + T }`, or a `[` or `{` after `::=`.
fn ebnf_habit<'a>(rule: &'a Definition, names: &Names) -> Option<&'a Lexeme<'a>> {
    let body = &rule.body;
    let touches = |left: usize| {
        body.get(left + 1).is_some_and(|right| {
            !right.is_bar() && !body[left].is_bar() && body[left].span.end == right.span.start
        })
    };
    let (mut open, mut has_inner_bar, mut before_brace) = (0_usize, false, None);
    for (at, lexeme) in body.iter().enumerate() {
        has_inner_bar |= lexeme.is_bar() && open > 0;
        let Some(word) = lexeme.word().filter(|word| !names.contains(word)) else { continue };
        let previous = at.checked_sub(1).map(|at| &*body[at].text);
        let is_postfix = !touches(at)
            && word.strip_suffix(POSTFIX).is_some_and(|item| {
                item.ends_with(|c: char| c.is_alphanumeric() || ")]}".contains(c))
                    || item.is_empty() && at > 0 && touches(at - 1)
            });
        let opened = open + word.matches(['(', '[', '{']).count();
        open = opened.saturating_sub(word.matches([')', ']', '}']).count());
        if word == "{" {
            before_brace = previous;
        }
        if is_postfix
            || has_inner_bar && open < opened
            || word == "}" && before_brace.is_some() && before_brace == previous
            || word.contains(['[', '{']) && matches!(rule.head.arrow, "::=" | "=")
        {
            return Some(lexeme);
        }
    }
    None
}
