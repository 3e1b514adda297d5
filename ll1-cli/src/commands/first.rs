//! `ll1 first`

use ll1_core::Symbol;

use crate::diagnostic::{Diagnostic, list};
use crate::document::Document;
use crate::document::names::{Name, Names};
use crate::read::textbook::{is_epsilon_sign, with_plain_primes};

pub fn run(document: &Document, text: &str) -> Result<String, Diagnostic> {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let text = with_plain_primes(text)
        .split(' ')
        .filter(|word| !is_epsilon_sign(word))
        .collect::<Vec<_>>()
        .join(" ");
    let known = grammar
        .tokens()
        .chain([grammar.end()])
        .map(Symbol::from)
        .chain(grammar.rules().map(Symbol::from));
    let (names, mut symbols, mut end) = (Names::new(document, known), Vec::new(), 0);
    while let Some(Name { symbol, span }) = names.next(&text, end) {
        end = span.end;
        if let Some(symbol) = symbol {
            symbols.push(symbol);
            continue;
        }
        let start = text[..span.start].rfind(' ').map_or(0, |space| space + 1);
        let error = Diagnostic::error(format!(
            "`{}` is not a symbol of the grammar",
            &text[start..span.end]
        ));
        let error = error.line(format!(
            " rules: {}",
            list(document.named_rules().map(|rule| labels.name(rule)))
        ));
        return Err(error
            .line(format!("tokens: {}", list(grammar.tokens().map(|token| labels.name(token))))));
    }
    let first = labels.set(&analysis.first_of(&symbols), analysis.nullable_of(&symbols));
    Ok(format!("FIRST({}) = {first}\n", labels.string(&symbols)))
}
