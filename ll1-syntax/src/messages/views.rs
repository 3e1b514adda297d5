//! Mistakes with `#[ast]`, `#[variant]` and `#[recover]`.

use crate::ast::{Name, Rule};
use crate::diagnostic::{Diagnostic, Place};

pub fn two_views(view: &str, second: &Name, first: &Name) -> Diagnostic {
    Diagnostic::error(second.place, format!("two views would be called `ast::{view}`"))
        .help("rename the rule or the variant")
        .also(first.place, format!("this is `ast::{view}` too"))
}

pub fn two_variants(variant: &str, second: &Name, first: &Name) -> Diagnostic {
    let headline = format!("two variants of this rule would be called `{variant}`");
    Diagnostic::error(second.place, headline)
        .help("give each a name of its own, with `#[variant(…)]`")
        .also(first.place, format!("this is `{variant}` too"))
}

pub fn binding_is_a_method(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("every view has a method `{}` already", name.text))
        .help("give the binding another name")
}

/// `plain` is the index of an alternative that keeps the rule from being an enum.
pub fn idle_variant(name: &Name, rule: &Rule, has_views: bool, plain: Option<usize>) -> Diagnostic {
    let (reason, help) = match plain {
        _ if !has_views => {
            ("the grammar has no views", "put `#[ast]` on the `mod` line".to_owned())
        }
        Some(index) => (
            "the view of this rule is a struct",
            format!("give alternative {} a `#[variant]` too", index + 1),
        ),
        None => ("a rule with one alternative is a struct", "remove it".to_owned()),
    };
    let headline = format!("`#[variant]` does nothing here: {reason}");
    Diagnostic::advice("variant", &rule.attributes.lints, name.place, headline).help(help)
}

pub fn recover_without_type(place: Place, rule: &Name) -> Diagnostic {
    Diagnostic::error(place, format!("`{}` has no type, so it has no value to recover", rule.text))
        .help(format!("give it one, if only `rule {} -> () = …`", rule.ident))
}

pub fn too_large(place: Place, limit: usize, has_flags: bool) -> Diagnostic {
    let copies = if has_flags {
        "\na rule counts once for each setting of the flags that it depends on"
    } else {
        ""
    };
    Diagnostic::error(place, "the grammar is too large for `#[ast]` and `#[transparent]`").note(
        format!(
            "the limit is {limit} items and alternatives together, groups and repetitions included{copies}"
        ),
    )
}
