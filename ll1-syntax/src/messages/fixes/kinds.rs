//! The kinds of fix, and the lines that say what each does.

use crate::ast::print::shortened;
use crate::diagnostic::Place;
use crate::messages::each_of;

/// The longest text that a help prints, in characters. A longer one would not be read.
const MAX_TEXT: usize = 400;
/// The longest common start that is printed in full. A longer one is cut to an excerpt, and still offered.
const MAX_FACTORED: usize = 2_000;
/// How much is shown of a text that is only there to be recognised.
const EXCERPT: usize = 100;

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
    TighterOperand {
        rewrite: Rewrite,
        rule: String,
        split: Split,
        is_partial: bool,
    },
    Remove {
        covered: String,
        cover: String,
    },
    Loop(Rewrite),
    LeftFactor,
    Greedy(Vec<Marked>),
    Fallback(Vec<Marked>),
    /// An assertion that leaves the tokens to the other alternative.
    Assertion {
        marked: Vec<Marked>,
        narrows: bool,
    },
    SecondToken(Vec<Marked>),
    Trial(Vec<Marked>),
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

#[derive(Default)]
pub struct Rewrite {
    pub text: String,
    /// What it replaces, unless that is the whole rule.
    pub old: Option<String>,
    /// The alternatives that it replaces.
    pub replaced: Vec<Place>,
    /// The rules that the rewrite inlines.
    pub inlined: Vec<String>,
}

/// A rule of operators that is split in two.
pub struct Split {
    pub old: String,
    pub new: String,
    /// The highest level that stays in the old rule.
    pub level: Option<u32>,
    /// The operators whose inner operands become calls of the new rule.
    pub changed: Vec<String>,
}

/// An item with its new attribute.
pub struct Marked {
    pub rule: String,
    pub text: String,
}

impl FixKind {
    pub fn is_only_attributes(&self) -> bool {
        self.rewrite().is_none() && !matches!(self, Self::Assertion { .. })
    }

    /// The rules that the rewrite inlines.
    pub fn inlined(&self) -> &[String] {
        self.rewrite().map_or(&[], |rewrite| &rewrite.inlined)
    }

    /// Whether it is short enough to print. A common start says enough even if the rest is cut.
    pub fn is_readable(&self) -> bool {
        match self {
            Self::CommonStart { greedy: false, .. } | Self::TighterOperand { .. } => true,
            Self::LoopAsRule { rule, .. } if rule.len() > MAX_TEXT => false,
            Self::Trial(marked) => marked.iter().all(|each| each.text.len() <= MAX_TEXT),
            _ => self.rewrite().is_none_or(|rewrite| rewrite.text.len() <= MAX_TEXT),
        }
    }

    /// Whether it makes the parser pass over a way that may be the right one.
    pub fn discards_a_way(&self) -> bool {
        matches!(
            self,
            Self::Greedy(_)
                | Self::Fallback(_)
                | Self::Assertion { .. }
                | Self::Trial(_)
                | Self::Remove { .. }
                | Self::CommonStart { greedy: true, .. }
        )
    }

    /// Whether it is meant to narrow the language, and its lines say how.
    pub fn narrows(&self) -> bool {
        matches!(
            self,
            Self::TighterOperand { .. }
                | Self::Assertion { narrows: true, .. }
                | Self::List { refuses_lone_separator: true, .. }
        )
    }

    pub(super) fn marked(&self) -> &[Marked] {
        match self {
            Self::Greedy(marked)
            | Self::Fallback(marked)
            | Self::Assertion { marked, .. }
            | Self::SecondToken(marked)
            | Self::Trial(marked) => marked,
            _ => &[],
        }
    }

    pub fn rewrite(&self) -> Option<&Rewrite> {
        match self {
            Self::CommonStart { rewrite, .. }
            | Self::OneEmpty(rewrite)
            | Self::List { rewrite, .. }
            | Self::LoopAsRule { rewrite, .. }
            | Self::TighterOperand { rewrite, .. }
            | Self::Loop(rewrite) => Some(rewrite),
            Self::Left { whole, .. } => whole.as_ref(),
            _ => None,
        }
    }

