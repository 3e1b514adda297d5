//! Splits the text into lines, and finds those that start a rule.

use std::collections::HashSet;

use super::Notes;
use super::scan::{self, BARS, is_blank};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::source::lines_with_offsets;

/// A line that is neither blank nor a comment. Several rules on one line count as several lines.
#[derive(Debug)]
pub struct Line<'a> {
    /// The line without leading and trailing blanks.
    pub span: Span,
    pub indent: usize,
    /// Whether a blank line stands before this line.
    pub is_apart: bool,
    pub head: Option<Head<'a>>,
    /// What follows the arrow, or else the whole line without its numbering.
    pub body: Span,
}

/// A left side and its arrow.
#[derive(Clone, Debug)]
pub struct Head<'a> {
    /// The rule's name, without angle brackets.
    pub name: &'a str,
    pub span: Span,
    pub is_angled: bool,
    pub arrow: &'static str,
}

/// Arrows that hardly occur outside a rule. Where one is a prefix of another, the longer comes first.
const CLEAR_ARROWS: [&str; 22] = [
    "-->",
    "->",
    "→",
    "⟶",
    "==>",
    "=>",
    "⇒",
    "⟹",
    "::=",
    ":=",
    "∷=",
    "⩴",
    "—>",
    "–>",
    "−>",
    "－＞",
    "：：＝",
    "➔",
    "➝",
    // The characters into which word processors turn a typed arrow.
    "🡪",
    "\u{f0e0}",
    "\u{f0ae}",
];
/// Arrows that also occur in titles and on right sides.
const PLAIN_ARROWS: [&str; 4] = [":", "=", "：", "＝"];

pub fn arrow_at(text: &str) -> Option<&'static str> {
    CLEAR_ARROWS.iter().chain(&PLAIN_ARROWS).copied().find(|arrow| text.starts_with(arrow))
}

pub fn is_clear(arrow: &str) -> bool {
    CLEAR_ARROWS.contains(&arrow)
}

pub fn split<'a>(text: &'a str, notes: &mut Notes) -> Result<Vec<Line<'a>>, Diagnostic> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut follows_blank, mut is_numbered) = (false, false);
    for (offset, whole) in lines_with_offsets(text) {
        let content = whole.trim_matches(is_blank);
        let goes_on = lines.last().is_some_and(|last| last.ends_with_bar(text));
        if content.is_empty() || scan::starts_comment(content) && !(goes_on && content == "#") {
            follows_blank |= content.is_empty();
            continue;
        }
        let indent = whole.len() - whole.trim_start_matches(is_blank).len();
        let span = offset + indent..offset + indent + content.len();
        let unnumbered = span.end - without_number(content).len()..span.end;
        let is_apart = std::mem::take(&mut follows_blank);
        let mut line = Line { span: span.clone(), indent, is_apart, head: None, body: span };
        if line.take_head(text, unnumbered.clone()) {
            is_numbered |= unnumbered != line.span;
        } else if is_numbered && continues_rule(&text[unnumbered.clone()]) {
            line.body = unnumbered;
        } else if !line.take_head(text, line.span.clone()) {
            line.join_lone_name(text, &mut lines);
        }
        let mut next = Some(line);
        while let Some(mut line) = next {
            limits::check(lines.len() + 1, limits::LINES, "lines", &line.span)?;
            next = line.split_off_rule(text);
            lines.push(line);
        }
    }
    drop_labels(text, &mut lines, notes);
    demote_stray_heads(text, &mut lines);
    if lines.iter().all(|line| line.head.is_none()) {
        let mut error = Diagnostic::error("no grammar rule was found");
        if let Some(line) = lines.first() {
            error = error.label(&line.span, "not a name and an arrow");
        }
        return Err(error.help("a rule looks like `E -> T + E | T`"));
    }
    Ok(lines)
}

