//! Mistakes with assertions, `#[fallback]` and flags.

use proc_macro2::TokenStream;

use super::all_of;
use crate::ast::{FlagUse, Name};
use crate::diagnostic::{Diagnostic, Place};

pub fn not_a_token(place: Place, is_negated: bool) -> Diagnostic {
    let error = Diagnostic::error(
        place,
        "an assertion tests only the next token, and this is not a single token",
    )
    .help(
        "write a literal, a declared token, `<end>`, `<newline>`, or a choice of them in brackets",
    );
    let further = match is_negated {
        true => {
            "to rule out a rule or a sequence, put `#[lookahead(items)]` on the alternative that should take it"
        }
        false => "to test for a rule or a sequence, put `#[lookahead(items)]` on the alternative",
    };
    error.line("", further)
}

pub fn boundary_outside_assertion(place: Place, written: &str) -> Diagnostic {
    Diagnostic::error(
        place,
        format!("`{written}` is not a token, so it can stand only in an assertion"),
    )
    .help(format!("write `&{written}` or `!{written}`"))
}

pub fn optional_assertion(suffix: Place, assertion: &str) -> Diagnostic {
    Diagnostic::error(suffix, format!("`{assertion}` takes no token, so it cannot be optional"))
        .help("remove this `?` to make the test, or else remove the whole item")
}

pub fn newline_with_indent(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`<newline>` cannot be used with `indent`")
        .help("a line end is then a token: use the first name that it declares, as in `&NEWLINE`")
}

pub fn newline_with_extern(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`<newline>` needs the built-in lexer")
        .note("with an `extern` lexer, the parser does not see the skipped text")
        .help("let your lexer give a token for a line end")
}

pub fn never_holds(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "this assertion never holds: no token that can come here passes it";
    Diagnostic::advice("assertion", lints, place, headline)
        .help("remove its alternative, or change what follows it")
}

pub fn always_holds(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "this assertion always holds: every token that can come here passes it";
    Diagnostic::advice("assertion", lints, place, headline).help("remove it")
}

pub fn no_skipped_line_end(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "`<newline>` never finds a line end, since no `skip` matches one";
    Diagnostic::advice("assertion", lints, place, headline)
        .help("skip line ends, as `skip r\"\\s+\";` does")
}

pub fn fallback_takes_token(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`#[fallback]` cannot stand on an alternative that can take a token")
        .help(
            "leave only assertions or `()` in the alternative, and put its tokens after the choice",
        )
}

pub fn fallback_never_taken(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline =
        "this `#[fallback]` is never taken: the other alternatives leave no token for it";
    Diagnostic::advice("fallback", lints, place, headline).help("remove this alternative")
}

pub fn flags_without_rule(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a change of flags must come straight after a rule or a group")
        .help("put it before any suffix, as in `expr[+In]*`")
}

pub fn flags_on_token(place: Place, token: &Name) -> Diagnostic {
    Diagnostic::error(
        place,
        format!("`{}` is a token, and flags have no effect on one", token.text),
    )
    .help("remove the brackets, or put them after a rule or a group")
}

pub fn flags_on_prefix_operand(place: Place) -> Diagnostic {
    Diagnostic::error(place, "the operand of a `#[prefix]` operator cannot change flags")
        .note("with other flags it is an ordinary call, which matches a whole expression")
        .help(
            "remove the brackets, or remove `#[prefix]` if the operand should take every operator",
        )
}

pub fn unknown_flag(name: &Name, known: &[&str]) -> Diagnostic {
    let word = &name.text;
    Diagnostic::error(name.place, format!("there is no flag called `{word}`")).help(
        match super::nearest(word, known) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("declare it with `flag {word};`"),
        },
    )
}

pub fn flag_listed_twice(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`{}` is listed twice here", name.text))
        .help("say once whether it is on or off")
}

pub fn too_many_flags(name: &Name, limit: usize) -> Diagnostic {
    Diagnostic::error(
        name.place,
        format!("a grammar may have at most {limit} flags, and this is one more"),
    )
    .help("use a rule with a parameter where a choice concerns only a few rules")
}

pub fn unused_flag(name: &Name) -> Diagnostic {
    let headline = format!("the flag `{}` is never used", name.text);
    Diagnostic::advice("flag", &TokenStream::new(), name.place, headline).help("remove it")
}

pub fn condition_never_holds(
    place: Place,
    conditions: &[FlagUse],
    lints: &TokenStream,
) -> Diagnostic {
    let wanted = states(conditions.iter().map(|each| (&*each.name.text, each.is_on)));
    let headline = format!("this `#[if]` never holds: it is never reached with {wanted}");
    let change = |FlagUse { name, is_on }: &FlagUse| {
        format!("{}{}", if *is_on { '+' } else { '-' }, name.text)
    };
    let changes = Vec::from_iter(conditions.iter().map(change)).join(", ");
    Diagnostic::advice("condition", lints, place, headline).help(format!(
        "write `[{changes}]` after a call that leads here, or remove the alternative"
    ))
}

pub fn too_many_settings(name: &Name, flags: Vec<String>, limit: usize) -> Diagnostic {
    let headline = format!("`{}` is reached with too many settings of the flags", name.text);
    Diagnostic::error(name.place, headline)
        .note(format!("it depends on {}", all_of(flags)))
        .note(format!("a grammar may have {limit} alternatives, and each counts once for each setting of its rule"))
        .help("set a flag on or off where a construct starts, so that fewer combinations reach it")
}

pub fn entry_cannot_match(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`{}` can match no input", name.text))
        .note("all flags are off at an entry function, and each way through the rule then meets an `#[if]` that fails")
        .help("turn the flags on where a rule that needs them is called, as in `expr[+In]`")
        .line("", "if this rule needs them itself, move `pub` to a new rule that calls it so")
}

/// The flags that a conflict needs, each with whether it is on.
pub fn needs_flags(error: Diagnostic, flags: &[(String, bool)]) -> Diagnostic {
    let wanted = states(flags.iter().map(|(flag, is_on)| (&**flag, *is_on)));
    if flags.is_empty() {
        error
    } else {
        error.line("flags", format!("the conflict needs {wanted}"))
    }
}

/// Says why the level of an operator that ends in `call` does not settle its conflict.
pub fn not_an_operand(error: Diagnostic, call: &str) -> Diagnostic {
    error.note(format!(
        "`{call}` changes flags, so it ignores the operator's level and matches a whole expression"
    ))
}

/// "`A` on and `B` off"
fn states<'name>(flags: impl Iterator<Item = (&'name str, bool)>) -> String {
    let state = |(flag, is_on)| format!("`{flag}` {}", if is_on { "on" } else { "off" });
    all_of(flags.map(state).collect())
}
