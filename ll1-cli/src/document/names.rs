//! Reads the symbol names in a command-line argument.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use ll1_core::Symbol;

use super::Document;
use crate::diagnostic::Span;

/// Reads names of the given symbols, with or without spaces between them. The longest name wins.
///
/// Stops at the first text that is not a name, and also returns its span.
pub fn read_names(
    document: &Document,
    symbols: impl Iterator<Item = Symbol> + Clone,
    text: &str,
) -> (Vec<(Symbol, Span)>, Option<Span>) {
    let mut by_name: HashMap<Cow<str>, Symbol> = HashMap::new();
    for symbol in symbols.clone() {
        by_name.insert(document.bare_name(symbol).into(), symbol);
    }
    for symbol in symbols {
        by_name.insert(document.labels().symbol(symbol), symbol);
        if symbol.rule().is_some() {
            by_name.entry(format!("<{}>", document.bare_name(symbol)).into()).or_insert(symbol);
        }
    }
    let lengths: BTreeSet<_> =
        by_name.keys().map(|name| name.len()).filter(|&len| len > 0).collect();

    let mut found = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let mut candidates = lengths.range(..=rest.len()).rev();
        let Some((len, &symbol)) =
            candidates.find_map(|&len| Some((len, by_name.get(rest.get(..len)?)?)))
        else {
            return (
                found,
                Some(start..start + rest.find(char::is_whitespace).unwrap_or(rest.len())),
            );
        };
        found.push((symbol, start..start + len));
        rest = rest[len..].trim_start();
    }
    (found, None)
}