/// Whether a line starts with a bar or an arrow.
pub fn continues_rule(line: &str) -> bool {
    line.starts_with(BARS) || arrow_at(line).is_some()
}

impl<'a> Line<'a> {
    fn ends_with_bar(&self, text: &str) -> bool {
        text[self.span.clone()].ends_with(BARS)
    }

    /// Reads a left side and an arrow from the start of `span`, and makes the rest of it the body.
    fn take_head(&mut self, text: &'a str, span: Span) -> bool {
        let Some((head, body)) = head_at(text, span) else { return false };
        (self.head, self.body) = (Some(head), body);
        true
    }

    /// Joins this line to the last of `lines`, if that is a lone name and this one starts with an arrow, as in yacc.
    fn join_lone_name(&mut self, text: &'a str, lines: &mut Vec<Self>) {
        let (earlier, [last]) = lines.split_at(lines.len().saturating_sub(1)) else { return };
        let is_alternative = earlier.last().is_some_and(|line| line.ends_with_bar(text));
        let may_join =
            last.head.is_none() && !is_alternative && arrow_at(&text[self.span.clone()]).is_some();
        if may_join && self.take_head(text, last.span.start..self.span.end) {
            self.indent = last.indent;
            lines.pop();
        }
    }

    /// Cuts `A -> a; B -> b` after the first `;` or `,` that another left side follows.
    fn split_off_rule(&mut self, text: &'a str) -> Option<Self> {
        let (arrow, body) = (self.head.as_ref()?.arrow, &text[self.body.clone()]);
        if !is_clear(arrow) && !body.ends_with(';') {
            return None;
        }
        let marks = body.char_indices().take_while(|&(at, _)| !scan::starts_comment(&body[at..]));
        let (mark, head, rest) = marks
            .filter(|&(_, c)| matches!(c, ';' | '；') || c == ',' && is_clear(arrow))
            .find_map(|(at, mark)| {
                let after = body[at + mark.len_utf8()..].trim_start_matches(is_blank);
                let (head, rest) = head_at(text, self.body.end - after.len()..self.body.end)?;
                (head.arrow == arrow && head.name.starts_with(char::is_alphabetic))
                    .then_some((at, head, rest))
            })?;
        // If the line's last rule ends in `;`, every rule keeps its `;`, to be read later as the terminator.
        let keeps_mark = body.ends_with(';') && body[mark..].starts_with(';');
        self.body.end = self.body.start + mark + usize::from(keeps_mark);
        let span = head.span.start..rest.end;
        Some(Self { span, indent: self.indent, is_apart: false, head: Some(head), body: rest })
    }
}

fn head_at(text: &str, span: Span) -> Option<(Head<'_>, Span)> {
    let line = &text[span.clone()];
    let angled = scan::angled(line).filter(|(name, _)| !name.is_empty());
    let ends_name = |&(at, c): &(usize, char)| {
        is_blank(c)
            || BARS.contains(&c)
            || matches!(c, ',' | ';' | '；')
            || !c.is_alphanumeric() && arrow_at(&line[at..]).is_some()
    };
    let (name, len) = angled
        .or_else(|| line.char_indices().find(ends_name).map(|(len, _)| (&line[..len], len)))?;
    let after = line[len..].trim_start_matches(is_blank);
    let arrow = arrow_at(after)?;
    let is_name = !name.is_empty()
        && !line.starts_with(scan::is_opening_quote)
        && (is_clear(arrow) || name.contains(char::is_alphanumeric));
    let head =
        Head { name, span: span.start..span.start + len, is_angled: angled.is_some(), arrow };
    is_name.then_some((head, span.end - after.len() + arrow.len()..span.end))
}

