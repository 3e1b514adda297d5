//! Hides what is not grammar: block comments, and lines such as `%start` and `%token`.
//!
//! Hidden bytes become spaces, so that offsets do not change.

use super::Notes;
use super::scan::{MAX_QUOTED, starts_comment};
use crate::diagnostic::{Diagnostic, Span};
use crate::source::{lines_with_offsets, quoted_len};

pub struct Visible {
    pub text: String,
    /// The symbols of the `%start` declarations.
    pub starts: Vec<String>,
}

pub fn hide_non_grammar(text: &str, notes: &mut Notes) -> Result<Visible, Diagnostic> {
    let mut starts = Vec::new();
    let mut hidden = Vec::new();
    for (offset, line) in lines_with_offsets(text) {
        let span = offset..offset + line.len();
        match line.split_whitespace().next() {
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
    hide_blocks(text, &mut hidden)?;

    let mut bytes = text.as_bytes().to_vec();
    for span in hidden {
        bytes[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    let text = String::from_utf8(bytes).expect("whole characters are hidden");
    Ok(Visible { text, starts })
}

fn hide_blocks(text: &str, hidden: &mut Vec<Span>) -> Result<(), Diagnostic> {
    let has_quotes = text.contains('"') || text.contains(" '");
    let (mut at, mut previous, mut starts_line) = (0, '\n', true);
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
            '#' | '/' if starts_line && starts_comment(rest) => {
                (len, hides) = (rest.find('\n').unwrap_or(rest.len()), false);
            }
            '"' | '\'' if !previous.is_alphanumeric() && previous != '\'' => {
                let ahead = &rest.as_bytes()[..rest.len().min(MAX_QUOTED)];
                (len, hides) = (quoted_len(ahead).unwrap_or(1), false)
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
