//! Mistakes in literals, regexes and `pattern`s.

use crate::ast::print::{shortened, visible};
use crate::ast::{Name, Subpattern};
use crate::diagnostic::{Diagnostic, Place, Warning};

pub fn bad_regex(place: Place, source: &str, error: &regex_syntax::Error) -> Diagnostic {
    let (cause, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return Diagnostic::error(place, format!("invalid regex: {other}")),
    };
    let mut error = Diagnostic::error(place, format!("invalid regex: {cause}"));
    if let Some(line) = source.lines().nth(span.start.line - 1).filter(|line| line.len() < 200) {
        let width = if span.is_one_line() { span.end.column - span.start.column } else { 1 };
        let carets = format!("{}{}", " ".repeat(span.start.column - 1), "^".repeat(width.max(1)));
        error = error.line("regex", line).line("", carets);
    }
    if source.len() <= 3 && !source.contains(['\\', '"']) {
        let escaped = regex_syntax::escape(source);
        error = error.help(format!(
            "to match this very text, write r\"{escaped}\", or use \"{source}\" in a rule"
        ));
    }
    error
}

pub fn assertion(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a pattern cannot use `^`, `$`, `\\b` or other assertions")
        .help("remove it: a match starts where the last one ended, and the longest match wins")
        .line("", "to match the character `^` or `$`, put `\\` before it")
}

pub fn lazy_quantifier(place: Place) -> Diagnostic {
    let headline = "a lazy quantifier cannot work in a lexer: the longest match always wins";
    Diagnostic::error(place, headline).help(
        "to stop at the first closing text, use `until`, as in `skip r\"/\\*\" until \"*/\";`",
    )
}

pub fn matches_empty(place: Place, is_token: bool) -> Diagnostic {
    let headline = "this pattern matches the empty string, so the lexer would never move on";
    Diagnostic::error(place, headline).help(if is_token {
        "make it match at least one character (`+` for `*`), and write `?` after the token in rules"
    } else {
        "make it match at least one character (`+` for `*`); skipped text is always optional"
    })
}

pub fn empty_literal(place: Place) -> Diagnostic {
    Diagnostic::error(place, "this literal is the empty string, which no token can be")
        .help("in a rule, write `()` to match nothing")
}

pub fn not_utf8(place: Place) -> Diagnostic {
    Diagnostic::error(place, "this is not UTF-8, so it can never be part of a `&str`")
        .help("put `#[bytes]` on the `mod` line to parse `&[u8]`")
}

/// `loss` is a text that the pattern matches, and what takes that text instead.
pub fn never_wins(place: Place, name: &str, loss: Option<(Vec<u8>, &str)>) -> Diagnostic {
    let Some((text, winner)) = loss else {
        return Diagnostic::error(
            place,
            format!("{name} can never match: no text fits this pattern"),
        );
    };
    let headline =
        format!("{name} can never win: every text that it matches goes to another pattern");
    Diagnostic::error(place, headline)
        .line("example", format!("`{}` is lexed as {winner}", shortened(visible(&text), 60)))
        .note("at equal length a literal beats a regex, and a higher `#[priority]` a lower one")
        .help("remove it and use the winner in its place, or remove what wins over it")
}

pub fn too_large(place: Place, alone: bool, limit: usize) -> Diagnostic {
    let what = if alone { "this pattern needs" } else { "with the other patterns, this one needs" };
    Diagnostic::error(place, format!("{what} too large a lexer: the limit is {limit} states"))
        .help("avoid large counts such as `{20}`, above all on Unicode classes; check lengths in an action")
}

pub fn unknown_pattern(place: Place, name: &str, known: &[&str]) -> Diagnostic {
    let is_word = |next: char| next == '_' || next.is_alphanumeric();
    if name.is_empty() || !name.chars().all(is_word) {
        return Diagnostic::error(
            place,
            "invalid regex: `(?&` takes the name of a pattern, then `)`",
        )
        .help("declare `pattern NAME = r\"…\";`, and write `(?&NAME)`");
    }
    let error = Diagnostic::error(place, format!("there is no pattern called `{name}`"));
    error.help(match super::nearest(name, known) {
        Some(meant) => format!("did you mean `(?&{meant})`?"),
        None => format!("declare it: `pattern {name} = r\"…\";`"),
    })
}

pub fn token_in_regex(place: Place, name: &str) -> Diagnostic {
    Diagnostic::error(place, format!("`{name}` is a token, and a regex can use only a `pattern`"))
        .help(format!(
            "move its regex to `pattern {name} = r\"…\";`, and write `(?&{name})` in both"
        ))
}

pub fn pattern_in_rule(name: &Name) -> Diagnostic {
    let word = &name.text;
    Diagnostic::error(name.place, format!("`{word}` is a pattern, which only a regex can use"))
        .help(format!("declare a token for it: `token {word} = r\"(?&{word})\";`"))
}

/// `names` are the patterns that lead to one another.
pub fn cycle(place: Place, names: &[&str]) -> Diagnostic {
    let headline = match names {
        [only] => format!("pattern `{only}` uses itself"),
        _ => format!("the patterns {} use one another", super::each_of(names)),
    };
    Diagnostic::error(place, headline).help(
        "a regex cannot be recursive: repeat with `*`, or nest with a rule or a `then` function",
    )
}

pub fn uses_too_long(place: Place, limit: usize) -> Diagnostic {
    let headline = format!(
        "the patterns in this regex are too long when written out: the limit is {limit} bytes"
    );
    Diagnostic::error(place, headline)
    .help("each `(?&NAME)` is a copy of its pattern; use fewer, or move some of the structure to rules")
}

pub fn uses_too_deep(place: Place, limit: u32) -> Diagnostic {
    Diagnostic::error(
        place,
        format!(
            "this regex nests too deeply when its patterns are written out: the limit is {limit}"
        ),
    )
    .help("each `(?&NAME)` is a group; use fewer levels of patterns")
}

pub fn unused_pattern(Subpattern { name, attributes, .. }: &Subpattern) -> Diagnostic {
    let warning = Warning::UnusedPattern(name.ident.clone(), attributes.lints.clone());
    Diagnostic::warning(warning, name.place, format!("pattern `{}` is never used", name.text))
        .help("remove it, or put `#[allow(unused)]` on it")
}