    /// The lines that offer this fix for a conflict on `tokens`. `refused` is an input that the fix would lose.
    pub(super) fn lines(&self, tokens: &str, refused: Option<&str>) -> Vec<String> {
        const LEVELS: &str = "a higher number binds tighter: set them as your language needs";
        let rewritten = self.rewrite().map_or("", |rewrite| &rewrite.text);
        let mut lines = match self {
            Self::CommonStart { greedy, .. } => {
                let limit = if rewritten.len() > MAX_FACTORED { EXCERPT } else { MAX_FACTORED };
                let text = shortened(rewritten, limit);
                let mut lines = vec![format!("parse the common start once: {text}")];
                if *greedy {
                    lines.push("#[greedy] takes the longer form wherever it can".into());
                }
                lines
            }
            Self::OneEmpty(_) => vec![format!("let only one of them match nothing: {rewritten}")],
            Self::List { suffix, trailing: true, .. } => vec![format!(
                "use `{suffix}`, which allows a separator after the last item: {rewritten}"
            )],
            Self::List { suffix, .. } => vec![format!("say the same with `{suffix}`: {rewritten}")],
            Self::LoopAsRule { rule, .. } => vec![
                format!("decide after {tokens}, in a rule that calls itself: {rewritten}"),
                format!("with the new {rule}"),
            ],
            Self::TighterOperand { rule, split, is_partial, .. } => {
                let (mut lines, new) = (split.lines(rewritten, rule), &split.new);
                let example = refused.map(|input| format!(", as in `{input}`")).unwrap_or_default();
                lines.push(format!("(a looser operator inside `{new}` is then refused{example})"));
                lines.extend(is_partial.then(|| {
                    "(a conflict with another cause is left, for the next build to show)".into()
                }));
                lines
            }
            Self::Remove { covered, cover } => vec![
                format!("remove this alternative: {covered}"),
                format!("every input that was found for it is also matched by {cover}"),
            ],
            Self::Loop(_) => vec![format!("write it as a loop: {rewritten}")],
            Self::LeftFactor => vec!["put #[left_factor] on the rule".into()],
            Self::Greedy(marked) if marked.len() == 1 => {
                marks(&format!("if {tokens} always belongs here, say so"), marked)
            }
            Self::Greedy(marked) => marks("if each should take all that it can, say so", marked),
            Self::Fallback(marked) => {
                marks("let the empty alternative apply only where nothing else can", marked)
            }
            Self::Assertion { marked, .. } => {
                let mut lines = marks(&format!("leave {tokens} to the other alternative"), marked);
                lines.extend(refused.map(|input| format!("(`{input}` is then refused)")));
                lines
            }
            Self::SecondToken(marked) => marks("let the second token decide", marked),
            Self::Trial(marked) => marks("let a trial of the first items decide", marked),
            Self::Prefix { alternatives, levels } => {
                let mut lines = listed("make it a prefix operator", alternatives);
                lines.extend(levels.then(|| LEVELS.into()));
                lines
            }
            Self::Left { alternatives, whole, levels, left_factor } => {
                let mut lines = match whole {
                    Some(_) => {
                        vec![format!("let the rule start with itself, under #[left]: {rewritten}")]
                    }
                    None => listed("let #[left] run it as a loop", alternatives),
                };
                lines.extend(left_factor.then(|| "and put #[left_factor] on the rule".into()));
                lines.extend(levels.then(|| LEVELS.into()));
                lines
            }
        };
        if let Some(old) = self.rewrite().and_then(|rewrite| rewrite.old.as_ref()) {
            lines.insert(1, format!("in place of {}", both_ends(old)));
        }
        if let Self::List { refuses_lone_separator: true, .. } = self {
            lines.push("(a separator with no item before it is then refused)".into());
        }
        if let inlined @ [_, ..] = self.inlined() {
            lines.push(format!("(this writes out {} in place)", each_of(inlined)));
        }
        lines
    }
}

impl Split {
    /// The two rules if they are short, and else the steps that lead to them.
    fn lines(&self, old_rule: &str, new_rule: &str) -> Vec<String> {
        const LEAD: &str = "let its inner operands be only what binds tighter";
        let Self { old, new, level, changed } = self;
        if old_rule.len() + new_rule.len() <= MAX_TEXT {
            return vec![format!("{LEAD}: {old_rule}"), format!("with the new {new_rule}")];
        }
        let changed: Vec<_> = changed.iter().map(|each| shortened(each, MAX_TEXT)).collect();
        let mut lines = listed(LEAD, &changed);
        let operators = level
            .map(|level| format!(", and the operators above level {level},"))
            .unwrap_or_default();
        lines.push(format!(
            "move the alternatives that are no operators{operators} to a new rule `{new}`"
        ));
        lines.extend(level.map(|_| {
            format!("let those operators take `{new}` for their first and last operands")
        }));
        lines.push(format!("and add `| {new}` to `{old}`"));
        lines
    }
}

/// `text` without its middle if it is long. The two ends tell what to replace.
fn both_ends(text: &str) -> String {
    let mut blanks = text.match_indices(' ').map(|(at, _)| at);
    let start = blanks.find(|&at| at >= EXCERPT);
    match (start, blanks.rfind(|&at| text.len() - at >= EXCERPT)) {
        (Some(start), Some(end)) => format!("{} …{}", &text[..start], &text[end..]),
        _ => text.to_owned(),
    }
}

/// Each part is shown with its rule, unless all are in one.
fn marks(lead: &str, marked: &[Marked]) -> Vec<String> {
    let in_one = marked.iter().all(|each| each.rule == marked[0].rule);
    let shown = |Marked { rule, text }: &Marked| {
        if in_one { text.clone() } else { format!("in `{rule}`: {text}") }
    };
    listed(lead, &marked.iter().map(shown).collect::<Vec<_>>())
}

/// A single text goes on the line of the lead, and several go under it. A long list is truncated.
fn listed(lead: &str, texts: &[String]) -> Vec<String> {
    const SHOWN: usize = 32;
    if let [only] = texts {
        return vec![format!("{lead}: {only}")];
    }
    let mut lines = vec![format!("{lead}:")];
    lines.extend(texts.iter().take(SHOWN).map(|text| format!("    {text}")));
    if texts.len() > SHOWN {
        lines.push(format!("    and so on, for {} more", texts.len() - SHOWN));
    }
    lines
}
