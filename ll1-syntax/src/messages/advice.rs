//! What the author must decide about a conflict that no checked fix removes.

use ll1_core::ConflictKind;

use super::conflicts::{Report, Subject};
use super::either;
use super::verdict::Verdict;
use crate::program::OriginKind;

const WIDER_FORM: &str = "parse one wider form that covers both, and tell them apart in an action";

pub fn for_conflict(report: &Report) -> Vec<String> {
    let factor = |start: String| {
        vec![
            format!("parse the common start, {start}, once, and choose after it"),
            format!("or {WIDER_FORM}"),
        ]
    };
    match (report.kind, &report.verdict) {
        (ConflictKind::BothEmpty, _) if report.row != OriginKind::Rest => {
            vec!["decide which of them stands for nothing, and make the other match a token".into()]
        }
        (ConflictKind::FirstFollow, Verdict::Ambiguous { .. } | Verdict::GivenUp) => {
            unmarked_end(report)
        }
        (ConflictKind::BothEmpty, _) | (_, Verdict::Ambiguous { .. }) => {
            vec!["decide which reading is meant, and remove that input from the other".into()]
        }
        (_, Verdict::Later { common, .. }) => factor(format!("`{common}`")),
        (_, Verdict::SecondToken | Verdict::GivenUp) => factor(either(&report.tokens)),
    }
}

pub fn for_keyword(verdict: &Verdict, keyword: &str) -> Vec<String> {
    let reserve =
        format!("reserve the word: take `#[contextual]` off {keyword}, so that it is never a name");
    match verdict {
        Verdict::Ambiguous { .. } => vec![reserve],
        _ => vec![WIDER_FORM.into(), format!("or {reserve}")],
    }
}

fn unmarked_end(report: &Report) -> Vec<String> {
    let following = report.instance.as_ref().and_then(|instance| instance.following.as_ref());
    if let Some((_, name)) = following.and_then(|following| following.open_end.as_ref()) {
        return vec![format!(
            "close that alternative with a token of its own after its last `{name}`"
        )];
    }
    let subject = match following.map(|following| &following.subject) {
        Some(subject @ Subject::Written(_)) => subject,
        _ => &report.part,
    };
    vec![
        format!(
            "mark the end of {subject} with a token of its own, such as a separator or a bracket"
        ),
        format!("or change what follows, so that it cannot start with {}", either(&report.tokens)),
    ]
}
