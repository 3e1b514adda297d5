//! Reads the symbol names in a command-line argument.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use ll1_core::{Symbol, TokenId};
use ll1_runtime::lex::context::find_line_end;

use super::Document;
use crate::diagnostic::Span;
use crate::read::textbook::is_epsilon_sign;

/// Finds the names of symbols in a text. Names need no spaces between them, and the longest name wins.
pub struct Names<'a> {
    document: &'a Document<'a>,
    by_name: HashMap<Cow<'a, str>, Symbol>,
    lengths: BTreeSet<usize>,
}

/// A name in a text, or a word that names no symbol.
pub struct Name {
    pub symbol: Option<Symbol>,
    pub span: Span,
}

impl<'a> Names<'a> {
    pub fn new(document: &'a Document, symbols: impl Iterator<Item = Symbol> + Clone) -> Self {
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
        let lengths = by_name.keys().map(|name| name.len()).filter(|&len| len > 0).collect();
        Self { document, by_name, lengths }
    }

    pub fn of_tokens(document: &'a Document) -> Self {
        Self::new(document, document.kinds().map(Symbol::from))
    }

    /// The name or other word that follows any blanks at `offset`, or `None` at the end of the text.
    pub fn next(&self, text: &str, offset: usize) -> Option<Name> {
        let rest = Some(text[offset..].trim_start()).filter(|rest| !rest.is_empty())?;
        let mut lengths = self.lengths.range(..=rest.len()).rev();
        let found = lengths.find_map(|&len| Some((len, *self.by_name.get(rest.get(..len)?)?)));
        let word = || rest.find(char::is_whitespace).unwrap_or(rest.len());
        let (start, len) = (text.len() - rest.len(), found.map_or_else(word, |(len, _)| len));
        Some(Name { symbol: found.map(|(_, symbol)| symbol), span: start..start + len })
    }

    /// Like [`next`](Self::next), for the input of a parse: a final `ε` or end marker counts as the end of the text.
    pub fn next_in_input(&self, text: &str, offset: usize) -> Option<Name> {
        let is_nothing = |rest: &str| rest == self.document.labels().end || is_epsilon_sign(rest);
        self.next(text, offset)
            .filter(|name| name.symbol.is_some() || !is_nothing(text[name.span.start..].trim_end()))
    }

    /// Whether the blanks between two names have a line end, and the grammar minds that.
    pub fn has_line_end(&self, blanks: &str) -> bool {
        self.document.program().is_some_and(|program| program.cases.has_lines)
            && find_line_end(blanks.as_bytes(), false).is_some()
    }

    /// The plainest name that is read as `token`.
    pub fn spelling(&self, token: TokenId) -> Cow<'a, str> {
        let bare = self.document.bare_name(token.into());
        let is_own = self.next(bare, 0).is_some_and(|name| name.symbol == Some(token.into()));
        if is_own { bare.into() } else { self.document.labels().symbol(token) }
    }
}
