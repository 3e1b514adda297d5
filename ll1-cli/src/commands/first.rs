//! `ll1 first`

use ll1_core::Symbol;

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::document::names::{Name, Names};
use crate::read::textbook::{is_epsilon_sign, with_plain_primes};

pub fn run(document: &Document, text: &str) -> Result<String, Diagnostic> {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let text = with_plain_primes(text);
    let text = text.split(' ').filter(|word| !is_epsilon_sign(word)).collect::<Vec<_>>().join(" ");
    let tokens = document.tokens().chain([grammar.end()]).map(Symbol::from);
    let names = Names::new(document, tokens.chain(grammar.rules().map(Symbol::from)));
    let (mut symbols, mut end) = (Vec::new(), 0);
    while let Some(Name { symbol, span }) = names.next(&text, end) {
        end = span.end;
        let Some(symbol) = symbol else {
            let word = &text[text[..span.start].rfind(' ').map_or(0, |space| space + 1)..end];
            return Err(Diagnostic::error(format!("`{word}` is not a symbol of the grammar"))
                .line(format!(" rules: {}", labels.list(document.named_rules())))
                .line(format!("tokens: {}", labels.list(document.tokens()))));
        };
        symbols.push(symbol);
    }
    let first = labels.set(&analysis.first_of(&symbols), document.is_nullable(&symbols));
    Ok(format!("FIRST({}) = {first}\n", labels.string(&symbols)))
}
