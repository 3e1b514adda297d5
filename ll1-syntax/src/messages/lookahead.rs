//! Mistakes with `#[lookahead]`.

use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Place};

pub fn without_choice(place: Place) -> Diagnostic {
    let headline = "`#[lookahead]` goes before an alternative, or an optional or repeated item";
    Diagnostic::error(place, headline).help("put it where the parser has the choice to make")
}

pub fn value_in_trial(place: Place) -> Diagnostic {
    Diagnostic::error(place, "the items of `#[lookahead(…)]` take no bindings and no actions")
        .note("they are only tried, and give no value")
}

pub fn empty_trial(place: Place) -> Diagnostic {
    Diagnostic::error(place, "these items can match nothing, so the trial would always succeed")
        .help("make them match at least one token")
}

pub fn recursive_trial(place: Place, rule: &str) -> Diagnostic {
    let headline =
        format!("this trial leads back to its own choice in `{rule}` before it has read a token");
    Diagnostic::error(place, headline)
        .help("start its items with a token, or with a rule that does not start with that choice")
}

pub fn needless(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "`#[lookahead]` is not needed here: the next token decides this choice";
    Diagnostic::advice("lookahead", lints, place, headline).help("remove it")
}

/// Why `#[lookahead]` does not settle a conflict between two tokens that are the same.
pub fn undecided(error: Diagnostic, second: &str) -> Diagnostic {
    error.note(format!("`#[lookahead]` cannot decide: {second} can come second either way"))
}

/// A conflict that `#[lookahead]` would settle, if the second token could not be both a soft keyword and a name.
pub fn undecided_by_keyword(place: Place, rule: &str, token: &str, second: &str) -> Diagnostic {
    let headline = format!("LL(1) conflict in `{rule}`: `#[lookahead]` cannot decide on {token}");
    let note = format!("{second} can come second either way, since a soft keyword can be a name");
    Diagnostic::error(place, headline).note(note)
}
