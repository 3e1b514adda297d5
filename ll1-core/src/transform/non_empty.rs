//! Exposes left recursion that is hidden behind nullable rules.
//!
//! Paull's algorithm is sure to work on rules that are not nullable, whose alternatives start with a symbol that is
//! not nullable, and that have no cycle `A ⇒⁺ A`. To get there, a nullable rule X is split into `X → X⁺ | ε`, where X⁺
//! derives all of X but the empty string. Then `X β` is the same as `X⁺ β | β`.

use std::collections::HashMap;

use super::Error;
use super::draft::{Alternatives, Draft};
use crate::derives::{self, all_nullable};
use crate::{RuleId, Symbol, first, graph};

/// Rewrites the rules into the form that Paull's algorithm needs.
pub(super) fn prepare(draft: &mut Draft, rules: &[RuleId]) -> Result<(), Error> {
    if rules.is_empty() {
        return Ok(());
    }
    let nullable = derives::nullable(&draft.snapshot());
    let mut splitter = Splitter { nullable, non_empty: HashMap::new(), pending: Vec::new() };
    let mut rewritten = Vec::new();
    for &rule in rules {
        match splitter.non_empty_symbol(draft, rule.into()) {
            same if same == rule.into() => splitter.pending.push((rule, rule)),
            plus => rewritten.push((rule, vec![vec![plus], Vec::new()])),
        }
    }
    // All alternatives are read from the rules as they were, and replaced only at the end.
    while let Some((source, target)) = splitter.pending.pop() {
        let mut alternatives = Alternatives::new();
        for symbols in draft[source].clone() {
            alternatives.extend(splitter.split(draft, &symbols)?);
        }
        rewritten.push((target, alternatives));
    }
    for (rule, alternatives) in rewritten {
        draft[rule] = alternatives;
    }
    draft.drop_endless();
    merge_unit_cycles(draft);
    Ok(())
}

struct Splitter {
    nullable: Vec<bool>,
    /// X⁺ for each X that has one so far.
    non_empty: HashMap<RuleId, RuleId>,
    /// Rules whose non-empty strings are still to be written out, each with the rule that gets them.
    pending: Vec<(RuleId, RuleId)>,
}

impl Splitter {
    /// Alternatives for the non-empty strings of `symbols`, in each of which the first symbol is not nullable, and
    /// what follows it is absent or not nullable. The latter turns every cycle into one of unit productions.
    fn split(&mut self, draft: &mut Draft, symbols: &[Symbol]) -> Result<Alternatives, Error> {
        let mut alternatives = Alternatives::new();
        for (start, rest) in self.non_empty_starts(draft, symbols) {
            if start.rule().is_none() || !all_nullable(rest, &self.nullable) {
                alternatives.push(draft.join(&[start], rest)?);
                continue;
            }
            for (second, rest) in self.non_empty_starts(draft, rest) {
                alternatives.push(draft.join(&[start, second], rest)?);
            }
            alternatives.push(vec![start]);
        }
        Ok(alternatives)
    }

    /// For each symbol that can be the first to match a token: its non-empty form, and the symbols after it.
    fn non_empty_starts<'s>(
        &mut self,
        draft: &mut Draft,
        symbols: &'s [Symbol],
    ) -> Vec<(Symbol, &'s [Symbol])> {
        let leading = (1..).zip(first::leading(symbols, &self.nullable));
        leading.map(|(next, &x)| (self.non_empty_symbol(draft, x), &symbols[next..])).collect()
    }

    fn non_empty_symbol(&mut self, draft: &mut Draft, symbol: Symbol) -> Symbol {
        let Some(rule) = symbol.rule().filter(|rule| self.nullable[rule.index()]) else {
            return symbol;
        };
        let plus = self.non_empty.entry(rule).or_insert_with(|| {
            let plus = draft.add_rule(rule);
            self.pending.push((rule, plus));
            plus
        });
        Symbol::Rule(*plus)
    }
}

/// Rules on a cycle `A → B → A` derive the same strings. The first takes all their alternatives, and the rest call it.
fn merge_unit_cycles(draft: &mut Draft) {
    let unit = |symbols: &Vec<Symbol>| match symbols[..] {
        [Symbol::Rule(rule)] => Some(rule.index()),
        _ => None,
    };
    let units_of = |rule| draft[rule].iter().filter_map(unit).collect();
    let units: Vec<_> = draft.snapshot().rules().map(units_of).collect();
    for cycle in graph::strongly_connected_components(&units) {
        let leader = RuleId::from_index(cycle[0]);
        for &other in &cycle[1..] {
            let taken =
                std::mem::replace(&mut draft[RuleId::from_index(other)], vec![vec![leader.into()]]);
            draft[leader].extend(taken);
        }
        draft[leader]
            .retain(|symbols| unit(symbols).is_none_or(|rule| cycle.binary_search(&rule).is_err()));
    }
}
