//! Mistakes of syntax.

use crate::ast::print::quoted;
use crate::ast::{Literal, Name};
use crate::diagnostic::{Diagnostic, Place};

pub fn expected(place: Place, what: &str, found: Option<String>) -> Diagnostic {
    match found {
        Some(found) => Diagnostic::error(place, format!("expected {what}, found {found}")),
        None => Diagnostic::error(place, format!("expected {what}")),
    }
}

pub fn no_module(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a grammar starts with the module to generate")
        .help("write a first line such as `pub mod parser;`")
}

pub fn module_not_first(place: Place) -> Diagnostic {
    Diagnostic::error(place, "the `mod` line must come first in the grammar")
}

pub fn no_public_rule(first: Option<&Name>, module: Place) -> Diagnostic {
    let place = first.map_or(module, |name| name.place);
    let error = Diagnostic::error(place, "the grammar has no `pub` rule, so nothing can be parsed");
    match first {
        Some(name) => {
            error.help(format!("write `pub rule {}` to make it an entry point", name.ident))
        }
        None => error.help("add one, such as `pub rule greeting = \"hello\";`"),
    }
}

pub fn missing_semicolon(last: Place) -> Diagnostic {
    Diagnostic::error(last, "missing `;` after this").help("every declaration ends with `;`")
}

pub fn comma_after_token(comma: Place) -> Diagnostic {
    Diagnostic::error(comma, "each token of an `extern` lexer ends with `;`, not `,`")
}

pub fn blank_alias(place: Place) -> Diagnostic {
    Diagnostic::error(place, "the name for messages cannot be blank")
        .help("write one such as `as \"a number\"`, or remove the `as`")
}

pub fn missing_keyword(name: &Name) -> Diagnostic {
    let ident = &name.ident;
    Diagnostic::error(name.place, format!("`{ident}` needs a keyword before it"))
        .help(format!("write `rule {ident} = …;` or `token {ident} = r\"…\";`"))
}

pub fn lexer_mode(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a grammar has no lexer modes").help(
        "declare these tokens with `#[contextual]`: each is then looked for only where it can come",
    )
}

pub fn declared_twice(place: Place, what: &str) -> Diagnostic {
    Diagnostic::error(place, format!("a grammar can have only one {what}"))
}

pub fn foreign_generic(name: &Name, is_lifetime: bool) -> Diagnostic {
    let written = format!("{}{}", if is_lifetime { "'" } else { "" }, name.text);
    Diagnostic::error(name.place, format!("the module has no generic parameter `{written}`"))
        .help(format!("declare it on the `mod` line, as in `mod parser<{written}>;`"))
}

pub fn needless_pub(place: Place) -> Diagnostic {
    Diagnostic::error(place, "only the `mod` line and rules can be `pub`")
}

pub fn keyword_as_name(name: &Name) -> Diagnostic {
    let word = &name.text;
    let error = Diagnostic::error(name.place, format!("`{word}` is reserved in Rust"));
    match word.as_str() {
        "self" | "Self" | "super" | "crate" | "_" => error.help("choose another name"),
        _ => error.help(format!("write `r#{word}`, or choose another name")),
    }
}

pub fn not_rust(place: Place, what: &str) -> Diagnostic {
    Diagnostic::error(place, format!("Rust cannot read this as {what}"))
}

pub fn rust_too_long(place: Place, what: &str, limit: usize) -> Diagnostic {
    Diagnostic::error(place, format!("this is too long for {what}: the limit is {limit} tokens"))
        .help("give it a name outside the grammar")
}

pub fn rust_too_deep(place: Place, what: &str, limit: usize) -> Diagnostic {
    let headline = format!("this nests too deeply for {what}: the limit is {limit} levels");
    Diagnostic::error(place, headline).help("give it a name outside the grammar")
}

pub fn too_deep(place: Place, limit: usize) -> Diagnostic {
    Diagnostic::error(place, format!("brackets nest too deeply: the limit is {limit} levels"))
}

pub fn rule_too_deep(place: Place, limit: usize) -> Diagnostic {
    Diagnostic::error(place, format!("groups nest too deeply: the limit is {limit} levels"))
        .help("move the inner part into a rule of its own")
}

pub fn inner_attribute(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a grammar takes no `#![…]` or `//!`")
        .help("write `#[…]` or `///` before the `mod` line")
}

pub fn attribute_form(place: Place, example: &str) -> Diagnostic {
    Diagnostic::error(place, format!("this attribute is written like `{example}`"))
}

