//! Finds where two tokens *meet*, that is, can both come next, and an input that leads there.
//!
//! They meet exactly if allowing one in place of the other would give the grammar a conflict.

use std::collections::HashSet;

use ll1_core::{
    Analysis, ConflictKind, Example, Grammar, GrammarBuilder, ProductionId, RuleId, Symbol,
    TokenId, TokenSet,
};

use super::structure::Repaired;
use crate::program::Program;

/// A row with two productions, each with the token on which it can be picked.
pub(crate) type Meeting = (RuleId, [(ProductionId, TokenId); 2]);

/// The first row in which `one` and `other` pick different productions.
pub(crate) fn find(
    Program { grammar, analysis, .. }: &Program,
    one: TokenId,
    other: TokenId,
) -> Option<Meeting> {
    grammar.rules().filter(|&row| analysis.is_reachable(row)).find_map(|row| {
        let takers = |token| {
            grammar
                .alternatives(row)
                .iter()
                .copied()
                .filter(move |&each| analysis.select(each).contains(token))
        };
        let (first, second) = takers(one)
            .find_map(|first| Some((first, takers(other).find(|&second| second != first)?)))?;
        Some((row, [(first, one), (second, other)]))
    })
}

/// The program's BNF, with a separate token for the uses of a soft keyword that `#[greedy]`
/// resolves. The keyword's own token is left with the *contested* uses.
pub(crate) struct Contested {
    pub grammar: Grammar,
    /// The keyword that each of the new tokens stands for.
    keywords: Vec<TokenId>,
}

impl Contested {
    pub fn new(program: &Program, soft_keywords: &[(TokenId, TokenId)]) -> Self {
        let greedy: HashSet<_> =
            program.greedy_literals.iter().map(|&(literal, _)| literal).collect();
        let mut builder = with_same_names(&program.grammar);
        let twins: Vec<_> = soft_keywords.iter().map(|_| builder.token("")).collect();
        copy_productions(&program.grammar, &mut builder, &|position, token| match soft_keywords
            .binary_search_by_key(&token, |each| each.0)
        {
            Ok(index) if greedy.contains(&program.place_of(position)) => twins[index].into(),
            _ => token.into(),
        });
        Self {
            grammar: builder.build(),
            keywords: soft_keywords.iter().map(|each| each.0).collect(),
        }
    }

    /// The token of the program that one of this grammar stands for.
    pub fn original(&self, token: TokenId) -> TokenId {
        let first_twin = self.grammar.token_count() - self.keywords.len();
        token.index().checked_sub(first_twin).map_or(token, |index| self.keywords[index])
    }
}

/// An input that leads to `meeting` in `grammar`, with a choice for each of its sides.
pub(crate) fn example(
    program: &Program,
    grammar: &Grammar,
    (row, [(first, one), (second, other)]): Meeting,
) -> Option<Example> {
    let Repaired { grammar, analysis } = widened(grammar, &[(one, other)]);
    let starts = |production| analysis.first_of(grammar.symbols(production)).contains(one);
    let mut conflict = analysis.conflicts().first()?.clone();
    (conflict.rule, conflict.tokens) = (row, TokenSet::of(one));
    (conflict.kind, conflict.productions) = match (starts(first), starts(second)) {
        (true, true) => (ConflictKind::FirstFirst, [first, second]),
        (true, false) => (ConflictKind::FirstFollow, [first, second]),
        (false, _) => (ConflictKind::FirstFollow, [second, first]),
    };
    let mut example = program.examples(&grammar, &analysis).find(&conflict)?;
    if conflict.productions[0] != first {
        example.choices.reverse();
    }
    Some(example)
}

/// `grammar` with the first token of each pair allowed wherever the second is. Ids keep their meaning.
pub(crate) fn widened(grammar: &Grammar, pairs: &[(TokenId, TokenId)]) -> Repaired {
    let mut builder = with_same_names(grammar);
    // Each second token becomes a rule that matches its first ones too.
    let mut rules = vec![None; grammar.token_count()];
    for (_, wide) in pairs {
        rules[wide.index()].get_or_insert_with(|| builder.rule(""));
    }
    copy_productions(grammar, &mut builder, &|_, token| {
        rules[token.index()].map_or(token.into(), Symbol::Rule)
    });
    for wide in grammar.tokens() {
        let Some(rule) = rules[wide.index()] else { continue };
        builder.production(rule, [wide.into()]);
        for &(narrow, _) in pairs.iter().filter(|pair| pair.1 == wide) {
            builder.production(rule, [narrow.into()]);
        }
    }
    let grammar = builder.build();
    Repaired { analysis: Analysis::new(&grammar), grammar }
}

/// A builder with the tokens, rules and entries of `grammar`, under the same ids.
pub(super) fn with_same_names(grammar: &Grammar) -> GrammarBuilder {
    let mut builder = GrammarBuilder::new();
    for token in grammar.tokens() {
        builder.token(grammar.token_name(token));
    }
    for rule in grammar.rules() {
        builder.rule(grammar.rule_name(rule));
    }
    for &entry in grammar.entries() {
        builder.entry(entry);
    }
    builder
}

fn copy_productions(
    grammar: &Grammar,
    builder: &mut GrammarBuilder,
    replace: &dyn Fn((ProductionId, usize), TokenId) -> Symbol,
) {
    for production in grammar.productions() {
        let symbols =
            grammar.symbols(production).iter().enumerate().map(|(index, &symbol)| match symbol {
                Symbol::Token(token) => replace((production, index), token),
                rule => rule,
            });
        builder.production(grammar.rule_of(production), symbols);
    }
}
