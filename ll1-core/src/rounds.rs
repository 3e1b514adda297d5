//! The method of the textbooks: go over all productions, again and again, until nothing changes.

use crate::derives::all_nullable;
use crate::{Grammar, ProductionId, RuleId, Symbol, TokenSet, first, reachable};

/// Nullable, FIRST and FOLLOW as they are worked out by hand, with what each round added.
///
/// A round visits the productions in order, and sees at once what it has added. The last round, which adds nothing,
/// is not kept. The result equals that of [`Analysis`](crate::Analysis), but a grammar can need a round for each rule.
#[derive(Clone, Debug)]
pub struct Rounds {
    nullable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
    nullable_rounds: Vec<Vec<ProductionId>>,
    first_rounds: Vec<Vec<Addition>>,
    follow_rounds: Vec<Vec<Addition>>,
}

/// Tokens that one production added to the FIRST or FOLLOW set of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Addition {
    /// The rule whose set grew.
    pub rule: RuleId,
    /// The tokens that were new to it.
    pub tokens: TokenSet,
    /// The production that gave them.
    pub production: ProductionId,
}

impl Rounds {
    /// Solves the sets, however many rounds that takes.
    pub fn new(grammar: &Grammar) -> Self {
        Self::within(grammar, usize::MAX).expect("there is no limit to exceed")
    }

    /// Solves the sets, or gives up if one of the three still grows after `max_rounds` rounds.
    pub fn within(grammar: &Grammar, max_rounds: usize) -> Option<Self> {
        let mut nullable = vec![false; grammar.rule_count()];
        let nullable_rounds = repeat(grammar, max_rounds, |production, added| {
            let rule = grammar.rule_of(production).index();
            if !nullable[rule] && all_nullable(grammar.symbols(production), &nullable) {
                nullable[rule] = true;
                added.push(production);
            }
        })?;

        let mut first = vec![TokenSet::new(); grammar.rule_count()];
        let first_rounds = repeat(grammar, max_rounds, |production, added| {
            let tokens = first::of_string(grammar.symbols(production), &nullable, &first);
            added.extend(add(&mut first, grammar.rule_of(production), &tokens, production));
        })?;

        let reachable = reachable::solve(grammar);
        let mut follow = vec![TokenSet::new(); grammar.rule_count()];
        for entry in grammar.entries() {
            follow[entry.index()].insert(grammar.end());
        }
        let follow_rounds = repeat(grammar, max_rounds, |production, added| {
            let owner = grammar.rule_of(production).index();
            for (position, rule) in grammar.rules_in(production).filter(|_| reachable[owner]) {
                let rest: &[Symbol] = &grammar.symbols(production)[position + 1..];
                let mut tokens = first::of_string(rest, &nullable, &first);
                if all_nullable(rest, &nullable) {
                    tokens.union_with(&follow[owner]);
                }
                added.extend(add(&mut follow, rule, &tokens, production));
            }
        })?;

        Some(Self { nullable, first, follow, nullable_rounds, first_rounds, follow_rounds })
    }

    /// For each round, the productions that showed their rule to be nullable.
    pub fn nullable_rounds(&self) -> &[Vec<ProductionId>] {
        &self.nullable_rounds
    }

    /// For each round, what it added to the FIRST sets, which start empty.
    pub fn first_rounds(&self) -> &[Vec<Addition>] {
        &self.first_rounds
    }

    /// For each round, what it added to the FOLLOW sets. The set of an entry starts with the end marker.
    pub fn follow_rounds(&self) -> &[Vec<Addition>] {
        &self.follow_rounds
    }

    /// Whether the rule is nullable after the last round.
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.index()]
    }

    /// FIRST of the rule after the last round.
    pub fn first(&self, rule: RuleId) -> &TokenSet {
        &self.first[rule.index()]
    }

    /// FOLLOW of the rule after the last round.
    pub fn follow(&self, rule: RuleId) -> &TokenSet {
        &self.follow[rule.index()]
    }
}

/// Visits every production, round after round, until a round records nothing.
fn repeat<T>(
    grammar: &Grammar,
    max_rounds: usize,
    mut visit: impl FnMut(ProductionId, &mut Vec<T>),
) -> Option<Vec<Vec<T>>> {
    let mut rounds = Vec::new();
    while rounds.len() <= max_rounds {
        let mut added = Vec::new();
        for production in grammar.productions() {
            visit(production, &mut added);
        }
        if added.is_empty() {
            return Some(rounds);
        }
        rounds.push(added);
    }
    None
}

fn add(
    sets: &mut [TokenSet],
    rule: RuleId,
    tokens: &TokenSet,
    production: ProductionId,
) -> Option<Addition> {
    let set = &mut sets[rule.index()];
    let tokens = tokens.difference(set);
    set.union_with(&tokens).then_some(Addition { rule, tokens, production })
}
