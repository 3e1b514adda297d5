//! Tells the notation of a file from its name and its content.

mod brackets;
mod outline;

use std::path::Path;

use super::published::{Kind, Written};
use crate::args::{Notation, TextbookOptions};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use outline::Outline;

/// The notation to try.
pub struct Guess {
    pub notation: Notation,
    pub evidence: Evidence,
    /// The reason for the guess, which a note gives. `None` where the file or the user names the notation.
    pub reason: Option<&'static str>,
}

/// How sure a guess is, which decides what a syntax error means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// A syntax error means that the file has a mistake.
    Certain,
    /// A syntax error means that the file has a mistake, or mixes notations.
    Strong,
    /// A syntax error means that the guess was wrong.
    Weak,
}

impl Guess {
    /// Whether the guess still holds, now that the file has been parsed in the guessed notation.
    pub fn fits(&self, text: &str, written: &Written) -> bool {
        // In W3C EBNF no mark ends a rule, so a paragraph of prose would parse as a part of the rule above it.
        let has_prose =
            || written.atoms_of(Kind::Name).any(|(_, span)| text[..span.start].ends_with("\n\n"));
        self.notation != Notation::W3cEbnf
            || self.evidence == Evidence::Certain
            || brackets::are_classes(written) && !has_prose()
    }
}

/// The notation of a file that is not Rust, or an error if the file is for a tool whose notation is not read.
pub fn notation(source: &Source, options: &TextbookOptions) -> Result<Guess, Diagnostic> {
    let extension = Path::new(&source.name).extension().and_then(|extension| extension.to_str());
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let named = |notation, evidence| Ok(Guess { notation, evidence, reason: None });
    let is_yacc_mark = |line: &str| {
        let rest = line.trim_start().strip_prefix("%%");
        rest.is_some_and(|rest| rest.chars().next().is_none_or(|c| c.is_whitespace() || c == '/'))
    };
    if source.text.lines().any(is_yacc_mark) {
        return named(Notation::Yacc, Evidence::Certain);
    }
    let outline = Outline::new(&source.text);
    if let Some(tool) = unsupported(&extension, &outline) {
        let title = format!("{} is a grammar for {tool}, whose notation is not read", source.name);
        return Err(Diagnostic::error(title).help(
            "write its rules in a notation that --help lists; if it is in one, name that with --notation",
        ));
    }
    if outline.lines().take(1).any(is_antlr_header) {
        return named(Notation::Antlr, Evidence::Certain);
    }
    let arrow = outline.first_arrow();
    let by_extension = match extension.as_str() {
        _ if arrow.is_some_and(|arrow| ![":", "=", "::="].contains(&arrow)) => None,
        "y" | "yy" | "ypp" | "yxx" | "yacc" => Some(Notation::Yacc),
        "g4" => Some(Notation::Antlr),
        "abnf" => Some(Notation::Abnf),
        _ => None,
    };
    if let Some(notation) = by_extension {
        return named(notation, Evidence::Strong);
    }
    let by_content = match arrow {
        _ if options.bnf || options.terminals.is_some() => None,
        Some(":") => antlr(&outline),
        Some("::=") => w3c(&outline, extension == "ebnf", options.ebnf),
        Some("=") => abnf(&outline).or_else(|| iso(&outline)),
        _ => None,
    };
    by_content.map_or(named(Notation::Textbook, Evidence::Certain), Ok)
}

/// The name of the tool that a file is for, if its notation is not read.
fn unsupported(extension: &str, outline: &Outline) -> Option<&'static str> {
    let starts = |prefix: &str| outline.lines().any(|line| line.starts_with(prefix));
    let statement = |line: &str, word: &str| {
        line.strip_prefix(word).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let is_lelwel = || {
        outline.lines().take(1).any(|line| statement(line, "token ") || statement(line, "start "))
            && outline.lines().any(|line| {
                statement(line, "start ") && line.ends_with(';') && outline::rule(line).is_none()
            })
    };
    let bodies =
        |arrow| outline.rules().filter(move |rule| rule.arrow == arrow).map(|rule| rule.body);
    let is_pest = || {
        bodies("=").any(|body| ["_{", "@{", "${", "!{"].iter().any(|mark| body.starts_with(mark)))
            || outline.has("~")
                && outline.has("\"")
                && bodies("=").next().is_some()
                && bodies("=").all(|body| body.starts_with('{'))
    };
    let is_lark = || {
        let is_inlined = |line: &str| {
            line.strip_prefix('?').and_then(outline::rule).is_some_and(|rule| rule.arrow == ":")
        };
        let is_regex = |body: &str| {
            body.len() > 3 && body.starts_with('/') && body.ends_with('/') && !body.contains(' ')
        };
        starts("%import ")
            || starts("%ignore ")
            || outline.lines().any(is_inlined)
            || bodies(":").any(is_regex)
    };
    match extension {
        "pest" => Some("pest"),
        "lark" => Some("lark"),
        "lalrpop" => Some("LALRPOP"),
        "llw" => Some("lelwel"),
        "atg" => Some("Coco/R"),
        _ if starts("COMPILER ") && starts("PRODUCTIONS") => Some("Coco/R"),
        _ if ["grammar;", "grammar<", "grammar("].into_iter().any(starts) => Some("LALRPOP"),
        _ if is_lelwel() => Some("lelwel"),
        _ if is_pest() => Some("pest"),
        _ if is_lark() => Some("lark"),
        _ => None,
    }
}

