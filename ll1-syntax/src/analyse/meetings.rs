//! Finds where two tokens *meet*, that is, can both come next, and an input that leads there.
//!
//! They meet exactly if allowing one in place of the other would give the grammar a conflict.

use std::collections::HashSet;

use ll1_core::{
    Analysis, ConflictKind, Example, Grammar, GrammarBuilder, ProductionId, RuleId, Sample, Symbol,
    TokenId, TokenSet,
};

use super::structure::Repaired;
use crate::program::Program;

/// A row with two productions, each with the token on which it can be picked.
pub(crate) type Meeting = (RuleId, [(ProductionId, TokenId); 2]);

/// The first row in which `one` and `other` pick different productions.
pub(crate) fn find(program: &Program, one: TokenId, other: TokenId) -> Option<Meeting> {
    program.grammar.rules().filter(|&row| program.analysis.is_reachable(row)).find_map(|row| {
        let takers = |token| program.selected_by(row, token);
        let (first, second) = takers(one)
            .find_map(|first| Some((first, takers(other).find(|&second| second != first)?)))?;
        Some((row, [(first, one), (second, other)]))
    })
}

/// The program's BNF, with a separate token for the uses of a soft keyword that `#[greedy]`
/// resolves. The keyword's own token is left with the *contested* uses.
pub(crate) struct Contested<'run> {
    pub grammar: Grammar,
    pub analysis: Analysis,
    /// Each soft keyword, with the ordinary token that also matches its text. The new tokens are in this order.
    pub soft_keywords: &'run [(TokenId, TokenId)],
}

impl<'run> Contested<'run> {
    /// `None` if there are no soft keywords.
    pub fn new(program: &Program, soft_keywords: &'run [(TokenId, TokenId)]) -> Option<Self> {
        if soft_keywords.is_empty() {
            return None;
        }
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
        let Repaired { grammar, analysis } = Repaired::new(builder);
        Some(Self { grammar, analysis, soft_keywords })
    }

    /// `sample`, a string of this grammar, in the program's own tokens.
    pub fn in_program(&self, mut sample: Sample) -> Sample {
        let first_twin = self.grammar.token_count() - self.soft_keywords.len();
        for token in sample.head.iter_mut().chain(&mut sample.tail) {
            if let Some(index) = token.index().checked_sub(first_twin) {
                *token = self.soft_keywords[index].0;
            }
        }
        sample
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
    Repaired::new(builder)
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
