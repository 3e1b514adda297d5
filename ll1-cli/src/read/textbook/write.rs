//! Writes a grammar as text that [`read`](super::read) reads back as the same grammar.

use ll1_core::{Grammar, Symbol};
use unicode_width::UnicodeWidthStr;

use crate::args::TextbookOptions;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::read::lower::Lowered;

/// The styles of quoting symbols, the simplest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Style {
    Bare,
    QuotedTerminals,
    AngledRules,
}

/// A rule longer than this gets a line for each alternative.
const LINE_WIDTH: usize = 100;
/// Arrows line up after names that are no wider than this.
const ALIGNED_WIDTH: usize = 24;

/// The plainest text that reads back as this grammar, with nothing assumed. Token names are their bare spellings.
pub fn grammar(grammar: &Grammar) -> Result<String, Diagnostic> {
    let too_large = |what: String| {
        Diagnostic::error(format!("the rewritten grammar would be over the limit of {what}"))
    };
    if grammar.rule_count() > limits::RULES {
        return Err(too_large(format!("{} rules", limits::RULES)));
    }
    // Each alternative has a bar or an arrow, and an empty one has its ε.
    let lexemes =
        grammar.productions().map(|production| 1 + grammar.symbols(production).len().max(1));
    if lexemes.sum::<usize>() > limits::SYMBOLS {
        return Err(too_large(format!("{} symbols", limits::SYMBOLS)));
    }
    let too_long = || too_large(format!("{} MB", limits::FILE_BYTES >> 20));
    let symbols = grammar.productions().flat_map(|production| grammar.symbols(production));
    if symbols.map(|&symbol| grammar.symbol_name(symbol).len()).sum::<usize>() > limits::FILE_BYTES
    {
        return Err(too_long());
    }
    for style in [Style::Bare, Style::QuotedTerminals, Style::AngledRules] {
        let text = written(grammar, style);
        if text.len() > limits::FILE_BYTES {
            return Err(too_long());
        }
        let mut assumptions = Vec::new();
        let read = super::read(&text, &[], &TextbookOptions::default(), &mut assumptions);
        if read.is_ok_and(|read| is_same(grammar, &read))
            && (assumptions.is_empty() || style == Style::AngledRules)
        {
            return Ok(text);
        }
    }
    Err(Diagnostic::error("a name in this grammar cannot be written so that it reads back")
        .help("use shorter or plainer names"))
}

fn written(grammar: &Grammar, style: Style) -> String {
    let name = |symbol| match (symbol, grammar.symbol_name(symbol)) {
        (Symbol::Token(_), name) if style >= Style::QuotedTerminals => {
            format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
        }
        (Symbol::Rule(_), name) if style == Style::AngledRules => format!("<{name}>"),
        (_, name) => name.to_owned(),
    };
    let mut text = String::new();
    if !grammar.entries().iter().copied().eq(grammar.rules().take(1)) {
        text.extend(
            grammar.entries().iter().map(|&entry| format!("%start {}\n", name(entry.into()))),
        );
    }
    let widths = grammar.rules().map(|rule| name(rule.into()).width());
    let column = widths.filter(|&width| width <= ALIGNED_WIDTH).max().unwrap_or(0);
    for rule in grammar.rules() {
        let alternatives = grammar.alternatives(rule).iter().map(|&production| {
            match grammar.symbols(production) {
                [] => "ε".to_owned(),
                symbols => symbols.iter().copied().map(name).collect::<Vec<_>>().join(" "),
            }
        });
        let alternatives: Vec<_> = alternatives.collect();
        let fits = column
            + alternatives.iter().map(|alternative| alternative.width() + 3).sum::<usize>()
            <= LINE_WIDTH;
        let bar = if fits { " | ".to_owned() } else { format!("\n{:column$}  | ", "") };
        let left = name(rule.into());
        let padding = " ".repeat(column.saturating_sub(left.width()));
        text += &format!("{left}{padding} -> {}\n", alternatives.join(&bar));
    }
    text
}

fn is_same(grammar: &Grammar, read: &Lowered) -> bool {
    let is_same_symbol = |(&ours, &theirs): (&Symbol, &Symbol)| match (ours, theirs) {
        (Symbol::Token(ours), Symbol::Token(theirs)) => {
            grammar.token_name(ours) == read.spellings[theirs.index()]
        }
        _ => ours == theirs,
    };
    let other = &read.grammar;
    let ours = grammar.rules().flat_map(|rule| grammar.alternatives(rule));
    let names = grammar.rules().map(|rule| grammar.rule_name(rule));
    names.eq(other.rules().map(|rule| other.rule_name(rule)))
        && grammar.entries() == other.entries()
        && grammar.production_count() == other.production_count()
        && ours.zip(other.productions()).all(|(&ours, theirs)| {
            let (a, b) = (grammar.symbols(ours), other.symbols(theirs));
            grammar.rule_of(ours) == other.rule_of(theirs)
                && a.len() == b.len()
                && a.iter().zip(b).all(is_same_symbol)
        })
}
