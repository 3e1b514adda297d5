//! Prints a pattern as a regex for logos that relies on no flags, precedence or shorthand escapes.
//!
//! The `Display` of regex-syntax cannot be used: it prints `(?:a+)?` as `a+?`, which is a lazy
//! `a+`.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::Pattern;
use crate::ast::print::push_escaped;

impl Pattern {
    /// A regex that matches just the texts that this does, for a parser in Unicode mode.
    ///
    /// Only ASCII letters and digits stand for themselves, so logos finds no `(?&` to substitute. It nests
    /// about twice as deep as its source at most, which is within the default limit of regex-syntax.
    pub fn explicit_regex(&self) -> String {
        let mut regex = String::new();
        write(&self.hir, &mut regex);
        regex
    }
}

/// Writes `hir` so that it can be part of a sequence.
fn write(hir: &Hir, regex: &mut String) {
    match hir.kind() {
        // A pattern with an assertion has been refused.
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => {
            for chunk in literal.0.utf8_chunks() {
                for character in chunk.valid().chars() {
                    write_character(character, regex);
                }
                if !chunk.invalid().is_empty() {
                    regex.push_str("(?-u:");
                    push_escaped(regex, chunk.invalid());
                    regex.push(')');
                }
            }
        }
        HirKind::Class(class) => write_class(class, regex),
        HirKind::Capture(_) | HirKind::Concat(_) => {
            for part in hir.kind().subs() {
                write(part, regex);
            }
        }
        HirKind::Alternation(alternatives) => write_group(alternatives, regex),
        HirKind::Repetition(repetition) => {
            write_group(hir.kind().subs(), regex);
            let max = repetition.max.map(|max| max.to_string()).unwrap_or_default();
            regex.push_str(&format!("{{{},{max}}}", repetition.min));
        }
    }
}

fn write_group(alternatives: &[Hir], regex: &mut String) {
    for (index, alternative) in alternatives.iter().enumerate() {
        regex.push_str(if index == 0 { "(?:" } else { "|" });
        write(alternative, regex);
    }
    regex.push(')');
}

fn write_class(class: &Class, regex: &mut String) {
    match class {
        // The syntax has no `[]`.
        _ if class.is_empty() => regex.push_str("[a&&b]"),
        Class::Unicode(class) => {
            regex.push('[');
            for range in class.ranges() {
                write_character(range.start(), regex);
                regex.push('-');
                write_character(range.end(), regex);
            }
            regex.push(']');
        }
        Class::Bytes(class) => {
            regex.push_str("(?-u:[");
            for range in class.ranges() {
                push_escaped(regex, &[range.start()]);
                regex.push('-');
                push_escaped(regex, &[range.end()]);
            }
            regex.push_str("])");
        }
    }
}

fn write_character(character: char, regex: &mut String) {
    if character.is_ascii_alphanumeric() {
        regex.push(character);
    } else {
        regex.push_str(&format!("\\u{{{:X}}}", u32::from(character)));
    }
}
