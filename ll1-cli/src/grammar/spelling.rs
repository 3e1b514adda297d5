//! Symbols as text, written for people.

use std::borrow::Cow;
use std::collections::HashSet;

use ll1_core::{Grammar, ProductionId, Sample, Symbol, TokenSet};

use crate::diagnostic;

/// The name of the end marker: `$`, or `⊣` where the grammar uses `$` itself.
pub fn end_name(grammar: &Grammar) -> String {
    let tokens = grammar.tokens().map(|token| grammar.token_name(token));
    let names = tokens.chain(grammar.rules().map(|rule| grammar.rule_name(rule)));
    let taken: HashSet<_> = names.filter(|name| name.starts_with(['$', '⊣'])).collect();
    let mut candidates =
        std::iter::once("$".to_owned()).chain((1..).map(|count| "⊣".repeat(count)));
    candidates.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

/// Formats the symbols, productions and sets of one grammar.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    pub grammar: &'a Grammar,
    pub end: &'a str,
}

impl<'a> Labels<'a> {
    /// The exact name of a symbol, with nothing added to delimit it.
    pub fn name(self, symbol: impl Into<Symbol>) -> &'a str {
        let symbol = symbol.into();
        if symbol == self.grammar.end().into() {
            self.end
        } else {
            self.grammar.symbol_name(symbol)
        }
    }

    /// The name of a symbol, delimited if it could be mistaken for several symbols.
    pub fn symbol(self, symbol: impl Into<Symbol>) -> Cow<'a, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let is_enclosed = [('⟨', '⟩'), ('"', '"'), ('\'', '\'')]
            .iter()
            .any(|&(a, b)| name.starts_with(a) && name.ends_with(b));
        match symbol {
            _ if !name.contains(char::is_whitespace) || is_enclosed => name.into(),
            Symbol::Rule(_) if name.ends_with('>') => name.into(),
            Symbol::Token(_) => format!("'{name}'").into(),
            Symbol::Rule(_) => format!("<{name}>").into(),
        }
    }

    /// A string of symbols, or ε.
    pub fn string(self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() { "ε".to_owned() } else { self.spaced(symbols.iter().copied()) }
    }

    pub fn spaced(self, symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> String {
        symbols.into_iter().map(|symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// The names of some symbols in backticks, as a list in a sentence.
    pub fn list(self, symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> String {
        diagnostic::list(symbols.into_iter().map(|symbol| self.name(symbol)))
    }

    /// A production, as `A → α`.
    pub fn production(self, production: ProductionId) -> String {
        let rule = self.symbol(self.grammar.rule_of(production));
        format!("{rule} → {}", self.string(self.grammar.symbols(production)))
    }

    /// A production and the condition on which it is taken, as `A → α [condition]`.
    pub fn production_if(self, production: ProductionId, condition: Option<&str>) -> String {
        let condition = condition.map(|condition| format!(" [{condition}]"));
        self.production(production) + &condition.unwrap_or_default()
    }

    /// A set of tokens, as `{ a, b, ε }`.
    pub fn set(self, tokens: &TokenSet, has_epsilon: bool) -> String {
        let member = |token| match self.symbol(token) {
            name if matches!(&*name, "," | "{" | "}") => format!("'{name}'").into(),
            name => name,
        };
        let members: Vec<_> =
            tokens.iter().map(member).chain(has_epsilon.then_some("ε".into())).collect();
        if members.is_empty() { "∅".to_owned() } else { format!("{{ {} }}", members.join(", ")) }
    }

    /// The tokens of a sample, with a count for those that are left out.
    pub fn sample(self, sample: &Sample) -> String {
        let (head, tail) =
            (self.spaced(sample.head.iter().copied()), self.spaced(sample.tail.iter().copied()));
        match sample.elided {
            0 => head,
            u64::MAX => format!("{head} … (too many to count) … {tail}"),
            more => format!("{head} … ({more} more) … {tail}"),
        }
    }

    /// The lengths of the names in a set, to estimate the size of an output before building it.
    pub fn lengths(self, tokens: &TokenSet) -> impl Iterator<Item = usize> {
        tokens.iter().map(move |token| self.name(token).len())
    }

    /// An estimate of the length of the text that [`production`](Self::production) returns.
    pub fn production_len(self, production: ProductionId) -> usize {
        let right =
            self.grammar.symbols(production).iter().map(|&symbol| self.name(symbol).len() + 1);
        self.name(self.grammar.rule_of(production)).len() + right.sum::<usize>()
    }
}
