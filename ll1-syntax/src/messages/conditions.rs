//! Mistakes with assertions, `#[fallback]` and flags.

use proc_macro2::TokenStream;

use super::all_of;
use crate::ast::Name;
use crate::diagnostic::{Diagnostic, Place};

pub fn not_a_token(place: Place, is_negated: bool) -> Diagnostic {
    let error = Diagnostic::error(place, "an assertion looks at one token, and this is not one")
        .help("write a literal, a declared token, `<end>`, `<newline>`, or a choice of them in brackets");
    match is_negated {
        true => error.line(
            "",
            "to rule out several tokens in a row, put a trial on the way that takes them",
        ),
        false => error.line("", "to look at several tokens in a row, use `#[lookahead(items)]`"),
    }
}

pub fn boundary_outside_assertion(place: Place, written: &str) -> Diagnostic {
    Diagnostic::error(place, format!("`{written}` is no token, and stands only in an assertion"))
        .help(format!("write `&{written}` or `!{written}`"))
}

pub fn newline_with_indent(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`<newline>` cannot be used with `indent`")
        .help("a line end is then a token, so use the first name that `indent` declares")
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
    let headline = "`<newline>` never holds: no `skip` matches a line end";
    Diagnostic::advice("assertion", lints, place, headline)
        .help("skip line ends, as `skip r\"\\s+\";` does")
}

pub fn fallback_takes_token(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`#[fallback]` goes on an alternative that takes no token")
        .help("keep only assertions in it, and put its tokens after the choice")
}

pub fn fallback_never_taken(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "this `#[fallback]` is never taken: another alternative has each of its tokens";
    Diagnostic::advice("fallback", lints, place, headline).help("remove one of them")
}

pub fn flags_without_rule(place: Place) -> Diagnostic {
    Diagnostic::error(place, "flags are changed for a rule or a group, before any suffix")
        .help("write them as in `expr[+In]*`")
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
    Diagnostic::error(name.place, format!("a grammar may have {limit} flags, and this is one more"))
        .help("use a rule with a parameter where a choice concerns only a few rules")
}

pub fn unused_flag(name: &Name) -> Diagnostic {
    let headline = format!("the flag `{}` is never used", name.text);
    Diagnostic::advice("flag", &TokenStream::new(), name.place, headline).help("remove it")
}

pub fn too_many_settings(name: &Name, flags: Vec<String>, limit: usize) -> Diagnostic {
    let headline = format!("`{}` is reached with too many settings of the flags", name.text);
    Diagnostic::error(name.place, headline)
        .note(format!("it depends on {}", all_of(flags)))
        .note(format!("all rules may have {limit} alternatives, counted once for each setting"))
        .help("set a flag on or off where a construct starts, so that fewer combinations reach it")
}

pub fn entry_cannot_match(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`{}` can match no input", name.text))
        .note("all flags are off at an entry function, and `#[if]` then leaves it no alternative")
        .help("make a rule `pub` that calls it with flags, as in `expr[+In]`")
}

/// The flags that a conflict needs, each with whether it is on.
pub fn needs_flags(error: Diagnostic, flags: &[(String, bool)]) -> Diagnostic {
    let states =
        flags.iter().map(|(flag, is_on)| format!("`{flag}` {}", if *is_on { "on" } else { "off" }));
    match Vec::from_iter(states) {
        states if states.is_empty() => error,
        states => error.line("flags", format!("the conflict needs {}", all_of(states))),
    }
}
