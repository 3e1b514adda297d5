//! Which rules are nullable, and which terminate.
//!
//! The two definitions differ only in what they say of a token:
//!
//! - A is **nullable** if it has a production `A → X₁ … Xₙ` in which every Xᵢ is a nullable rule.
//! - A **terminates** if it has a production in which every Xᵢ is a token or a rule that terminates.

use crate::graph::strongly_connected_components;
use crate::relations::{callees, users};
use crate::{Grammar, RuleId, Symbol};

/// For each rule, whether it derives ε.
pub(crate) fn nullable(grammar: &Grammar) -> Vec<bool> {
    let has_no_token = |symbols: &[Symbol]| symbols.iter().all(|symbol| symbol.rule().is_some());
    least_solution(grammar, has_no_token)
}

/// For each rule, whether it derives some string of tokens.
pub(crate) fn terminating(grammar: &Grammar) -> Vec<bool> {
    least_solution(grammar, |_| true)
}

/// Whether a string of symbols derives ε.
pub(crate) fn all_nullable(symbols: &[Symbol], nullable: &[bool]) -> bool {
    symbols.iter().all(|symbol| symbol.rule().is_some_and(|rule| nullable[rule.index()]))
}

/// The least set of rules that have an `eligible` production whose rules are all in the set.
///
/// Each production counts the rules that it still waits for, so each symbol is visited once.
fn least_solution(grammar: &Grammar, eligible: fn(&[Symbol]) -> bool) -> Vec<bool> {
    let users = users(grammar);
    let mut waits: Vec<_> = grammar.productions().map(|p| grammar.rules_in(p).count()).collect();
    let mut ready: Vec<_> = grammar.productions().filter(|p| waits[p.index()] == 0).collect();
    let mut holds = vec![false; grammar.rule_count()];
    while let Some(production) = ready.pop() {
        let rule = grammar.rule_of(production).index();
        if holds[rule] || !eligible(grammar.symbols(production)) {
            continue;
        }
        holds[rule] = true;
        for &user in &users[rule] {
            waits[user.index()] -= 1;
            if waits[user.index()] == 0 {
                ready.push(user);
            }
        }
    }
    holds
}

/// The cycles of non-terminating rules that depend on no non-terminating rule outside the cycle.
pub(crate) fn endless_groups(grammar: &Grammar, terminating: &[bool]) -> Vec<Vec<RuleId>> {
    let mut needs = callees(grammar);
    for (rule, needed) in needs.iter_mut().enumerate() {
        needed.retain(|&used| !terminating[rule] && !terminating[used]);
    }
    let mut groups = strongly_connected_components(&needs);
    groups.retain(|group| {
        let stays_inside =
            |&rule: &usize| needs[rule].iter().all(|used| group.binary_search(used).is_ok());
        !terminating[group[0]] && group.iter().all(stays_inside)
    });
    groups.sort_by_key(|group| group[0]);
    groups.into_iter().map(|group| group.into_iter().map(RuleId::from_index).collect()).collect()
}
