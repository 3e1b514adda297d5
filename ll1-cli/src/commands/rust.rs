//! `ll1 rust`

use std::collections::{HashMap, HashSet};

use ll1_core::{RuleId, Symbol, TokenId};

use crate::diagnostic::Diagnostic;
use crate::document::{Document, Notation};
use crate::grammar::shape::Shape;
use crate::read::lower::Origins;
use crate::read::rust_file;

/// Keywords of `grammar!` that Rust does not reserve, and names that the generated module already uses.
const RESERVED: [&str; 9] =
    ["rule", "token", "skip", "until", "then", "gen", "tree", "expected", "generate"];
/// A rule longer than this gets a line for each alternative.
const LINE_WIDTH: usize = 100;

pub fn run(
    document: &Document,
    module: &str,
    notes: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let Notation::Textbook(origins) = &document.notation else {
        return Err(Diagnostic::error(format!("{} is a `grammar!` already", document.source.name)));
    };
    if syn::parse_str::<syn::Ident>(module).is_err() {
        let module = module.escape_debug();
        return Err(Diagnostic::error(format!("`{module}` cannot be the name of a module")));
    }
    let (reached, unreached): (Vec<_>, Vec<_>) =
        document.named_rules().partition(|&rule| document.analysis.is_reachable(rule));
    let identifiers = identifiers(document, &[&reached[..], &unreached].concat());
    let writer = Writer { document, origins, identifiers };

    let mut text = format!("ll1::grammar! {{\n    pub mod {module};\n\n");
    text += "    // Each terminal matches its own name. To match more, declare it, as in\n";
    text += "    // `token id = r\"[a-z]+\";`, and write it without quotes.\n";
    text += &format!("    skip {};\n\n", writer.blanks());
    text.extend(reached.iter().map(|&rule| writer.rule(rule)));
    if !unreached.is_empty() {
        let names = document.labels().list(unreached.iter().copied());
        let note = Diagnostic::note(format!("rules that are not reached are comments: {names}"));
        notes.push(note.help("name each start symbol with --start"));
        text += "\n    // The start symbol does not reach these rules.\n";
        text.extend(unreached.iter().map(|&rule| commented(&writer.rule(rule))));
    }
    if !origins.lexical_rules.is_empty() {
        let note = Diagnostic::note("the rules for the lexer are comments");
        notes.push(note.help("write a `token` or a `skip` for each that is not a plain literal"));
        text += "\n    // The source's rules for the lexer.\n";
        let sources = origins.lexical_rules.iter().map(|span| &document.source.text[span.clone()]);
        text.extend(sources.map(commented));
    }
    text += "}\n";
    notes.extend(warning(document, &text));
    Ok(text)
}

/// A warning if `text` may not compile. The macro has limits of its own, so that can happen even to an LL(1) grammar.
fn warning(document: &Document, text: &str) -> Option<Diagnostic> {
    if document.is_ll1() {
        let cause = rust_file::first_error(text)?;
        return Some(Diagnostic::warning(format!("this may not compile: {cause}")));
    }
    let warning = Diagnostic::warning("the grammar is not LL(1), so this will not compile");
    Some(warning.help("`ll1 check` says why, and `ll1 fix FILE | ll1 rust -` may mend it"))
}

/// Lines as comments inside the `grammar!`.
fn commented(lines: &str) -> String {
    let comment = |line: &str| format!("    // {}", line.strip_prefix("    ").unwrap_or(line));
    lines.lines().map(|line| comment(line).trim_end().to_owned() + "\n").collect()
}

/// A distinct Rust identifier for each rule: `E'` is `E_prime`, and `if stmt` is `if_stmt`.
fn identifiers(document: &Document, rules: &[RuleId]) -> HashMap<RuleId, String> {
    let mut taken = HashSet::new();
    let mut identify = |rule: RuleId| {
        let name = document.grammar.rule_name(rule).replace('\'', "_prime");
        let mut stem: String =
            name.chars().map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' }).collect();
        if !stem.starts_with(unicode_ident::is_xid_start) {
            stem.insert_str(0, "rule_");
        }
        if RESERVED.contains(&stem.as_str()) || syn::parse_str::<syn::Ident>(&stem).is_err() {
            stem.push('_');
        }
        if !taken.insert(stem.clone()) {
            stem += &format!("_{}", rule.index());
            while !taken.insert(stem.clone()) {
                stem.push('_');
            }
        }
        stem
    };
    rules.iter().map(|&rule| (rule, identify(rule))).collect()
}

struct Writer<'a> {
    document: &'a Document<'a>,
    origins: &'a Origins,
    identifiers: HashMap<RuleId, String>,
}

impl Writer<'_> {
    fn rule(&self, rule: RuleId) -> String {
        let visibility = if self.document.grammar.is_entry(rule) { "pub " } else { "" };
        let head = format!("    {visibility}rule {}", self.identifiers[&rule]);
        let alternatives: Vec<_> =
            self.document.shapes(rule).iter().map(|shape| self.sequence(shape)).collect();
        let line = format!("{head} = {};\n", alternatives.join(" | "));
        if line.len() <= LINE_WIDTH {
            return line;
        }
        format!("{head}\n        = {};\n", alternatives.join("\n        | "))
    }

    /// The regex of the `skip`. If a terminal starts with a blank, the regex matches one blank at a time, since a longer
    /// skip would swallow that terminal.
    fn blanks(&self) -> &'static str {
        let mut texts = self.document.grammar.tokens().map(|token| self.text(token));
        let has_blank_terminal = texts.any(|text| text.starts_with(char::is_whitespace));
        if has_blank_terminal { r#"r"\s""# } else { r#"r"\s+""# }
    }

    /// The text that a token matches. It is empty for a token that stands for the end of the input.
    fn text(&self, token: TokenId) -> &str {
        self.origins.texts.get(&token).map_or(self.document.bare_name(token.into()), String::as_str)
    }

    fn sequence(&self, shape: &Shape) -> String {
        match shape {
            Shape::Sequence(items) => {
                let written = |item: &Shape| match item {
                    Shape::Sequence(group) if group.len() > 1 => self.atom(item),
                    _ => self.sequence(item),
                };
                let items: Vec<_> = items.iter().map(written).filter(|item| item != "()").collect();
                if items.is_empty() { "()".to_owned() } else { items.join(" ") }
            }
            Shape::Optional(inner) => match &**inner {
                Shape::Repeat { item, .. } => self.atom(item) + "*",
                item => self.atom(item) + "?",
            },
            Shape::Repeat { item, .. } => self.atom(item) + "+",
            _ => self.atom(shape),
        }
    }

    /// The shape as text to which `?`, `*` or `+` can be appended.
    fn atom(&self, shape: &Shape) -> String {
        match shape {
            Shape::Symbol(Symbol::Rule(rule)) => self.identifiers[rule].clone(),
            Shape::Symbol(Symbol::Token(token)) => match self.text(*token) {
                "" => "()".to_owned(),
                text => format!("{text:?}"),
            },
            Shape::Sequence(items) if items.is_empty() => "()".to_owned(),
            Shape::Sequence(items) if items.len() == 1 => self.atom(&items[0]),
            Shape::Choice(alternatives) => format!(
                "({})",
                alternatives.iter().map(|each| self.sequence(each)).collect::<Vec<_>>().join(" | ")
            ),
            _ => format!("({})", self.sequence(shape)),
        }
    }
}
