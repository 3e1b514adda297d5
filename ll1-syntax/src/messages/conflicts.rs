//! A conflict: what cannot be decided, on which input, and why. Its help is in [`super::fixes`].

use std::fmt;

use ll1_core::ConflictKind;

use super::verdict::Verdict;
use super::{all_of, arrows, either, example};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::OriginKind;

/// How many alternatives, steps of a chain or other rules one message lists.
const MAX_LINES: usize = 8;

/// Conflicts with one cause, in the user's names.
pub struct Report {
    /// The user's rule.
    pub rule: String,
    pub kind: ConflictKind,
    /// The construct that has the conflict: its kind, its description and its position.
    pub row: OriginKind,
    pub part: Subject,
    pub place: Place,
    pub tokens: Vec<String>,
    /// The two or more alternatives that compete. For FIRST/FOLLOW: the one that starts with the token, then the empty one.
    pub rivals: Vec<Rival>,
    pub instance: Option<Instance>,
    pub verdict: Verdict,
    /// Other constructs that have a conflict with the same cause.
    pub echoes: Vec<Echo>,
}

/// One of the alternatives between which the parser cannot choose.
pub struct Rival {
    pub place: Place,
    pub text: String,
}

/// Another construct whose conflict has the same cause.
pub struct Echo {
    pub rule: String,
    pub part: Subject,
    pub tokens: Vec<String>,
}

/// Something that a token can follow.
#[derive(Clone, PartialEq)]
pub enum Subject {
    /// A rule or an item.
    Written(String),
    /// An operand of this rule.
    Operand(String),
    /// What is left of an alternative under `#[left_factor]`.
    Alternative,
}

/// The rules through which something starts with a token, the outermost first.
pub type Route = Vec<String>;

/// An example input that shows a conflict.
pub struct Instance {
    pub input: Vec<String>,
    /// The lookahead token: as input text, and as the grammar writes it.
    pub next: String,
    pub token: String,
    /// The `pub` rule that parses the input, unless it is the grammar's first.
    pub entry: Option<String>,
    /// How each of the first two rivals starts with the token.
    pub routes: [Route; 2],
    pub following: Option<Following>,
}

/// Why the token is in the construct's FOLLOW set.
pub struct Following {
    pub endings: Vec<Ending>,
    /// What the token directly follows, and the rule and alternative in which that happens.
    pub subject: Subject,
    pub holder: String,
    pub alternative: Option<String>,
    /// The item of that alternative that starts with the token.
    pub follower: (Place, String),
    /// The rule call that the token follows.
    pub call: Option<(Place, String)>,
    /// The repetition whose next iteration starts with the token.
    pub repetition: Option<Place>,
    /// The call at the end of an alternative that lets an inner use of the construct end an outer
    /// one.
    pub open_end: Option<(Place, String)>,
    /// The last item of an operator's alternative, if that leaves the end of an operand unmarked.
    pub optional_end: Option<(Place, String)>,
    /// Whether the token could belong to such an outer use, as a dangling `else` can.
    pub nests: bool,
}

/// `inner` can be the last thing in `outer`.
pub struct Ending {
    pub inner: Subject,
    pub outer: Subject,
    /// The alternative, if that is what causes the conflict.
    pub alternative: Option<String>,
}

pub fn conflict(report: &Report) -> Diagnostic {
    let mut error = match report.kind {
        ConflictKind::FirstFollow => taken_or_left(report),
        _ => rival_alternatives(report),
    };
    for (index, Echo { rule, part, tokens }) in report.echoes.iter().take(MAX_LINES).enumerate() {
        let is_whole_rule = *part == Subject::Written(rule.clone());
        let home = if is_whole_rule { String::new() } else { format!(" in `{rule}`") };
        let label = if index == 0 { "likewise" } else { "" };
        error = error.line(label, format!("{part}{home} cannot decide on {}", either(tokens)));
    }
    if let Some(more @ 1..) = report.echoes.len().checked_sub(MAX_LINES) {
        error = error.line("", format!("and so on, in {more} more"));
    }
    error = report.verdict.add_to(error);
    match report.instance.as_ref().and_then(|instance| instance.entry.as_ref()) {
        Some(entry) => error.note(format!("the example is an input of `{entry}`")),
        None => error,
    }
}

/// The first line and the example.
fn opening(report: &Report, place: Place, problem: &str) -> Diagnostic {
    let error = Diagnostic::error(place, format!("LL(1) conflict in `{}`: {problem}", report.rule));
    let Some(Instance { input, next, .. }) = &report.instance else { return error };
    error.line("example", example(input, next))
}

/// The error for a FIRST/FIRST conflict, or for two empty alternatives.
fn rival_alternatives(report: &Report) -> Diagnostic {
    let (tokens, rivals) = (either(&report.tokens), &report.rivals);
    let what = if report.row == OriginKind::Operators { "operator" } else { "alternative" };
    let (problem, ability) = match (report.kind, report.row) {
        (ConflictKind::BothEmpty, OriginKind::Rest) => (
            format!("their common start leaves two empty alternatives before {tokens}"),
            "end there".to_owned(),
        ),
        (ConflictKind::BothEmpty, _) => {
            (format!("two empty alternatives fit before {tokens}"), "match nothing".to_owned())
        }
        (_, OriginKind::Rest) => (
            format!(
                "after their common start, two alternatives can go on with {tokens} (FIRST/FIRST)"
            ),
            format!("go on with {tokens}"),
        ),
        _ => (
            format!("two {what}s can start with {tokens} (FIRST/FIRST)"),
            format!("start with {tokens}"),
        ),
    };
    let mut error = opening(report, rivals[1].place, &problem);
    for (index, rival) in rivals.iter().enumerate().take(MAX_LINES) {
        error = error.line(if index == 0 { "could be" } else { "or" }, &rival.text);
        if index == 0 {
            error = error.also(rival.place, format!("this {what} can {ability} too"));
        }
    }
    if let Some(more @ 1..) = rivals.len().checked_sub(MAX_LINES) {
        error = error.line("or", format!("one of {more} more"));
    }
    let Some(instance) =
        report.instance.as_ref().filter(|_| report.kind == ConflictKind::FirstFirst)
    else {
        return error;
    };
    let mut reasons: Vec<_> =
        instance.routes.iter().filter_map(|route| starts(route, &instance.token)).collect();
    reasons.dedup();
    error.lines("because", reasons)
}

