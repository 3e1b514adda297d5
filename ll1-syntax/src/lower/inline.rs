//! Checks the instances whose type is not known, which the generated code inlines at each call.

use ll1_core::graph::{is_cycle, strongly_connected_components};

use crate::ast;
use crate::diagnostic::Diagnostic;
use crate::messages::rules as say;
use crate::program::{ItemKind, Rule};

/// How many groups, repetitions and calls may lie inside one another in a copy.
const MAX_DEPTH: usize = 128;
/// How many items a copy may have.
const MAX_ITEMS: usize = 10_000;

/// The size of an instance, including the instances inlined in it.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: usize,
    items: usize,
}

/// Reports an inlined instance that is recursive through inlined calls, or that exceeds the limits.
pub(super) fn check(rules: &[Rule], syntax: &ast::Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut calls = vec![Vec::new(); rules.len()];
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.inline) {
        if rule.operators.is_some() {
            calls[index].push(index);
        }
        rule.walk(&mut |item| match item.kind {
            ItemKind::Call(callee) if rules[callee].inline => calls[index].push(callee),
            _ => {}
        });
    }
    let mut extents = vec![Extent::default(); rules.len()];
    let mut too_large = None;
    for component in strongly_connected_components(&calls) {
        let (index, rule) = (component[0], &rules[component[0]]);
        let name = &syntax.rules[rule.declaration].name;
        if is_cycle(&calls, &component) {
            diagnostics.push(say::type_unknown(name));
        } else if rule.inline && too_large.is_none() {
            extents[index] = extent(rule, &extents);
            let Extent { depth, items } = extents[index];
            too_large = (depth > MAX_DEPTH || items > MAX_ITEMS).then_some(name);
        }
    }
    diagnostics.extend(too_large.map(|name| say::copies_too_large(name, MAX_DEPTH, MAX_ITEMS)));
}

fn extent(rule: &Rule, callees: &[Extent]) -> Extent {
    let mut whole = Extent::default();
    // How many items are still to come inside each item that the walk is in.
    let mut open: Vec<usize> = Vec::new();
    rule.walk(&mut |item| {
        open.retain(|&left| left > 0);
        for left in &mut open {
            *left -= 1;
        }
        let copy = match item.kind {
            ItemKind::Call(callee) => callees[callee],
            _ => Extent::default(),
        };
        whole.depth = whole.depth.max(open.len() + 1 + copy.depth);
        whole.items += 1 + copy.items;
        let mut size = 0;
        item.walk(&mut |_| size += 1);
        open.push(size - 1);
    });
    whole
}
