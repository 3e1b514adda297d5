//! A production that an input tries to end with, and how far each rule is from it.
//!
//! Some productions can only come last, after a series of choices that each avoid a list that would
//! use up the size. Random choice almost never produces such a series.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::derivation::length;
use super::random::Random;
use crate::table::{Address, RuleId, Table};

pub(super) struct Target {
    production: Address,
    /// For each rule, how many tokens more than its shortest derivation it takes to use the target.
    detours: Vec<Option<usize>>,
    /// For each rule, whether it derives strings of any length that use the target.
    growing: Vec<bool>,
}

impl Target {
    /// Picks a production of bounded length. An unbounded one needs no help, since it can fill the
    /// size.
    #[inline]
    pub fn pick(table: &Table, random: &mut Random) -> Option<Self> {
        // Each production with its rule, and how much longer it is than the rule's shortest.
        let mut bounded = Vec::new();
        let mut callers = alloc::vec![Vec::new(); table.rule_count()];
        for id in 0..table.rule_count() as RuleId {
            let rule = table.rule(id);
            for start in rule.productions().map(|index| table.production(index).start) {
                let length = length(table, start);
                let excess = length.min.saturating_sub(rule.min_length().into());
                bounded.extend((!length.is_endless).then_some((start, id, excess)));
                for callee in table.rest(start).filter_map(|(_, step)| step.rule()) {
                    callers[usize::from(callee)].push((id, excess));
                }
            }
        }
        let &(production, id, excess) = bounded.get(random.below(bounded.len()))?;

        // Dijkstra's algorithm, from the target's rule up through its callers.
        let mut detours = alloc::vec![None; callers.len()];
        let mut pending = BinaryHeap::from([Reverse((excess, id))]);
        while let Some(Reverse((detour, id))) = pending.pop() {
            if detours[usize::from(id)].is_none() {
                detours[usize::from(id)] = Some(detour);
                for &(caller, excess) in &callers[usize::from(id)] {
                    pending.push(Reverse((detour.saturating_add(excess), caller)));
                }
            }
        }
        let growing = detours.iter().map(Option::is_some).collect();
        let mut target = Self { production, detours, growing };

        // Clears `growing` to a fixed point, which leaves the rules that lead to a cycle.
        let mut doubtful: Vec<_> = (0..callers.len() as RuleId).collect();
        while let Some(id) = doubtful.pop() {
            let mut starts = table.rule(id).productions().map(|at| table.production(at).start);
            if target.growing[usize::from(id)] && !starts.any(|start| target.grows(table, start)) {
                target.growing[usize::from(id)] = false;
                doubtful.extend(callers[usize::from(id)].iter().map(|&(caller, _)| caller));
            }
        }
        Some(target)
    }

    /// Whether the rest of a production derives strings of any length that use the target.
    #[inline]
    pub fn grows(&self, table: &Table, start: Address) -> bool {
        let callees = || table.rest(start).filter_map(|(_, step)| step.rule());
        let is_endless = |id| usize::from(table.rule(id).is_endless());
        let endless: usize = callees().map(is_endless).sum();
        callees().any(|id| {
            let reaches = self.detours[usize::from(id)].is_some();
            self.growing[usize::from(id)] || reaches && endless > is_endless(id)
        })
    }

    /// The fewest tokens with which the rule `id` uses the target, if it can.
    #[inline]
    pub fn distance_of_rule(&self, table: &Table, id: RuleId) -> Option<usize> {
        Some(self.detours[usize::from(id)]?.saturating_add(table.rule(id).min_length().into()))
    }

    /// The same for the rest of a production, from `start`.
    #[inline]
    pub fn distance(&self, table: &Table, start: Address) -> Option<usize> {
        let callees = table.rest(start).filter_map(|(_, step)| step.rule());
        let detours = callees.filter_map(|callee| self.detours[usize::from(callee)]);
        let detour = if start == self.production { 0 } else { detours.min()? };
        Some(detour.saturating_add(length(table, start).min))
    }
}
