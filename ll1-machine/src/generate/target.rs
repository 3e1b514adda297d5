//! A production that an input tries to end with, and how far each rule is from it.
//!
//! Some productions can only come last, after a series of choices that each avoid a list that would
//! use up the size. Random choice almost never produces such a series.
//!
//! Finding the distances takes a pass over the rules. In a large grammar, it keeps to a random region.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::derivation::length;
use super::random::Random;
use crate::table::{Address, RuleId, Table};

/// How many rules a region may have, and how many more for each token of the input.
const REGION_RULES: usize = 256;
const REGION_RULES_PER_TOKEN: usize = 4;

pub(super) struct Target {
    production: Address,
    /// The rules that may lead to it, in order.
    region: Vec<RuleId>,
    /// For each rule of the region, how many tokens more than its shortest derivation it takes to use the target.
    detours: Vec<Option<usize>>,
    /// For each rule of the region, whether it derives strings of any length that use the target.
    growing: Vec<bool>,
}

impl Target {
    /// Picks a production of bounded length for an input of `size` tokens at `entry`. An unbounded
    /// one needs no help, since it can fill the size.
    pub fn pick(table: &Table, entry: Address, size: usize, random: &mut Random) -> Option<Self> {
        let most = size.saturating_mul(REGION_RULES_PER_TOKEN).saturating_add(REGION_RULES);
        let region = region(table, entry, most, random);
        // Each production with its rule's place, and how much longer it is than the rule's shortest.
        let mut bounded = Vec::new();
        let mut callers = alloc::vec![Vec::new(); region.len()];
        for (place, &id) in region.iter().enumerate() {
            for start in starts(table, id) {
                let length = length(table, start);
                let excess = length.min.saturating_sub(table.rule(id).min_length().into());
                bounded.extend((!length.is_endless).then_some((start, place, excess)));
                for callee in callees(table, start).flat_map(|id| region.binary_search(&id)) {
                    callers[callee].push((place, excess));
                }
            }
        }
        let &(production, place, excess) = bounded.get(random.below(bounded.len()))?;

        // Dijkstra's algorithm, from the target's rule up through its callers.
        let mut detours = alloc::vec![None; callers.len()];
        let mut pending = BinaryHeap::from([Reverse((excess, place))]);
        while let Some(Reverse((detour, place))) = pending.pop() {
            if detours[place].is_none() {
                detours[place] = Some(detour);
                for &(caller, excess) in &callers[place] {
                    pending.push(Reverse((detour.saturating_add(excess), caller)));
                }
            }
        }
        let growing = detours.iter().map(Option::is_some).collect();
        let mut target = Self { production, region, detours, growing };

        // Clears `growing` to a fixed point, which leaves the rules that lead to a cycle.
        let mut doubtful: Vec<_> = (0..callers.len()).collect();
        while let Some(place) = doubtful.pop() {
            let mut starts = starts(table, target.region[place]);
            if target.growing[place] && !starts.any(|start| target.grows(table, start)) {
                target.growing[place] = false;
                doubtful.extend(callers[place].iter().map(|&(caller, _)| caller));
            }
        }
        Some(target)
    }

    /// Whether the rest of a production derives strings of any length that use the target.
    pub fn grows(&self, table: &Table, start: Address) -> bool {
        let is_endless = |id| usize::from(table.rule(id).is_endless());
        let endless: usize = callees(table, start).map(is_endless).sum();
        callees(table, start).any(|id| {
            self.region.binary_search(&id).is_ok_and(|place| {
                self.growing[place] || self.detours[place].is_some() && endless > is_endless(id)
            })
        })
    }

    /// The fewest tokens with which the rule `id` uses the target, if it can.
    pub fn distance_of_rule(&self, table: &Table, id: RuleId) -> Option<usize> {
        Some(self.detour(id)?.saturating_add(table.rule(id).min_length().into()))
    }

    /// The fewest tokens with which the rest of a production, from `start`, uses the target, if it can.
    pub fn distance(&self, table: &Table, start: Address) -> Option<usize> {
        let detours = callees(table, start).filter_map(|callee| self.detour(callee));
        let detour = if start == self.production { 0 } else { detours.min()? };
        Some(detour.saturating_add(length(table, start).min))
    }

    fn detour(&self, id: RuleId) -> Option<usize> {
        self.detours[self.region.binary_search(&id).ok()?]
    }
}

/// All rules, in order. If they are more than `most`, that many of those which `entry` leads to.
fn region(table: &Table, entry: Address, most: usize, random: &mut Random) -> Vec<RuleId> {
    if table.rule_count() <= most {
        return (0..table.rule_count() as RuleId).collect();
    }
    let (mut region, mut frontier) = (BTreeSet::new(), Vec::from_iter(callees(table, entry)));
    while region.len() < most && !frontier.is_empty() {
        // The newest rule is taken half of the time, or the region would stay shallow.
        let index =
            if random.one_in(2) { frontier.len() - 1 } else { random.below(frontier.len()) };
        let id = frontier.swap_remove(index);
        if region.insert(id) {
            frontier.extend(starts(table, id).flat_map(|start| callees(table, start)));
        }
    }
    Vec::from_iter(region)
}

/// The address of each production of `id`.
fn starts(table: &Table, id: RuleId) -> impl Iterator<Item = Address> {
    table.rule(id).productions().map(|index| table.production(index).start)
}

/// The rules that the rest of a production calls.
fn callees(table: &Table, start: Address) -> impl Iterator<Item = RuleId> {
    table.rest(start).filter_map(|(_, step)| step.rule())
}
