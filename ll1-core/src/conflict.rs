//! Conflicts. A grammar is LL(1) if, for any two productions `A → α | β`:
//!
//! 1. FIRST(α) and FIRST(β) share no token.
//! 2. If β is nullable, FIRST(α) and FOLLOW(A) share no token.
//! 3. At most one of α and β is nullable.

use std::fmt;

use crate::graph::Partition;
use crate::{Analysis, Grammar, ProductionId, RuleId, TokenSet};

/// Two productions of one rule that the next token cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rule that has the choice to make.
    pub rule: RuleId,
    /// Why the productions conflict.
    pub kind: ConflictKind,
    /// The two productions in grammar order, except that for [`ConflictKind::FirstFollow`] the nullable one is second.
    pub productions: [ProductionId; 2],
    /// Every token on which they have this kind of conflict. Never empty.
    pub tokens: TokenSet,
}

/// Which condition of LL(1) a [`Conflict`] breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConflictKind {
    /// Both productions can start with the token.
    FirstFirst,
    /// One production can start with the token; the other can be empty, and the token can follow the rule.
    FirstFollow,
    /// Both productions can be empty.
    BothEmpty,
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::BothEmpty => "two empty alternatives",
        })
    }
}

/// The conflicts of all reachable rules, by rule and then by kind.
pub(crate) fn find(grammar: &Grammar, sets: &Analysis) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for rule in grammar.rules() {
        let alternatives = grammar.alternatives(rule);
        if alternatives.len() < 2 || !sets.is_reachable(rule) {
            continue;
        }
        let mut report = |kind, [a, b]: [usize; 2], tokens: TokenSet| {
            if !tokens.is_empty() {
                let productions = [alternatives[a], alternatives[b]];
                conflicts.push(Conflict { rule, kind, productions, tokens });
            }
        };
        let parts = alternatives.iter().map(|&each| sets.select_parts(grammar, each).into());
        let (firsts, follows): (Vec<TokenSet>, Vec<TokenSet>) = parts.unzip();
        for [a, b] in overlapping(&firsts) {
            report(ConflictKind::FirstFirst, [a, b], firsts[a].intersection(&firsts[b]));
        }
        // Where two alternatives are empty, a FIRST/FOLLOW conflict with the second would add nothing.
        let mut seen = TokenSet::new();
        for (empty, follow) in follows.iter().enumerate() {
            let new = follow.difference(&seen);
            for solid in (0..alternatives.len()).take_while(|_| !new.is_empty()) {
                let tokens = firsts[solid].intersection(&new).difference(&follows[solid]);
                report(ConflictKind::FirstFollow, [solid, empty], tokens);
            }
            seen.union_with(follow);
        }
        for [a, b] in overlapping(&follows) {
            report(ConflictKind::BothEmpty, [a, b], follows[a].intersection(&follows[b]));
        }
    }
    conflicts
}

/// Pairs of sets that share a token. Only a spanning forest is returned, so k sets give fewer than k pairs.
fn overlapping(sets: &[TokenSet]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    let mut linked = Partition::new(sets.len());
    let mut seen = TokenSet::new();
    let mut seen_through = Vec::with_capacity(sets.len());
    for (later, set) in sets.iter().enumerate() {
        let mut shared = set.intersection(&seen);
        while let Some(token) = shared.lowest() {
            let earlier = seen_through.partition_point(|seen: &TokenSet| !seen.contains(token));
            if linked.join(earlier, later) {
                pairs.push([earlier, later]);
            }
            shared = shared.difference(&sets[earlier]);
        }
        seen.union_with(set);
        seen_through.push(seen.clone());
    }
    pairs
}
