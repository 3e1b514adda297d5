//! The help under a conflict or left recursion: checked rewrites, or else what the author must decide.

use ll1_core::ConflictKind;
use ll1_core::lean::{LeanIterator, LeanSlice};

use super::conflicts::{Following, Report, Subject, any_of};
use super::each_of;
use crate::diagnostic::{Diagnostic, Fix};
use crate::program::OriginKind;

/// The outcome of the search for rewrites.
pub enum Offers {
    /// The rewrites that passed the check, the best first.
    Tried(Vec<Offer>),
    /// Earlier errors have used up the search budget.
    Untried,
}

pub struct Offer {
    pub kind: FixKind,
    pub fix: Fix,
}

/// What a rewrite does, with the text that it puts in.
pub enum FixKind {
    CommonStart {
        rewrite: Rewrite,
        greedy: bool,
    },
    OneEmpty(Rewrite),
    List {
        rewrite: Rewrite,
        suffix: &'static str,
        trailing: bool,
        refuses_lone_separator: bool,
    },
    LoopAsRule {
        rewrite: Rewrite,
        rule: String,
    },
    Loop(Rewrite),
    LeftFactor,
    Greedy(Vec<Marked>),
    Prefix {
        alternatives: Vec<String>,
        levels: bool,
    },
    /// `whole` is the rewritten rule, if more than its attributes had to change.
    Left {
        alternatives: Vec<String>,
        whole: Option<Rewrite>,
        levels: bool,
        left_factor: bool,
    },
}

pub struct Rewrite {
    pub text: String,
    /// The rules that the rewrite inlines.
    pub inlined: Vec<String>,
}

/// An item with its new attribute.
pub struct Marked {
    pub rule: String,
    pub text: String,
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

impl FixKind {
    pub fn is_only_attributes(&self) -> bool {
        self.rewrite().is_none()
    }

    /// The rules that the rewrite inlines.
    pub fn inlined(&self) -> &[String] {
        self.rewrite().map_or(&[], |rewrite| &rewrite.inlined)
    }

    /// The length of the longest text that it would print in full.
    pub fn longest_text(&self) -> usize {
        let rule = if let Self::LoopAsRule { rule, .. } = self { rule.len() } else { 0 };
        self.rewrite().map_or(0, |rewrite| rewrite.text.len()).max(rule)
    }

    fn rewrite(&self) -> Option<&Rewrite> {
        match self {
            Self::CommonStart { rewrite, .. }
            | Self::OneEmpty(rewrite)
            | Self::List { rewrite, .. }
            | Self::LoopAsRule { rewrite, .. }
            | Self::Loop(rewrite) => Some(rewrite),
            Self::Left { whole, .. } => whole.as_ref(),
            Self::LeftFactor | Self::Greedy(_) | Self::Prefix { .. } => None,
        }
    }

