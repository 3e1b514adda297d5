//! The help under a conflict or left recursion: checked rewrites, or else what the author must decide.

mod kinds;

use super::conflicts::Report;
use super::verdict::Verdict;
use super::{advice, either};
use crate::diagnostic::{Diagnostic, Fix};
pub use kinds::{FixKind, Marked, Rewrite, Split};

/// The outcome of the search for fixes.
#[derive(Default)]
pub struct Offers {
    /// The fixes that passed the check, the best first.
    pub found: Vec<Offer>,
    /// Whether earlier errors have used up the budget, or rewrite the same part.
    pub must_wait: bool,
    /// A valid input that `#[greedy]` would refuse, if that is why it is not offered.
    pub lost_to_greedy: Option<String>,
    /// A valid input that parsing the common start once would refuse, through the `#[greedy]` that it needs.
    pub lost_to_factoring: Option<String>,
}

impl Offers {
    pub fn untried() -> Self {
        Self { must_wait: true, ..Self::default() }
    }
}

pub struct Offer {
    pub kind: FixKind,
    pub fix: Fix,
    /// An input that it refuses. Only a fix that narrows the language may have one.
    pub refused: Option<String>,
}

/// How a rule comes to start with itself.
#[derive(Clone, Copy)]
pub enum CycleForm {
    Direct,
    Indirect,
    /// Behind something that can match nothing.
    Hidden,
    /// With no alternative that leaves the cycle.
    Endless,
}

pub fn for_cycle(error: Diagnostic, form: CycleForm, offers: Offers) -> Diagnostic {
    let advice: &[&str] = match form {
        CycleForm::Endless => &[
            "add an alternative that does not lead back to the rule: without one, no input matches",
        ],
        CycleForm::Hidden => &[
            "make what stands before the call match at least one token",
            "or parse it once, in a rule outside the cycle",
        ],
        CycleForm::Indirect => &[
            "move the alternatives that come back into one rule, and put #[left] on them",
            "where a caller needs just one of those forms, check that in an action",
        ],
        CycleForm::Direct => &[
            "put #[left] on each alternative that starts with the rule",
            "that alone is not enough here: the next build will show what else is undecided",
        ],
    };
    helped(error, offers, None, "", advice.iter().map(|&line| line.to_owned()).collect())
}

pub fn for_conflict(error: Diagnostic, report: &Report, offers: Offers) -> Diagnostic {
    helped(error, offers, Some(&report.rule), &either(&report.tokens), advice::for_conflict(report))
}

/// The help under a conflict in `rule` that the soft keyword `token` causes.
pub fn for_keyword(
    error: Diagnostic,
    verdict: &Verdict,
    rule: &str,
    token: &str,
    offers: Offers,
) -> Diagnostic {
    helped(error, offers, Some(rule), token, advice::for_keyword(verdict, token))
}

/// `home` is the rule that a conflict is reported in, and `tokens` are those that it is about.
fn helped(
    mut error: Diagnostic,
    offers: Offers,
    home: Option<&str>,
    tokens: &str,
    advice: Vec<String>,
) -> Diagnostic {
    let Offers { found: offers, must_wait, lost_to_greedy, lost_to_factoring } = offers;
    let (mut lines, mut narrowing) = (Vec::new(), Vec::new());
    for offer in &offers {
        let lines = if offer.kind.narrows() { &mut narrowing } else { &mut lines };
        let mut own = offer.kind.lines(tokens, offer.refused.as_deref());
        let names_its_rules = !offer.kind.marked().is_empty() && offer.fix.rules.len() > 1;
        if let (Some(home), Some((rule, _)), false) =
            (home, offer.fix.rules.first(), names_its_rules)
            && home.split('<').next() != Some(rule)
        {
            own[0].insert_str(0, &format!("in `{rule}`, "));
        }
        if !lines.is_empty() {
            own[0].insert_str(0, "or ");
        }
        lines.append(&mut own);
    }
    match &offers[..] {
        [] if must_wait => {
            lines.push("fix the errors before this one, and build again to be shown a fix".into())
        }
        [] => lines = advice,
        _ if lines.is_empty() => {
            lines.push("make the change below, unless what it refuses is meant to be valid".into())
        }
        // These discard one reading, which may be the intended one.
        [
            Offer {
                kind: FixKind::Greedy(_) | FixKind::Fallback(_) | FixKind::Remove { .. }, ..
            },
            ..,
        ] => lines.push(format!("or {}", advice[0])),
        _ => {}
    }
    error = error.lines("help", lines).lines("narrow", narrowing);
    if let Some(input) = lost_to_greedy {
        error = error.note(format!("`#[greedy]` here would refuse `{input}`"));
    }
    if let Some(input) = lost_to_factoring {
        let note = format!(
            "parsing the common start once needs a `#[greedy]`, which would refuse `{input}`"
        );
        error = error.note(note);
    }
    if offers.iter().any(|offer| !offer.fix.keeps_values) {
        let keeper = offers.iter().any(|offer| offer.kind.is_only_attributes());
        let comfort = if keeper { "; with the attribute, yours stay as they are" } else { "" };
        error = error.note(format!("bindings and actions are left out above{comfort}"));
    }
    error.fixes = offers.into_iter().map(|offer| offer.fix).collect();
    error
}