/// `known` lists the attributes of the language with what each goes on.
pub fn stray_attribute(name: &Name, known: &[(&str, &str)]) -> Diagnostic {
    let word = &name.text;
    if word == "cfg" || word == "cfg_attr" {
        return conditional_part(name);
    }
    if let Some((_, home)) = known.iter().find(|(known, _)| known == word) {
        return Diagnostic::error(name.place, format!("`#[{word}]` cannot stand here"))
            .help(format!("it goes on {home}, and only once"));
    }
    let error = Diagnostic::error(name.place, format!("`#[{word}]` has no meaning here"));
    match super::nearest(word, &known.iter().map(|(known, _)| *known).collect::<Vec<_>>()) {
        Some(meant) => error.help(format!("did you mean `#[{meant}]`?")),
        None => error.help(
            "declarations take docs and lint levels; other Rust attributes go on the `mod` line",
        ),
    }
}

fn conditional_part(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`#[{}]` cannot stand on a part of a grammar", name.text))
        .note("a macro cannot tell whether the condition holds")
        .help("write a whole grammar for each case:")
        .line("", "#[cfg(feature = \"x\")]      ll1::grammar! { mod parser; … }")
        .line("", "#[cfg(not(feature = \"x\"))] ll1::grammar! { mod parser; … }")
}

pub fn two_operator_attributes(place: Place) -> Diagnostic {
    let headline =
        "an alternative takes only one of `#[left]`, `#[right]`, `#[nonassoc]` and `#[prefix]`";
    Diagnostic::error(place, headline)
}

pub fn typed_token(arrow: Place) -> Diagnostic {
    Diagnostic::error(arrow, "a token takes no type: its value is its text")
        .help("convert it in an action, as in `n:NUM { n.parse()? }`")
}

pub fn half_a_value(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a token with a value needs both a type and an expression")
        .help("write it like `NUM -> i64 = Tok::Num(n) => n;`")
}

pub fn guarded_choice_with_value(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a pattern with `|` cannot have both a guard and a value")
        .help("declare a token for each side, and choose between them in a rule")
}

pub fn foreign_equals(place: Place, sign: &str) -> Diagnostic {
    let error = Diagnostic::error(place, format!("a definition is written with `=`, not `{sign}`"));
    match sign {
        "->" => error.help("`->` gives a rule's type, as in `rule name -> Type = …;`"),
        _ => error,
    }
}

pub fn colon_before_type(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a rule's type comes after `->`, not `:`")
        .help("write `rule name -> Type = …;`")
}

pub fn parentheses_after_rule(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a rule's name takes no parentheses")
        .help("write `rule name = …;`, or `rule name<x> = …;` for a rule with a parameter")
}

pub fn empty_rule(equals: Place) -> Diagnostic {
    Diagnostic::error(equals, "nothing follows this `=`")
        .help("write `()` for a rule that matches nothing")
}

pub fn leading_bar(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a `|` cannot come before the first alternative")
        .help("remove it, or write `() |` if the first alternative is meant to be empty")
}

pub fn slash_for_choice(place: Place) -> Diagnostic {
    Diagnostic::error(place, "alternatives are parted by `|`, not `/`")
        .note("their order does not matter: the next token alone picks one")
}

pub fn arrow_before_action(place: Place) -> Diagnostic {
    Diagnostic::error(place, "an action takes no `=>`")
        .help("put it in braces straight after the items, as in `n:NUM { n.len() }`")
}

pub fn action_not_last(place: Place) -> Diagnostic {
    Diagnostic::error(place, "an action must come last in its alternative")
        .help("add the `|` or `;` that is missing after it")
        .line("", "or, to run code midway, put it in a group: `a ({ … }) b`")
        .line("", "or, to repeat something, write `( … )*`")
}

pub fn single_quotes(literal: &Literal) -> Diagnostic {
    Diagnostic::error(literal.place, "a literal is written in double quotes")
        .help(format!("write {}", quoted(&literal.bytes)))
}

pub fn second_suffix(place: Place) -> Diagnostic {
    Diagnostic::error(place, "an item takes only one suffix")
        .help("put it in a group first, as in `(item+)?`")
}

pub fn counted_repetition(braces: Place) -> Diagnostic {
    Diagnostic::error(braces, "a rule has no counted repetitions: braces hold an action")
        .help("write the items out, as in `x x x?`, or take `x*` and check its length in an action")
}

pub fn pattern_as_binding(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a binding is one name, not a pattern").help(
        "bind the whole value, and take it apart in the action: `v:item { let (a, b) = v; … }`",
    )
}

pub fn square_brackets(place: Place) -> Diagnostic {
    Diagnostic::error(place, "square brackets have no meaning in a rule").help(
        "write `( … )?` for something optional, or declare a `token` for a class of characters",
    )
}

pub fn sequence_operator(place: Place, found: &str) -> Diagnostic {
    Diagnostic::error(place, format!("items follow one another with no {found} between them"))
        .help("remove it, or put it in double quotes to match the character itself")
}

pub fn lookahead_before_nothing(place: Place) -> Diagnostic {
    Diagnostic::error(place, "no item follows this `#[lookahead]`")
        .help("put it before the alternative or the item that should look further")
}

pub fn stray_equals(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`=` cannot stand inside a rule")
        .help("a value is bound with `name:item`, and a new rule starts with `rule` after a `;`")
}