/// A line without its `1.`, `(1)`, `①` or bullet.
fn without_number(line: &str) -> &str {
    let opened = line.strip_prefix(['(', '[', '（']).unwrap_or(line);
    let counted = opened.trim_start_matches(char::is_numeric);
    let closed = counted.trim_start_matches([')', ']', '）', '.', ':', '、', '．']);
    let is_number = counted.len() < opened.len()
        && (closed.len() < counted.len()
            || closed.starts_with(is_blank)
            || !opened.starts_with(|c: char| c.is_ascii()));
    let bulleted = ["- ", "* ", "•"].iter().find_map(|bullet| line.strip_prefix(bullet));
    if is_number { closed } else { bulleted.unwrap_or(line) }.trim_start_matches(is_blank)
}

/// Drops the label before the colon in `G[E]: E -> T` and `P1: E -> T`.
fn drop_labels<'a>(text: &'a str, lines: &mut [Line<'a>], notes: &mut Notes) {
    let labelled = |line: &Line| {
        line.head.as_ref().filter(|head| !is_clear(head.arrow))?;
        let rule = text[line.body.clone()].trim_start_matches(is_blank);
        head_at(text, line.body.end - rule.len()..line.body.end)
            .filter(|(head, _)| is_clear(head.arrow))
    };
    let mut plain =
        lines.iter().filter(|line| line.head.as_ref().is_some_and(|head| !is_clear(head.arrow)));
    if !has_clear_arrow(lines) && !plain.all(|line| labelled(line).is_some()) {
        return;
    }
    for line in lines {
        if let Some((head, body)) = labelled(line) {
            notes.assume(
                &(line.span.start..head.span.start),
                "a label before a rule is passed over",
                "remove it to silence this",
            );
            (line.head, line.body) = (Some(head), body);
        }
    }
}

/// The left side of each line that starts a rule.
pub fn heads<'l, 'a>(lines: &'l [Line<'a>]) -> impl Iterator<Item = &'l Head<'a>> {
    lines.iter().flat_map(|line| &line.head)
}

fn has_clear_arrow(lines: &[Line]) -> bool {
    heads(lines).any(|head| is_clear(head.arrow))
}

/// Takes the left side from each line that only looks like a rule: `Start: E` above rules with `->`, or `id = value`
/// inside a right side.
///
/// A `:` or `=` starts a rule if it is the file's usual arrow, or if the other rules use the name before it.
fn demote_stray_heads(text: &str, lines: &mut [Line]) {
    let count = |&arrow: &&str| heads(lines).filter(|head| head.arrow == arrow).count();
    let usual =
        PLAIN_ARROWS.into_iter().rev().max_by_key(count).filter(|_| !has_clear_arrow(lines));
    let is_usual = |head: &Head| is_clear(head.arrow) || Some(head.arrow) == usual;
    let mut used = HashSet::new();
    if !heads(lines).all(is_usual) {
        for line in lines.iter().filter(|line| line.head.as_ref().is_some_and(is_usual)) {
            let body = &text[line.body.clone()];
            used.extend(body.split(|c| is_blank(c) || BARS.contains(&c) || "<>".contains(c)));
            used.extend(line.head.as_ref().map(|head| head.name));
        }
    }
    let (mut rule_indent, mut rule_arrow, mut is_open) = (usize::MAX, "", false);
    for line in lines {
        if let Some(head) = &line.head {
            let is_inside =
                line.indent > rule_indent && !is_clear(head.arrow) && (is_open || !is_usual(head));
            // After a trailing bar, `id := expr` is an alternative, unless `:=` is the arrow of its rule.
            let is_alternative = is_open
                && head.arrow != rule_arrow
                && (line.indent > rule_indent
                    || head.arrow == ":=" && !line.is_apart && !rule_arrow.is_empty());
            if is_inside || is_alternative || !is_usual(head) && !used.contains(head.name) {
                (line.head, line.body) = (None, line.span.clone());
            } else {
                (rule_indent, rule_arrow) = (line.indent, head.arrow);
            }
        }
        is_open = line.body.is_empty() || text[line.body.clone()].ends_with(BARS);
    }
}
