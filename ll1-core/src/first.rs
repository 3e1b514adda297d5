//! FIRST: the tokens that can start a string.
//!
//! For each production `A → α X β` in which α is nullable:
//!
//! 1. If X is a token, it is in FIRST(A).
//! 2. If X is a rule, FIRST(A) includes FIRST(X).

use crate::derives::all_nullable;
use crate::{Analysis, Grammar, ProductionId, Symbol, TokenId, TokenSet, graph};

/// FIRST of each rule, by the given productions.
pub(crate) fn solve(
    grammar: &Grammar,
    productions: impl Iterator<Item = ProductionId>,
    nullable: &[bool],
) -> Vec<TokenSet> {
    let mut first = vec![TokenSet::new(); grammar.rule_count()];
    let mut includes = vec![Vec::new(); grammar.rule_count()];
    for production in productions {
        let a = grammar.rule_of(production).index();
        for &symbol in leading(grammar.symbols(production), nullable) {
            match symbol {
                Symbol::Token(x) => _ = first[a].insert(x),
                Symbol::Rule(x) => includes[a].push(x.index()),
            }
        }
    }
    graph::propagate(&mut first, &includes);
    first
}

/// FIRST of a string of symbols, given FIRST of each rule.
pub(crate) fn of_string(symbols: &[Symbol], nullable: &[bool], first: &[TokenSet]) -> TokenSet {
    let mut tokens = TokenSet::new();
    for &symbol in leading(symbols, nullable) {
        match symbol {
            Symbol::Token(token) => tokens.insert(token),
            Symbol::Rule(rule) => tokens.union_with(&first[rule.index()]),
        };
    }
    tokens
}

/// The symbols that have only such ones before them as can be empty before `token`.
pub(crate) fn leading_to<'a>(
    token: TokenId,
    symbols: &'a [Symbol],
    sets: &Analysis,
) -> &'a [Symbol] {
    let solid = symbols.iter().position(|&symbol| !sets.passes_of(&[symbol]).contains(token));
    solid.map_or(symbols, |last| &symbols[..=last])
}

/// The symbols that have only nullable ones before them.
pub(crate) fn leading<'a>(symbols: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    let solid = symbols.iter().position(|&symbol| !all_nullable(&[symbol], nullable));
    solid.map_or(symbols, |last| &symbols[..=last])
}