    /// `tokens` are those of the conflict.
    fn lines(&self, tokens: &str) -> Vec<String> {
        const LEVELS: &str = "a higher number binds tighter: set them as your language needs";
        let mut lines = match self {
            Self::CommonStart { rewrite, greedy } => {
                let mut lines = vec![format!("parse the common start once: {}", rewrite.text)];
                lines.extend(
                    greedy.then(|| "#[greedy] takes the longer form wherever it can".into()),
                );
                lines
            }
            Self::OneEmpty(rewrite) => {
                vec![format!("let only one of them match nothing: {}", rewrite.text)]
            }
            Self::List { rewrite, suffix, trailing: true, .. } => {
                vec![format!(
                    "use `{suffix}`, which allows a separator after the last item: {}",
                    rewrite.text
                )]
            }
            Self::List { rewrite, suffix, .. } => {
                vec![format!("say the same with `{suffix}`: {}", rewrite.text)]
            }
            Self::LoopAsRule { rewrite, rule } => vec![
                format!("decide after {tokens}, in a rule that calls itself: {}", rewrite.text),
                format!("with the new {rule}"),
            ],
            Self::Loop(rewrite) => vec![format!("write it as a loop: {}", rewrite.text)],
            Self::LeftFactor => vec!["put #[left_factor] on the rule".into()],
            Self::Greedy(marked) => match &marked[..] {
                [only] => vec![format!("if {tokens} always belongs here, say so: {}", only.text)],
                _ => {
                    let each =
                        marked.map_vec(|Marked { rule, text }| format!("in `{rule}`: {text}"));
                    listed("if each should take all that it can, say so", &each)
                }
            },
            Self::Prefix { alternatives, levels } => {
                let mut lines = listed("make it a prefix operator", alternatives);
                lines.extend(levels.then(|| LEVELS.into()));
                lines
            }
            Self::Left { alternatives, whole, levels, left_factor } => {
                let mut lines = match whole {
                    Some(rule) => vec![format!(
                        "let the rule start with itself, under #[left]: {}",
                        rule.text
                    )],
                    None => listed("let #[left] run it as a loop", alternatives),
                };
                lines.extend(left_factor.then(|| "and put #[left_factor] on the rule".into()));
                lines.extend(levels.then(|| LEVELS.into()));
                lines
            }
        };
        if let Self::List { refuses_lone_separator: true, .. } = self {
            lines.push("(a separator with no item before it is then refused)".into());
        }
        if let inlined @ [_, ..] = self.inlined() {
            lines.push(format!(
                "(this writes out {} in place)",
                each_of(&inlined.map_vec(String::as_str))
            ));
        }
        lines
    }
}

/// A single text goes on the line of the lead, and several go under it. A long list is truncated.
fn listed(lead: &str, texts: &[String]) -> Vec<String> {
    const SHOWN: usize = 32;
    match texts {
        [only] => vec![format!("{lead}: {only}")],
        _ => {
            let mut lines = texts[..texts.len().min(SHOWN)].map_vec(|text| format!("    {text}"));
            lines.insert(0, format!("{lead}:"));
            if texts.len() > SHOWN {
                lines.push(format!("    and so on, for {} more", texts.len() - SHOWN));
            }
            lines
        }
    }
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
    helped(error, offers, None, advice.map_vec(|&line| line.to_owned()))
}

pub fn for_conflict(error: Diagnostic, report: &Report, offers: Offers) -> Diagnostic {
    helped(error, offers, Some(report), advice(report))
}

/// What the author must decide when no equivalent rewrite exists.
fn advice(report: &Report) -> Vec<String> {
    let instance = report.instance.as_ref();
    let following = instance.and_then(|instance| instance.following.as_ref());
    match (report.kind, instance.and_then(|instance| instance.both_match.as_ref())) {
        (ConflictKind::BothEmpty, _) if report.row == OriginKind::Fork => {
            vec![
                "both can match the same input: decide which is meant, and remove the other".into(),
            ]
        }
        (ConflictKind::BothEmpty, _) => {
            vec!["decide which of them stands for nothing, and make the other match a token".into()]
        }
        (ConflictKind::FirstFirst, Some(input)) => vec![
            match (report.row, input.join(" ")) {
                (OriginKind::Operators | OriginKind::Fork, rest) => {
                    format!("both can go on with `{rest}`, so no parser could tell them apart")
                }
                (_, input) => format!("both match `{input}`, so no parser could tell them apart"),
            },
            "decide which is meant, and remove that input from the other".into(),
        ],
        (ConflictKind::FirstFirst, None) => vec![
            "start one of them with a token of its own, such as a keyword".into(),
            "or parse both as the more general one, and tell them apart in an action".into(),
        ],
        (ConflictKind::FirstFollow, _) => unmarked_end(report, following),
    }
}

fn unmarked_end(report: &Report, following: Option<&Following>) -> Vec<String> {
    if let Some((_, name)) = following.and_then(|following| following.open_end.as_ref()) {
        let mut lines =
            vec![format!("close that alternative with a token of its own after its last `{name}`")];
        if report.row == OriginKind::Operators {
            lines.push(format!("or make it a #[prefix] alternative of `{}`", report.rule));
        }
        return lines;
    }
    let subject = match following.map(|following| &following.subject) {
        Some(subject @ Subject::Written(_)) => subject,
        _ => &report.part,
    };
    vec![
        format!("put a token after {subject} that marks its end, such as a separator or a bracket"),
        format!("or change what follows, so that it cannot start with {}", any_of(&report.tokens)),
    ]
}

fn helped(
    mut error: Diagnostic,
    offers: Offers,
    report: Option<&Report>,
    advice: Vec<String>,
) -> Diagnostic {
    let (offers, tried) = match offers {
        Offers::Tried(offers) => (offers, true),
        Offers::Untried => (Vec::new(), false),
    };
    let mut lines = Vec::new();
    for offer in &offers {
        let mut own =
            offer.kind.lines(&report.map(|report| any_of(&report.tokens)).unwrap_or_default());
        let is_list = matches!(&offer.kind, FixKind::Greedy(marked) if marked.len() > 1);
        if let (Some(report), Some((rule, _)), false) = (report, offer.fix.rules.first(), is_list)
            && report.rule.split('<').next() != Some(rule)
        {
            own[0].insert_str(0, &format!("in `{rule}`, "));
        }
        if !lines.is_empty() {
            own[0].insert_str(0, "or ");
        }
        lines.append(&mut own);
    }
    match &offers[..] {
        [] if tried => lines = advice,
        [] => {
            lines.push("fix the errors before this one, and build again to be shown a cure".into())
        }
        // `#[greedy]` discards one parse, which may be the intended one.
        [Offer { kind: FixKind::Greedy(_), .. }] => lines.push(format!("or {}", advice[0])),
        _ => {}
    }
    error = error.lines("help", lines);
    if offers.iter().any(|offer| !offer.fix.keeps_values) {
        let keeper = offers.iter().any(|offer| offer.kind.is_only_attributes());
        let comfort = if keeper { "; with the attribute, yours stay as they are" } else { "" };
        error = error.line("note", format!("bindings and actions are left out above{comfort}"));
    }
    error.fixes = offers.into_iter().map(|offer| offer.fix).collect_vec();
    error
}
