//! Finds where two tokens *meet*, that is, can both come next, and an input that leads there.
//!
//! They meet exactly if allowing one in place of the other would give the grammar a conflict.

use std::collections::{HashMap, HashSet};

use ll1_core::{
    Analysis, Assertion, ConflictKind, Example, Grammar, GrammarBuilder, ProductionId, RuleId,
    Sample, Symbol, TokenId, TokenSet,
};

use super::forks::looks_ahead;
use super::structure::Repaired;
use crate::diagnostic::Place;
use crate::program::{Position, Program};

/// A row with two productions, each with the token on which it can be picked.
pub(crate) type Meeting = (RuleId, [(ProductionId, TokenId); 2]);

/// The first row in which `one` and `other` pick different productions.
pub(crate) fn find(program: &Program, one: TokenId, other: TokenId) -> Option<Meeting> {
    program.grammar.rules().filter(|&row| program.analysis.is_reachable(row)).find_map(|row| {
        let takers = |token| program.selected_by(row, token).map(move |each| (each, token));
        let mut cases = program.on_any_line(one).zip(program.on_any_line(other));
        let sides = cases.find_map(|(one, other)| {
            let mut pairs =
                takers(one).flat_map(|first| takers(other).map(move |second| [first, second]));
            pairs.find(|&sides| sides[0].0 != sides[1].0 && program.compete(sides))
        })?;
        Some((row, sides))
    })
}

/// The program's BNF, with a separate token for the uses of a soft keyword that `#[greedy]`
/// resolves. The keyword's own token is left with the *contested* uses.
pub(crate) struct Contested<'run> {
    pub grammar: Grammar,
    pub analysis: Analysis,
    /// The sets in which a call with `#[greedy]` does not start with a soft keyword either, if there is such a call.
    without_calls: Option<Analysis>,
    /// Each soft keyword, with the ordinary token that also matches its text. The new tokens are in this order.
    pub soft_keywords: &'run [(TokenId, TokenId)],
}

impl<'run> Contested<'run> {
    /// `None` if there are no soft keywords.
    pub fn new(program: &Program, soft_keywords: &'run [(TokenId, TokenId)]) -> Option<Self> {
        if soft_keywords.is_empty() {
            return None;
        }
        let greedy: HashSet<_> = program.greedy_leaders.iter().map(|&(leader, _)| leader).collect();
        let mut builder = with_same_names(&program.grammar);
        let twins: Vec<_> = soft_keywords.iter().map(|_| builder.token("")).collect();
        copy_productions(&program.grammar, &mut builder, &|position, symbol| {
            let twin = soft_keywords.binary_search_by_key(&symbol, |each| each.0.into()).ok();
            let twin = twin.filter(|_| greedy.contains(&program.place_of(position)));
            vec![twin.map_or(symbol, |index| twins[index].into())]
        });
        let Repaired { grammar, analysis } = Repaired::new(builder);
        let without_calls = without_greedy_calls(program, &grammar, soft_keywords, &greedy);
        Some(Self { grammar, analysis, without_calls, soft_keywords })
    }

    /// The sets by which the uses of soft keywords in `row` are contested. Where the row has `#[lookahead]`, that
    /// decides on the keywords of a call.
    pub fn sets_for(&self, program: &Program, row: RuleId) -> &Analysis {
        let sets = self.without_calls.as_ref().filter(|_| !looks_ahead(program, row));
        sets.unwrap_or(&self.analysis)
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

/// The sets of `grammar` with an assertion before each `greedy` call, against the soft keywords that it starts with.
fn without_greedy_calls(
    program: &Program,
    grammar: &Grammar,
    soft_keywords: &[(TokenId, TokenId)],
    greedy: &HashSet<Place>,
) -> Option<Analysis> {
    let keywords: TokenSet = program.readings(soft_keywords).iter().map(|each| each.0).collect();
    let starts = |position| {
        let callee =
            program.symbol_at(position).rule().filter(|&rule| program.is_declared(rule))?;
        let tokens = program.analysis.first(callee).intersection(&keywords);
        (greedy.contains(&program.place_of(position)) && !tokens.is_empty())
            .then_some((position, tokens))
    };
    let calls = Some(Vec::from_iter(program.positions().filter_map(starts)))
        .filter(|all| !all.is_empty())?;
    let mut builder = with_same_names(grammar);
    let rows: HashMap<_, _> =
        calls.iter().map(|&(position, _)| (position, builder.rule(""))).collect();
    copy_productions(grammar, &mut builder, &|position, symbol| {
        rows.get(&position).map(|&row| row.into()).into_iter().chain([symbol]).collect()
    });
    for (position, tokens) in calls {
        builder.assertion(rows[&position], Assertion { tokens, has_end: false, is_negated: true });
    }
    Some(Repaired::new(builder).analysis)
}

/// An input that leads to `meeting` in `grammar`, with a choice for each of its sides.
pub(crate) fn example(
    program: &Program,
    grammar: &Grammar,
    (row, [(first, one), (second, other)]): Meeting,
) -> Option<Example> {
    let Repaired { grammar, analysis } =
        widened(grammar, &[(grammar.token_of(one), grammar.token_of(other))]);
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
    copy_productions(grammar, &mut builder, &|_, symbol| match symbol {
        Symbol::Token(token) => vec![rules[token.index()].map_or(symbol, Symbol::Rule)],
        Symbol::Rule(_) => vec![symbol],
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
        match (grammar.token_of(token), grammar.token_name(token)) {
            (own, name) if own == token => builder.token(name),
            (own, name) => builder.case(Some(own).filter(|&own| own != grammar.end()), name),
        };
    }
    for rule in grammar.rules() {
        builder.rule(grammar.rule_name(rule));
    }
    for &entry in grammar.entries() {
        builder.entry(entry);
    }
    builder
}

/// Adds the productions of `grammar`, in which each symbol becomes those that `replace` gives.
fn copy_productions(
    grammar: &Grammar,
    builder: &mut GrammarBuilder,
    replace: &dyn Fn(Position, Symbol) -> Vec<Symbol>,
) {
    for production in grammar.productions() {
        let symbols = (0..).zip(grammar.symbols(production));
        let symbols = symbols.flat_map(|(index, &symbol)| replace((production, index), symbol));
        copy_production(grammar, builder, production, symbols);
    }
}

/// Adds `production` with other `symbols`. It keeps its assertion, and stays a fallback if it is one.
pub(super) fn copy_production(
    grammar: &Grammar,
    builder: &mut GrammarBuilder,
    production: ProductionId,
    symbols: impl Iterator<Item = Symbol>,
) {
    let copy = match grammar.assertion(production) {
        Some(assertion) => builder.assertion(grammar.rule_of(production), assertion.clone()),
        None => builder.production(grammar.rule_of(production), symbols),
    };
    if grammar.is_fallback(production) {
        builder.fallback(copy);
    }
}
