//! Why a grammar is not LL(1).

use ll1_core::ConflictKind;
use proc_macro2::TokenStream;

use super::either;
use crate::program::{Origin, OriginKind, ProductionOrigin};
use crate::{Diagnostic, Place, Warning};

/// A conflict, in the user's names.
pub struct Clash<'program> {
    /// The user's rule.
    pub rule: &'program str,
    /// The part of it that has the choice to make.
    pub part: &'program str,
    pub origin: &'program Origin,
    pub kind: ConflictKind,
    pub tokens: Vec<String>,
    pub choices: [&'program ProductionOrigin; 2],
}

pub fn conflict(clash: &Clash<'_>) -> Diagnostic {
    let Clash { rule, part, origin, choices: [first, second], .. } = clash;
    let tokens = either(&clash.tokens);
    let error = |place, problem: String| {
        Diagnostic::error(place, format!("LL(1) conflict in `{rule}`: {problem}"))
    };
    match (clash.kind, origin.kind) {
        (ConflictKind::FirstFirst, kind) => {
            let what = if kind == OriginKind::Operators { "operator" } else { "alternative" };
            error(second.place, format!("two {what}s can start with {tokens} (FIRST/FIRST)"))
                .line("could be", &first.text)
                .line("or", &second.text)
                .also(first.place, format!("this is the other {what} that can start with {tokens}"))
        }
        (ConflictKind::BothEmpty, _) => {
            error(second.place, format!("two empty alternatives fit before {tokens}"))
                .line("could be", &first.text)
                .line("or", &second.text)
                .also(first.place, "this is the other alternative that can be empty")
        }
        (_, OriginKind::Optional(_) | OriginKind::Loop(_)) => error(
            origin.place,
            format!("{tokens} can continue `{part}` or follow it (FIRST/FOLLOW)"),
        ),
        (_, OriginKind::Operators) => error(
            first.place,
            format!("{tokens} can be an operator or follow the rule (FIRST/FOLLOW)"),
        ),
        _ => error(
            first.place,
            format!("{tokens} can start an alternative or follow an empty one (FIRST/FOLLOW)"),
        )
        .also(second.place, "this is the alternative that can be empty"),
    }
}

pub fn needless_greedy(place: Place, lints: &TokenStream) -> Diagnostic {
    let warning = Warning::NeedlessGreedy(lints.clone());
    Diagnostic::warning(warning, place, "`#[greedy]` is not needed here: this item has no conflict")
}

/// One call of a left-recursive cycle.
pub struct CycleStep<'program> {
    pub caller: &'program str,
    pub callee: &'program str,
    pub place: Place,
    /// What stands before the call and can match nothing.
    pub after_empty: Vec<&'program str>,
}

/// `steps` is not empty.
pub fn left_recursion(steps: &[CycleStep<'_>]) -> Diagnostic {
    let rule = steps[0].caller;
    let cycle: Vec<&str> = [rule].into_iter().chain(steps.iter().map(|step| step.callee)).collect();
    let mut error = Diagnostic::error(
        steps[0].place,
        format!("left recursion in `{rule}`: {}", cycle.join(" → ")),
    )
    .line("note", format!("`{rule}` would call itself again before it has read a token"));
    for step in steps.iter().filter(|step| !step.after_empty.is_empty()) {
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
        _ => format!(
            "`{}` each need one of the others",
            crate::print::shortened(rules.join("`, `"), 100)
        ),
    };
    Diagnostic::error(place, format!("`{rule}` never ends, so no input matches it: {cause}"))
        .help("add an alternative that stops, or make the inner call optional with `?`")
}

pub fn repeat_can_be_empty(suffix: Place, item: &str) -> Diagnostic {
    Diagnostic::error(
        suffix,
        format!("`{item}` can match nothing, so it could be repeated for ever"),
    )
    .help("make it match at least one token; the repetition already allows for none")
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
