//! Which calls between rules become jumps, and which are checked against the limits.

use std::collections::HashMap;

use ll1_core::graph::{is_cycle, strongly_connected_components};

use super::{Branch, Choice, End, Item, ItemKind, Program};
use crate::ast::Count;

/// How many rules may call one another in a row before the stack is checked.
const UNCHECKED_CALLS: usize = 16;

/// The calls between the rules of a program, by their indices in [`Program::rules`].
pub struct Calls {
    /// Groups of rules that tail-call one another. Each runs as one loop, in one function.
    pub loops: Vec<Vec<usize>>,
    /// For each rule, its index in `loops`.
    pub loop_of: Vec<Option<usize>>,
    /// For each rule, how many calls of it there are.
    pub call_counts: Vec<usize>,
    guards: HashMap<(usize, usize), Guard>,
}

/// What is checked before a call.
#[derive(Clone, Copy)]
pub enum Guard {
    /// It is one more level of nesting. Every cycle of calls has such a call, and most have only
    /// one, so a bracket counts once however many rules lie between it and the next.
    Nesting,
    /// Only the stack, in a long chain of calls without a cycle.
    Stack,
}

impl Calls {
    /// The calls of a program that has no errors.
    pub fn new(program: &Program) -> Self {
        let tails = program.rules.iter().map(|rule| match rule.operators {
            None if !rule.inline => tail_calls(&rule.body),
            _ => Vec::new(),
        });
        let tails: Vec<_> = tails.collect();
        let mut loops = strongly_connected_components(&tails);
        loops.retain(|members| is_cycle(&tails, members));
        let mut loop_of = vec![None; tails.len()];
        for (index, members) in loops.iter().enumerate() {
            for &member in members {
                loop_of[member] = Some(index);
            }
        }

        let mut calls =
            Self { loops, loop_of, call_counts: vec![0; tails.len()], guards: HashMap::new() };
        let mut callees = vec![Vec::new(); tails.len()];
        for (caller, (rule, mut tails)) in program.rules.iter().zip(tails).enumerate() {
            let function = calls.function(caller);
            rule.walk(&mut |item| {
                let ItemKind::Call(callee) = item.kind else { return };
                calls.call_counts[callee] += 1;
                let tail = tails.iter().position(|&tail| tail == callee);
                match tail.filter(|_| calls.share_loop(caller, callee)) {
                    Some(jump) => _ = tails.swap_remove(jump),
                    None => callees[function].push(calls.function(callee)),
                }
            });
        }
        let entries = program.grammar.entries().iter().map(|&entry| program.origin(entry).owner);
        let roots: Vec<_> =
            entries.chain(0..callees.len()).map(|rule| calls.function(rule)).collect();
        calls.guards = guards(&callees, &roots);
        calls
    }

    /// What is checked before `caller` calls `callee`.
    pub fn guard(&self, caller: usize, callee: usize) -> Option<Guard> {
        self.guards.get(&(self.function(caller), self.function(callee))).copied()
    }

    /// Whether two rules run as one loop.
    pub fn share_loop(&self, one: usize, other: usize) -> bool {
        self.loop_of[one].is_some() && self.loop_of[one] == self.loop_of[other]
    }

    /// The rule that stands for the function in which `rule` runs.
    fn function(&self, rule: usize) -> usize {
        self.loop_of[rule].map_or(rule, |index| self.loops[index][0])
    }
}

/// Guards the edges that close a cycle in a depth-first search, and some more on long paths.
fn guards(callees: &[Vec<usize>], roots: &[usize]) -> HashMap<(usize, usize), Guard> {
    #[derive(Clone, Copy)]
    enum Visit {
        New,
        Open,
        /// With the length of the longest chain of unchecked calls from it.
        Done(usize),
    }
    let mut guards = HashMap::new();
    let mut visits = vec![Visit::New; callees.len()];
    for &root in roots {
        if !matches!(visits[root], Visit::New) {
            continue;
        }
        let mut path = vec![(root, 0, 0)];
        while let Some((caller, next, height)) = path.last_mut() {
            visits[*caller] = Visit::Open;
            let Some(&callee) = callees[*caller].get(*next) else {
                visits[*caller] = Visit::Done(*height);
                path.pop();
                continue;
            };
            match visits[callee] {
                Visit::New => {
                    path.push((callee, 0, 0));
                    continue;
                }
                Visit::Open => _ = guards.insert((*caller, callee), Guard::Nesting),
                Visit::Done(UNCHECKED_CALLS..) => {
                    _ = guards.insert((*caller, callee), Guard::Stack)
                }
                Visit::Done(below) => *height = (*height).max(below + 1),
            }
            *next += 1;
        }
    }
    guards
}

/// The rules that an alternative of `choice` can end with, once for each call.
pub fn tail_calls(choice: &Choice) -> Vec<usize> {
    choice.branches.iter().flat_map(branch_tail_calls).collect()
}

/// The [`tail_calls`] of one branch.
pub fn branch_tail_calls(branch: &Branch) -> Vec<usize> {
    match (&branch.end, branch.items.last()) {
        (End::Rest(rest), _) => tail_calls(rest),
        (End::Finish(finish), Some(last)) if !finish.prefix => item_tail_calls(last),
        _ => Vec::new(),
    }
}

fn item_tail_calls(item: &Item) -> Vec<usize> {
    match &item.kind {
        ItemKind::Call(callee) => vec![*callee],
        ItemKind::Group(choice) => tail_calls(choice),
        ItemKind::Repeat(repeat) if repeat.count == Count::Optional => {
            item_tail_calls(&repeat.item)
        }
        _ => Vec::new(),
    }
}
