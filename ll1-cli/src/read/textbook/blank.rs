//! Hides what is not grammar and may span lines: block comments, and the declarations and actions of a yacc file.
//!
//! Hidden bytes become spaces, so that offsets do not change.

use super::{Notes, yacc};
use crate::diagnostic::{Diagnostic, Span};

pub struct Visible<'a> {
    pub text: String,
    /// The symbols of the `%start` declarations.
    pub starts: Vec<String>,
    /// What stands before the `%%` of a yacc file.
    pub declarations: &'a str,
}

pub fn hide_non_grammar<'a>(text: &'a str, notes: &mut Notes) -> Result<Visible<'a>, Diagnostic> {
    let mut starts = Vec::new();
    let (mut marks, mut hidden) = (Vec::new(), Vec::new());
    for (offset, line) in super::lines::with_offsets(text) {
        let span = offset..offset + line.len();
        match line.split_whitespace().next().filter(|_| marks.len() < 2) {
            Some("%%") => marks.push(span),
            Some("%start") => {
                starts.push(line.trim()["%start".len()..].trim_end_matches(';').trim().to_owned());
                hidden.push(span);
            }
            Some("%left" | "%right" | "%nonassoc" | "%precedence") => {
                notes.assume(
                    &span,
                    "precedence declarations are passed over",
                    "write one rule for each level",
                );
                hidden.push(span);
            }
            Some("%token" | "%type") => hidden.push(span),
            _ => {}
        }
    }
    let rules = marks.first().map_or(0, |mark| mark.end)
        ..marks.get(1).map_or(text.len(), |mark| mark.start);
    hidden.extend([0..rules.start, rules.end..text.len()]);
    hide_blocks(&text[..rules.end], rules.start, !marks.is_empty(), &mut hidden)?;

    let mut bytes = text.as_bytes().to_vec();
    for span in hidden {
        bytes[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    let declarations = &text[..rules.start];
    let text = String::from_utf8(bytes).expect("whole characters are hidden");
    Ok(Visible { text, starts, declarations })
}

fn hide_blocks(
    text: &str,
    from: usize,
    is_yacc: bool,
    hidden: &mut Vec<Span>,
) -> Result<(), Diagnostic> {
    let has_quotes = text.contains('"') || text.contains(" '");
    let (mut at, mut previous, mut starts_line) = (from, '\n', true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_apart = previous.is_whitespace() || matches!(previous, ':' | ';');
        let unclosed = |opener: &str| {
            let error = Diagnostic::error(format!("this `{opener}` is never closed"))
                .at(&(at..at + opener.len()));
            error.help(format!("if it is a terminal, quote it: '{opener}'"))
        };
        let through = |opener: &str, closer: &str| {
            rest[2..].find(closer).map(|len| len + 4).ok_or_else(|| unclosed(opener))
        };
        let mut len = c.len_utf8();
        let mut hides = true;
        match c {
            // In `op -> /* | x`, the `/*` is a terminal and opens no comment.
            '/' if rest.starts_with("/*")
                && is_apart
                && !rest[2..].trim_start_matches(' ').starts_with('|') =>
            {
                len = through("/*", "*/")?
            }
            '(' if rest.starts_with("(*")
                && (starts_line || has_quotes && rest.starts_with("(* ")) =>
            {
                len = through("(*", "*)")?
            }
            '{' if is_yacc => len = yacc::action_len(rest).ok_or_else(|| unclosed("{"))?,
            '%' | '[' if is_yacc => {
                let annotation = yacc::annotation_len(rest, previous);
                (len, hides) = (annotation.unwrap_or(1), annotation.is_some());
            }
            '#' | '/' if (starts_line || is_yacc) && super::scan::starts_comment(rest) => {
                (len, hides) = (rest.find('\n').unwrap_or(rest.len()), is_yacc);
            }
            '"' | '\'' if !previous.is_alphanumeric() && previous != '\'' => {
                (len, hides) = (quoted_len(rest).unwrap_or(1), false)
            }
            _ => hides = false,
        }
        if hides {
            hidden.push(at..at + len);
        }
        starts_line = c == '\n' || starts_line && (hides || c.is_whitespace());
        previous = if hides { ' ' } else { c };
        at += len;
    }
    Ok(())
}

/// The length of the quoted text at the start, if it closes on its line.
pub fn quoted_len(text: &str) -> Option<usize> {
    let bytes = &text.as_bytes()[..text.len().min(super::scan::MAX_QUOTED)];
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += match bytes[at] {
            b'\n' => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
    Some(at + 1)
}
