//! The EBNF of ISO/IEC 14977.

use std::collections::HashSet;

use super::written::{Item, Kind, Sequence, Written};
use super::{MAX_DEPTH, MAX_STACK, diagnosed, unquoted};
use crate::diagnostic::Diagnostic;
use crate::read::lower::Times;

pub fn read(text: &str, out: &mut Written) -> Result<(), Diagnostic> {
    out.name_key = Some(|name| name.replace(' ', ""));
    diagnosed(syntax::file(text, out))?;
    // A name may have several words, so neither a title nor a missing comma is a syntax error.
    if let Some(rule) = out.definitions.iter().find(|rule| text[rule.span.clone()].contains('\n')) {
        let error = Diagnostic::error("this rule's name is on several lines").at(&rule.span);
        return Err(error.help("put a title between `(*` and `*)`"));
    }
    let rules: HashSet<_> = out.definitions.iter().map(|rule| rule.name.as_str()).collect();
    let is_several =
        |name: &str| !rules.contains(name) && name.split(' ').all(|word| rules.contains(word));
    match out.atoms_of(Kind::Name).find(|(name, _)| is_several(name)) {
        Some((_, span)) => Err(Diagnostic::error("these rules need a `,` between them").at(span)),
        None => Ok(()),
    }
}

ll1::grammar! {
    #[max_depth(MAX_DEPTH)]
    #[max_stack(MAX_STACK)]
    mod syntax(out: &mut Written);
    type Error = Diagnostic;

    pattern LETTER = r"[A-Za-z_\u{c0}-\u{167f}\u{1e00}-\u{1fff}\u{3040}-\u{d7ff}]";

    skip r"\s+";
    skip r"\(\*" then comment;

    // The standard has no `-` or `_` in a name, but published grammars have both.
    token WORD as "a name" = r"(?&LETTER)(-?((?&LETTER)|[0-9]))*";
    token NUMBER as "a number" = r"[0-9]+";
    token STRING as "a string" = r#""[^"\n]*"|'[^'\n]*'|’[^’\n]*’"#;
    token SPECIAL as "a special sequence" = r"\?[^?]*\?";

    pub rule file = definition*;
    rule definition = name:@name "=" alternatives:choice (";" | ".") {
        out.define(name.value, name.span, alternatives, true)?
    };
    rule name -> String = first:WORD rest:(WORD | NUMBER)* { [&[first], &rest[..]].concat().join(" ") };

    rule choice -> Vec<Sequence> = sequence ++ ("|" | "/" | "!");
    rule sequence -> Sequence = items:(term?) ++ "," { out.sequence(items.into_iter().flatten(), span!())? };
    rule term -> Item = item:factor exception:("-" excepted:factor? { (excepted.is_some(), span!()) })? {
        match (item, exception) {
            // `{ a }-` excepts the empty sequence.
            (Item::Group { alternatives, times: Times::ANY, .. }, Some((false, _))) => {
                out.group(alternatives, Times::SOME, span!())?
            }
            (item, Some((_, span))) => {
                out.exception(span);
                item
            }
            (item, None) => item,
        }
    };
    rule factor -> Item = count:(digits:NUMBER "*" { digits.parse().unwrap_or(usize::MAX) })? item:primary {
        out.repeat(item, count.map(|count| Times { min: count, max: Some(count) }), span!())?
    };
    rule primary -> Item
        = name:name { out.atom(Kind::Name, name, span!())? }
        | text:STRING {
            let content = if text.starts_with('’') { text.trim_matches('’') } else { unquoted(text) };
            out.atom(Kind::Literal, content, span!())?
        }
        | text:SPECIAL { out.atom(Kind::Class, spaced(text), span!())? }
        | "(" inner:choice ")" { out.group(inner, Times::ONCE, span!())? }
        | ("[" | "(/") inner:choice ("]" | "/)") { out.group(inner, Times::OPTIONAL, span!())? }
        | ("{" | "(:") inner:choice ("}" | ":)") { out.group(inner, Times::ANY, span!())? };
}

/// A text with one space between its words.
fn spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The length of the rest of a comment. Comments nest.
fn comment(_: &str, rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
