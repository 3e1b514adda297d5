//! Names that are unknown, declared twice or never used.

use crate::ast::print::quoted;
use crate::ast::{Attributes, Literal, Name, Rule};
use crate::diagnostic::{Diagnostic, Place, Warning};
use crate::program::Token;

pub fn unknown(name: &Name, known: &[&str]) -> Diagnostic {
    let word = &name.text;
    let error = Diagnostic::error(name.place, format!("there is no rule or token called `{word}`"));
    error.help(match (super::nearest(word, known), word.as_str()) {
        (Some(meant), _) => format!("did you mean `{meant}`?"),
        (_, "ε" | "epsilon" | "empty") => "write `()` to match nothing".into(),
        (_, "EOF" | "EOI") => {
            "remove it, since a `pub` rule always matches the whole input, or write `&<end>`".into()
        }
        _ => format!("declare it with `rule` or `token`, or write \"{word}\" to match that word"),
    })
}

pub fn duplicate(second: &Name, first: &Name, both_rules: bool) -> Diagnostic {
    let word = &second.text;
    let error = Diagnostic::error(second.place, format!("`{word}` is declared twice"))
        .also(first.place, format!("`{word}` is first declared here"));
    if both_rules {
        error.help("put all its alternatives in one rule, parted by `|`")
    } else {
        error
    }
}

pub fn duplicate_literal(literal: &Literal) -> Diagnostic {
    Diagnostic::error(literal.place, format!("{} is declared twice", quoted(&literal.bytes)))
        .help("join its patterns with `|`")
}

pub fn literal_not_in_extern(literal: &Literal) -> Diagnostic {
    let text = quoted(&literal.bytes);
    Diagnostic::error(literal.place, format!("the `extern` lexer has no token {text}"))
        .help(format!("add `{text} = …;` to the `extern` block"))
}

pub fn argument_count(call: Place, name: &Name, wanted: usize, given: usize) -> Diagnostic {
    let word = &name.text;
    let error = Diagnostic::error(
        call,
        match wanted {
            0 => format!("`{word}` takes no arguments"),
            1 => format!("`{word}` takes 1 argument, not {given}"),
            _ => format!("`{word}` takes {wanted} arguments, not {given}"),
        },
    );
    if given == 0 { error.help(format!("write `{word}<…>`")) } else { error }
}

pub fn unused_rule(Rule { name, attributes, parameters, .. }: &Rule) -> Diagnostic {
    let warning = Warning::UnusedRule(name.ident.clone(), attributes.lints.clone());
    Diagnostic::warning(warning, name.place, format!("rule `{}` is never used", name.text)).help(
        if parameters.is_empty() {
            "remove it, make it `pub`, or put `#[allow(unused)]` on it"
        } else {
            "remove it, or put `#[allow(unused)]` on it"
        },
    )
}

pub fn unused_token(token: &Token, attributes: &Attributes) -> Diagnostic {
    let place = token.key.place();
    let mut name = token.variant.clone();
    name.set_span(place.start);
    let warning = Warning::UnusedToken(name, attributes.lints.clone());
    Diagnostic::warning(warning, place, format!("token `{}` is never used", token.written))
        .help("remove it, or put `#[allow(unused)]` on it")
}
