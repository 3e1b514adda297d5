//! Symbols as text, written for people.

use std::borrow::Cow;
use std::collections::HashSet;

use ll1_core::{Grammar, ProductionId, Sample, Symbol, TokenSet};
use ll1_syntax::program::Program;

use super::columns::{self, Column, Line};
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

/// The [`members`](Labels::members) of a set, as in `a, ε; after a line end: b, c`.
pub fn by_line(
    members: &[Column],
    has_epsilon: bool,
    separator: &str,
    name: impl Fn(&Column) -> String,
) -> String {
    let group = |line: Line| {
        let mut names = Vec::from_iter(members.iter().filter(|each| each.line == line).map(&name));
        names.extend((has_epsilon && line == Line::Any).then(|| "ε".to_owned()));
        let title = line.words().map(|words| format!("{words}: ")).unwrap_or_default();
        (!names.is_empty()).then(|| title + &names.join(separator))
    };
    Vec::from_iter([Line::Any, Line::Same, Line::Later].into_iter().filter_map(group)).join("; ")
}

/// Formats the symbols, productions and sets of one grammar.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    pub grammar: &'a Grammar,
    pub end: &'a str,
    /// For a `grammar!`: its program, which knows the cases of the tokens.
    pub program: Option<&'a Program>,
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
            Symbol::Rule(_) if name.ends_with(']') && self.program.is_some() => name.into(),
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
        let attribute = if self.grammar.is_fallback(production) { "#[fallback] " } else { "" };
        format!("{rule} → {attribute}{}", self.string(self.grammar.symbols(production)))
    }

    /// A production and the condition on which it is taken, as `A → α [condition]`.
    pub fn production_if(self, production: ProductionId, condition: Option<&str>) -> String {
        let condition = condition.map(|condition| format!(" [{condition}]"));
        self.production(production) + &condition.unwrap_or_default()
    }

    /// The members of a set as they are shown, ordered by their line.
    pub fn members(self, cases: &TokenSet) -> Vec<Column> {
        let is_shown = |&token: &_| {
            token == self.grammar.end() || self.program.is_none_or(|all| all.token(token).is_some())
        };
        let tokens: TokenSet = cases.iter().map(|case| self.grammar.token_of(case)).collect();
        let split = |token| columns::split(self.program, token, |case| cases.contains(case));
        let mut members: Vec<_> = tokens.iter().filter(is_shown).flat_map(split).collect();
        members.retain(|member| cases.contains(member.case));
        members.sort_by_key(|member| member.line);
        members
    }

    /// The token of a column, as `NAME`, `NAME="let"` or `NAME≠"let"`.
    pub fn token(self, column: &Column) -> String {
        let except = column.except.iter().flat_map(|&keyword| ["≠", self.name(keyword)]);
        std::iter::once(self.name(column.kind)).chain(except).collect()
    }

    /// The exact name of a column, as in `NAME after a line end`.
    pub fn column(self, column: &Column) -> String {
        column.line.after(&self.token(column))
    }

    /// The token of a column, delimited if it could be mistaken for several symbols.
    fn member(self, column: &Column) -> String {
        if self.program.is_some() { self.token(column) } else { self.symbol(column.kind).into() }
    }

    /// A set of tokens, as `{ a, b, ε }`.
    pub fn set(self, tokens: &TokenSet, has_epsilon: bool) -> String {
        let name = |member: &Column| match self.member(member) {
            name if matches!(&*name, "," | "{" | "}") => format!("'{name}'"),
            name => name,
        };
        let members = by_line(&self.members(tokens), has_epsilon, ", ", name);
        if members.is_empty() { "∅".to_owned() } else { format!("{{ {members} }}") }
    }

    /// Some [`members`](Self::members) of a set, as `a b`.
    pub fn spaced_members(self, members: &[Column]) -> String {
        by_line(members, false, " ", |member| self.member(member))
    }

    /// A set of tokens, as `a b`.
    pub fn spaced_set(self, tokens: &TokenSet) -> String {
        self.spaced_members(&self.members(tokens))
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
