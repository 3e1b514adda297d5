//! Left recursion, rules that never end, repeated items that can be empty, and `#[greedy]` amiss.

use proc_macro2::TokenStream;

use super::{arrows, each_of, either};
use crate::diagnostic::{Diagnostic, Place};

/// One call of a left-recursive cycle.
pub struct CycleStep<'program> {
    pub caller: &'program str,
    pub callee: &'program str,
    pub place: Place,
    /// What stands before the call and can match nothing.
    pub after_empty: Vec<&'program str>,
}

/// The error for the cycle of calls in `steps`, which must not be empty.
pub fn left_recursion(steps: &[CycleStep<'_>]) -> Diagnostic {
    let rule = steps[0].caller;
    let mut cycle: Vec<_> = steps.iter().map(|step| step.callee).collect();
    cycle.insert(0, rule);
    let mut error = Diagnostic::error(
        steps[0].place,
        format!("left recursion in `{rule}`: {}", arrows(&cycle, 24)),
    )
    .note(format!("`{rule}` would call itself again before it has read a token"));
    for step in steps.iter().filter(|step| !step.after_empty.is_empty()).take(4) {
        let (empty, callee) = (step.after_empty.join(" "), step.callee);
        error = error.line("", format!("`{empty}` before `{callee}` can match nothing"));
    }
    match steps {
        [_, .., last] => {
            error.also(last.place, format!("`{}` comes back to `{rule}` here", last.caller))
        }
        _ => error,
    }
}

/// `rules` need one another, and the first stands at `place`.
pub fn never_ends(place: Place, rules: &[&str]) -> Diagnostic {
    let rule = rules[0];
    let cause = match rules {
        [_] => format!("every alternative needs another `{rule}`"),
        _ => format!("{} cannot end without one another", each_of(rules)),
    };
    Diagnostic::error(place, format!("`{rule}` never ends, so no input matches it: {cause}"))
        .help("add an alternative that stops, or make the inner call optional with `?`")
}

pub fn repeat_can_be_empty(suffix: Place, item: &str) -> Diagnostic {
    let headline = format!("`{item}` can match nothing, so it could be repeated for ever");
    Diagnostic::error(suffix, headline)
        .help("make it match at least one token, and let `*` allow for none")
}

pub fn separator_can_be_empty(suffix: Place, separator: &str) -> Diagnostic {
    let headline = format!(
        "the separator `{separator}` can match nothing, so there is no telling whether it trails"
    );
    Diagnostic::error(suffix, headline)
        .help("leave the `?` out of this suffix, or end each item with the separator: `(item separator)*`")
}

pub fn optional_can_be_empty(suffix: Place, item: &str, in_list: bool) -> Diagnostic {
    let headline =
        format!("`{item}` can match nothing, so there is no telling whether it is there");
    Diagnostic::error(suffix, headline).help(if in_list {
        "make it match at least one token, or use `++`, whose items may be empty"
    } else {
        "remove this `?`: the item is optional already"
    })
}

pub fn operator_can_be_empty(place: Place) -> Diagnostic {
    Diagnostic::error(place, "this operator can match nothing, so it could be applied for ever")
        .help("make it match at least one token after its left operand")
}

pub fn needless_greedy(place: Place, lints: &TokenStream) -> Diagnostic {
    let headline = "`#[greedy]` is not needed here: this item has no conflict";
    Diagnostic::advice("greedy", lints, place, headline).help("remove it")
}

pub fn starved(
    place: Place,
    item: Option<&str>,
    tokens: &[String],
    lints: &TokenStream,
) -> Diagnostic {
    let item = item.map_or("this item".into(), |item| format!("`{item}`"));
    let headline = format!(
        "{item} can never match here: a `#[greedy]` item before it takes every {}",
        either(tokens)
    );
    Diagnostic::advice("greedy", lints, place, headline)
        .help("remove this item, or remove the `#[greedy]` to be shown other fixes")
}