/// Whether a line starts with `grammar Name;`.
fn is_antlr_header(line: &str) -> bool {
    let words: Vec<_> =
        line.split_once(';').map_or("", |(header, _)| header).split_whitespace().take(4).collect();
    matches!(words[..], ["grammar", name] | ["lexer" | "parser", "grammar", name] if name.starts_with(char::is_alphabetic))
}

fn guess(notation: Notation, evidence: Evidence, reason: &'static str) -> Option<Guess> {
    Some(Guess { notation, evidence, reason: Some(reason) })
}

fn antlr(outline: &Outline) -> Option<Guess> {
    let mut fragments = outline.lines().filter_map(|line| line.strip_prefix("fragment "));
    let has_sign = outline.has_any(&["-> skip", "->skip", "-> channel", "<assoc"])
        || fragments.any(|name| name.starts_with(char::is_uppercase));
    guess(Notation::Antlr, Evidence::Strong, "it has ANTLR's commands or options").filter(|_| {
        has_sign && outline.rules().all(|rule| rule.arrow != "->" || rule.body.ends_with(';'))
    })
}

/// Guesses W3C EBNF. With `--ebnf`, a file with no sign that is special to that notation goes to the textbook reader.
fn w3c(outline: &Outline, is_ebnf_file: bool, has_ebnf_option: bool) -> Option<Guess> {
    let has_quotes = outline.has("\"");
    let has_class = outline.has_any(&["[^", "[#x", "a-z", "A-Z", "0-9"]) && outline.has("[");
    let has_postfix = outline.has_window(|[item, operator, next]| {
        (item.is_ascii_alphanumeric() || b")]\"".contains(&item))
            && b"*+?".contains(&operator)
            && b" \n)".contains(&next)
    });
    let is_ebnf =
        has_quotes || is_ebnf_file && has_postfix || outline.has_any(&["]+", "]*"]) && has_class;
    let has_exception = outline.has_any(&[" - \"", " - ["]) || has_postfix && outline.has(" - ");
    // In `E ::= E + T | "x"`, the `+` is no operator.
    let has_arithmetic =
        !has_postfix && (outline.has_any(&[" + ", " * "]) || outline.has(" - ") && !has_exception);
    let is_own = has_class || has_exception || outline.has("#x");
    let may_be = is_own || outline.has("[") || has_postfix && !has_ebnf_option;
    let evidence = if is_own && has_postfix { Evidence::Strong } else { Evidence::Weak };
    guess(Notation::W3cEbnf, evidence, "it has `::=` with classes, exceptions or postfix operators")
        .filter(|_| is_ebnf && may_be && !has_arithmetic)
}

fn abnf(outline: &Outline) -> Option<Guess> {
    let rules = outline.before_semicolons();
    let has_value = rules.has_window(|[sign, radix, digit]| {
        sign == b'%' && b"xdb".contains(&radix) && digit.is_ascii_hexdigit()
    });
    let has_prefix = rules.has_window(|[before, star, item]| {
        (before == b' ' || before.is_ascii_digit())
            && star == b'*'
            && (item.is_ascii_alphanumeric() || b"([\"".contains(&item))
    });
    let is_abnf = !rules.has_any(&["|", ",", "{"])
        && (has_value || rules.has("=/ ") || rules.has("\"") && (rules.has("/") || has_prefix));
    guess(Notation::Abnf, Evidence::Strong, "it has `=` with `/`, `%x` or a `*` before an item")
        .filter(|_| is_abnf)
}

fn iso(outline: &Outline) -> Option<Guess> {
    let is_ended = outline.has_any(&[";", ".\n"]);
    let has_sign = outline.has_any(&[",", "- \"", "= ?", "| ?", ", ?"]);
    // In `"f" ( x , y )`, the items have no commas between them, so the one comma is a terminal.
    let neighbours = outline.count(|[left, gap, right]| {
        let is_item =
            |byte: u8, signs: &[u8]| byte.is_ascii_alphanumeric() || signs.contains(&byte);
        let is_one_name = left.is_ascii_alphanumeric() && right.is_ascii_alphanumeric();
        gap == b' ' && is_item(left, b"\")]}") && is_item(right, b"\"([{") && !is_one_name
    });
    let commas = outline.count(|[_, sign, _]| sign == b',');
    let evidence = if neighbours < commas.max(1) { Evidence::Strong } else { Evidence::Weak };
    guess(Notation::IsoEbnf, evidence, "it has `=` with commas, exceptions or `? … ?`")
        .filter(|_| is_ended && outline.has("\"") && has_sign)
}
