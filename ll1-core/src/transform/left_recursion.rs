//! Removal of left recursion.
//!
//! - **Direct.** `A → A α | β` becomes `A → β A′` and `A′ → α A′ | ε`.
//! - **Indirect** (Paull's algorithm). Order the rules of a left-recursive group. In each, substitute the earlier rules
//!   wherever they stand first. Only direct recursion is left, and that is removed.
//! - **Behind nullable rules**, or on a cycle `A ⇒⁺ A`, those two can fail. [`non_empty`] then prepares the group.

use super::draft::{Alternatives, Draft, drop_repeats};
use super::{Error, non_empty};
use crate::{Grammar, RuleId, Symbol, derives, left_recursion};

/// An equivalent grammar without left recursion, be it direct, indirect or behind nullable rules.
///
/// # Errors
///
/// If an entry does not terminate, or the [budget](super) runs out.
pub fn remove_left_recursion(grammar: &Grammar, budget: usize) -> Result<Grammar, Error> {
    let original = Draft::new(grammar, budget)?;
    let groups = left_recursive_groups(&original);
    let attempt = |prepared: &[RuleId]| {
        let mut draft = original.clone();
        non_empty::prepare(&mut draft, prepared)?;
        for group in left_recursive_groups(&draft) {
            remove_indirect(&mut draft, &group)?;
        }
        Ok(draft)
    };

    // `non_empty` changes the rules a lot, so it is applied only to groups on which Paull's algorithm has failed.
    let plain = attempt(&[])?;
    let mut stubborn: Vec<_> =
        left_recursive_groups(&plain).concat().iter().map(|&rule| plain.origin(rule)).collect();
    if stubborn.is_empty() {
        return Ok(plain.finish());
    }
    stubborn.sort_unstable();
    let needy =
        groups.iter().filter(|group| group.iter().any(|rule| stubborn.binary_search(rule).is_ok()));
    let partly = attempt(&needy.flatten().copied().collect::<Vec<_>>())?;
    if left_recursive_groups(&partly).is_empty() {
        return Ok(partly.finish());
    }
    Ok(attempt(&groups.concat())?.finish())
}

fn left_recursive_groups(draft: &Draft) -> Vec<Vec<RuleId>> {
    let grammar = draft.snapshot();
    let groups = left_recursion::find(&grammar, &derives::nullable(&grammar));
    groups.into_iter().map(|group| group.rules).collect()
}

/// Paull's algorithm on one group, which is in ascending order.
fn remove_indirect(draft: &mut Draft, group: &[RuleId]) -> Result<(), Error> {
    for (rank, &rule) in group.iter().enumerate() {
        let mut done = Alternatives::new();
        // Each alternative, with the lowest rank that may yet be substituted in it.
        let mut pending: Vec<_> = draft[rule].drain(..).rev().map(|symbols| (symbols, 0)).collect();
        while let Some((symbols, lowest)) = pending.pop() {
            let leader =
                symbols.first().and_then(|symbol| group.binary_search(&symbol.rule()?).ok());
            match leader.filter(|leader| (lowest..rank).contains(leader)) {
                Some(leader) => {
                    let expanded = draft.substitute(group[leader], &symbols[1..])?;
                    pending.extend(expanded.into_iter().rev().map(|symbols| (symbols, leader + 1)));
                }
                None => done.push(symbols),
            }
        }
        drop_repeats(&mut done);
        remove_direct(draft, rule, done)?;
    }
    Ok(())
}

fn remove_direct(
    draft: &mut Draft,
    rule: RuleId,
    mut alternatives: Alternatives,
) -> Result<(), Error> {
    let own = [Symbol::Rule(rule)];
    alternatives.retain(|symbols| *symbols != own);
    let (recursive, betas): (Alternatives, Alternatives) =
        alternatives.into_iter().partition(|symbols| symbols.starts_with(&own));
    if recursive.is_empty() {
        draft[rule] = betas;
        return Ok(());
    }
    let tail = draft.add_rule(rule);
    for beta in betas {
        let symbols = draft.join(&beta, &[tail.into()])?;
        draft[rule].push(symbols);
    }
    for a_alpha in recursive {
        let symbols = draft.join(&a_alpha[1..], &[tail.into()])?;
        draft[tail].push(symbols);
    }
    draft[tail].push(Vec::new());
    Ok(())
}
