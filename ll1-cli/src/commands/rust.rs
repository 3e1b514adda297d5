//! `ll1 rust`

use std::collections::{HashMap, HashSet};

use ll1_core::{RuleId, Symbol};

use crate::diagnostic::Diagnostic;
use crate::document::{Document, Notation};
use crate::grammar::shape::Shape;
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
    let Document { grammar, analysis, .. } = document;
    if let Notation::Macro(_) = document.notation {
        return Err(Diagnostic::error(format!("{} is a `grammar!` already", document.source.name)));
    }
    if syn::parse_str::<syn::Ident>(module).is_err() {
        return Err(Diagnostic::error(format!(
            "`{}` cannot be the name of a module",
            module.escape_debug()
        )));
    }
    let rules: Vec<_> =
        document.named_rules().filter(|&rule| analysis.is_reachable(rule)).collect();
    if rules.len() < document.named_rules().count() {
        notes.push(Diagnostic::note("rules that are not reached are left out"));
    }
    let writer = Writer { document, identifiers: identifiers(document, &rules) };

    let mut text = format!("ll1::grammar! {{\n    pub mod {module};\n\n");
    text += "    // Each terminal matches its own name. To match more, declare it, as in\n";
    text += "    // `token id = r\"[a-z]+\";`, and write it without quotes.\n";
    text += &format!("    skip {};\n\n", blanks(document));
    for rule in rules {
        let visibility = if grammar.is_entry(rule) { "pub " } else { "" };
        let head = format!("    {visibility}rule {}", writer.identifiers[&rule]);
        let alternatives: Vec<_> =
            document.shapes(rule).iter().map(|shape| writer.sequence(shape)).collect();
        let line = format!("{head} = {};\n", alternatives.join(" | "));
        text += &if line.len() <= LINE_WIDTH {
            line
        } else {
            format!("{head}\n        = {};\n", alternatives.join("\n        | "))
        };
    }
    text += "}\n";
    notes.extend(warning(document, &text));
    Ok(text)
}

/// The macro has limits that textbook grammars do not, so even an LL(1) grammar may not compile.
fn warning(document: &Document, text: &str) -> Option<Diagnostic> {
    if document.is_ll1() {
        let cause = rust_file::first_error(text)?;
        return Some(Diagnostic::warning(format!("this may not compile: {cause}")));
    }
    let warning = Diagnostic::warning("the grammar is not LL(1), so this will not compile");
    Some(warning.help("`ll1 check` says why, and `ll1 fix FILE | ll1 rust -` may mend it"))
}

/// If a terminal starts with a blank, skip blanks one at a time, or the longest match would swallow it.
fn blanks(document: &Document) -> &'static str {
    let has_blank = document
        .grammar
        .tokens()
        .any(|token| document.bare_name(token.into()).starts_with(char::is_whitespace));
    if has_blank { r#"r"\s""# } else { r#"r"\s+""# }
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
    identifiers: HashMap<RuleId, String>,
}

impl Writer<'_> {
    fn sequence(&self, shape: &Shape) -> String {
        match shape {
            Shape::Sequence(items) if !items.is_empty() => {
                items.iter().map(|item| self.sequence(item)).collect::<Vec<_>>().join(" ")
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
            Shape::Symbol(token) => format!("{:?}", self.document.bare_name(*token)),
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