/// The error for a FIRST/FOLLOW conflict.
fn taken_or_left(report: &Report) -> Diagnostic {
    let Report { rule, part, rivals, .. } = report;
    let (tokens, (taking, empty)) = (either(&report.tokens), (&rivals[0], &rivals[1]));
    let following = report.instance.as_ref().and_then(|instance| instance.following.as_ref());
    let optional_end = following.and_then(|following| following.optional_end.as_ref());
    let (place, problem, otherwise) = match report.row {
        OriginKind::Optional(_) => (report.place, format!("start {part} or follow it"), "nothing"),
        OriginKind::Loop(_) => {
            (report.place, format!("continue {part} or follow it"), "nothing more")
        }
        OriginKind::Operators => (
            optional_end.map_or(taking.place, |end| end.0),
            format!("be an operator of `{rule}` or follow it"),
            "nothing more",
        ),
        OriginKind::Rest => {
            (taking.place, "continue one alternative or follow a shorter one".into(), &*empty.text)
        }
        _ => (taking.place, "start one alternative or follow an empty one".into(), &*empty.text),
    };
    let error = opening(report, place, &format!("{tokens} can {problem} (FIRST/FOLLOW)"))
        .line("could be", &taking.text);
    let Some((instance, following)) = report.instance.as_ref().zip(following) else {
        return error.line("or", otherwise);
    };
    let token = &instance.token;
    let heir = match following {
        Following { nests: true, repetition: Some(_), open_end: None, .. } => {
            "the next round".into()
        }
        Following { nests: true, .. } => format!("an outer `{rule}`"),
        Following { holder, .. } => format!("what comes next in `{holder}`"),
    };
    let error = error.line("or", format!("{otherwise}, leaving {token} to {heir}"));

    let mut reasons = Vec::from_iter(starts(&instance.routes[0], token));
    reasons.extend(chain(following, token));
    reasons.extend(starts(&instance.routes[1], token).filter(|reason| !reasons.contains(reason)));
    reasons.extend(optional_end.map(|(_, end)| {
        format!("the operator ends in `{end}`, so its operands are whole expressions, of any level")
    }));
    let (second, sentence) = second_place(following, token, place);
    let error = error.lines("because", reasons);
    if second == place { error } else { error.also(second, sentence) }
}

/// The most informative place that puts the token in FOLLOW, preferably outside `first`.
fn second_place(following: &Following, token: &str, first: Place) -> (Place, String) {
    let Following { follower: (place, follower), call, open_end, repetition, .. } = following;
    let itself = if follower == token {
        format!("this is the {token} that can follow")
    } else {
        format!("this `{follower}` can follow, and can start with {token}")
    };
    match (open_end, call, repetition) {
        (Some((end, name)), ..) => {
            (*end, format!("nothing marks the end of this `{name}`, so {token} can follow it"))
        }
        _ if !first.contains(*place) && following.optional_end.is_none() => (*place, itself),
        (_, Some((call, name)), _) => {
            (*call, format!("{token} can come straight after this `{name}`"))
        }
        (_, _, Some(outer)) if *outer != first => {
            (*outer, format!("{token} can start the next round of this"))
        }
        _ => (*place, itself),
    }
}

/// One line for each rule in the chain from the construct to the token.
fn chain(following: &Following, token: &str) -> Vec<String> {
    let Following { endings, subject, holder, alternative, follower: (_, follower), .. } =
        following;
    let quoted = |alternative: &Option<String>| {
        alternative.as_ref().map(|text| format!(": {text}")).unwrap_or_default()
    };
    let mut lines = Vec::new();
    // Consecutive steps that need no explanation share one line.
    for run in endings.chunk_by(|one, next| one.alternative.is_none() && next.alternative.is_none())
    {
        let Ending { inner, outer, alternative } = &run[0];
        let mut line = format!("{inner} can end {outer}{}", quoted(alternative));
        if run.len() > 1 {
            let further: Vec<_> = run[1..].iter().map(|ending| ending.outer.to_string()).collect();
            line += &format!(", and so {}", all_of(further));
        }
        lines.push(line);
    }
    let follower = if follower == token { token.to_owned() } else { format!("`{follower}`") };
    let alternative = quoted(alternative);
    lines.push(format!("{subject} can be followed by {follower} in `{holder}`{alternative}"));
    lines
}

fn starts(route: &Route, token: &str) -> Option<String> {
    let mut line = format!("`{}` can start with {token}", route.first()?);
    if route.len() > 1 {
        line += &format!(": {} → {token}", arrows(route, MAX_LINES));
    }
    Some(line)
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written(text) => write!(f, "`{text}`"),
            Self::Operand(rule) => write!(f, "an operand of `{rule}`"),
            Self::Alternative => f.write_str("the shorter alternative"),
        }
    }
}
