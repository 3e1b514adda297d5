//! Tells the W3C's `[eE]`, a class, from Wirth's `[sign]`, an optional part. A file with `::=` may mean either.

use std::collections::HashSet;

use crate::read::published::{Kind, Written};
use crate::source::is_space;

/// Whether the square brackets of a file that parses as W3C EBNF are meant as classes.
pub fn are_classes(written: &Written) -> bool {
    let of_kind = |kind| written.atoms_of(kind).map(|(text, _)| text);
    let defined = written.definitions.iter().map(|rule| rule.name.as_str());
    let names: HashSet<_> = of_kind(Kind::Name).chain(defined).collect();
    let contents =
        || of_kind(Kind::Class).filter_map(|text| text.strip_prefix('[')?.strip_suffix(']'));
    !contents().any(|content| is_option(content, &names))
        && (contents().next().is_none() || contents().any(is_class))
}

/// Whether the text between brackets has a name or a quoted terminal.
fn is_option(content: &str, names: &HashSet<&str>) -> bool {
    let is_quoted = |word: &str| {
        word.len() > 2 && word.starts_with(['"', '\'']) && word[1..].contains(&word[..1])
    };
    let mut words = content.split(|c| is_space(c) || "|()*+?".contains(c));
    !content.starts_with('^') && words.any(|word| names.contains(word) || is_quoted(word))
}

/// Whether the text between brackets cannot be names: it has a range or a sign, or each letter in both cases.
fn is_class(content: &str) -> bool {
    let has_both_cases = |c: char| {
        content.contains(c.to_ascii_lowercase()) && content.contains(c.to_ascii_uppercase())
    };
    let is_range = |word: &str| word.split('-').any(|end| end.len() < 2) && word.contains('-');
    content.starts_with(['^', '#', '\\'])
        || !content.contains(is_space)
            && (is_range(content)
                || ["a-z", "A-Z", "0-9"].iter().any(|range| content.contains(range))
                || content.is_ascii()
                    && ('a'..='z').all(|c| {
                        has_both_cases(c) || !content.contains([c, c.to_ascii_uppercase()])
                    }))
}
