//! Which rules are nullable, and which terminate.
//!
//! The two definitions differ only in what they say of a token:
//!
//! - A is **nullable** if it has a production `A → X₁ … Xₙ` in which every Xᵢ is a nullable rule.
//! - A **terminates** if it has a production in which every Xᵢ is a token or a rule that terminates.

use crate::graph::strongly_connected_components;
use crate::{Grammar, ProductionId, RuleId, Symbol};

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

/// For each rule, the productions that use it, once for each use.
pub(crate) fn users(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let mut users = vec![Vec::new(); grammar.rule_count()];
    for production in grammar.productions() {
        for (_, rule) in grammar.rules_in(production) {
            users[rule.index()].push(production);
        }
    }
    users
}

/// The rules with an `eligible` production whose rules are all in the solution themselves.
///
/// Each production counts the rules that it still waits for, so each symbol is visited once.
fn least_solution(grammar: &Grammar, eligible: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
    let users = users(grammar);
    let mut waits: Vec<usize> =
        grammar.productions().map(|p| grammar.rules_in(p).count()).collect();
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

/// The cycles of rules that do not terminate, but for those that also use such a rule outside themselves.
pub(crate) fn endless_groups(grammar: &Grammar, terminating: &[bool]) -> Vec<Vec<RuleId>> {
    let needs = |rule: RuleId| {
        let productions = grammar.alternatives(rule).iter().filter(|_| !terminating[rule.index()]);
        let used = productions.flat_map(|&production| grammar.rules_in(production));
        used.map(|(_, used)| used.index()).filter(|&used| !terminating[used]).collect()
    };
    let needs: Vec<Vec<usize>> = grammar.rules().map(needs).collect();
    let mut groups = strongly_connected_components(&needs);
    groups.retain(|group| {
        let mut needed = group.iter().flat_map(|&rule| &needs[rule]);
        !terminating[group[0]] && needed.all(|rule| group.binary_search(rule).is_ok())
    });
    groups.sort_unstable();
    groups.into_iter().map(|group| group.into_iter().map(RuleId::from_index).collect()).collect()
}
