//! Finds rules with parameters whose instances would never end.
//!
//! Think of each parameter as flowing into the arguments that mention it. Instances are endless
//! exactly when a parameter flows back into itself through an argument that adds something to it.

use ll1_core::graph::strongly_connected_components;

use super::names::{Meaning, Names};
use crate::ast::{ExprKind, Grammar};
use crate::diagnostic::Diagnostic;
use crate::messages::rules as say;

pub(crate) fn check_expansion(
    grammar: &mut Grammar,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut first_parameter = Vec::new();
    let mut flows: Vec<Vec<usize>> = Vec::new();
    for rule in &grammar.rules {
        first_parameter.push(flows.len());
        flows.resize(flows.len() + rule.parameters.len(), Vec::new());
    }
    let mut growing = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| !rule.broken) {
        rule.walk(&mut |call| {
            let ExprKind::Name(name, arguments) = &call.kind else { return };
            let Some(Meaning::Rule(callee)) = names.meaning(name) else { return };
            let taken = arguments.iter().take(grammar.rules[callee].parameters.len());
            for (to, argument) in (first_parameter[callee]..).zip(taken) {
                argument.walk(&mut |inner| {
                    let ExprKind::Name(name, _) = &inner.kind else { return };
                    let Some(parameter) = rule.parameter(name) else { return };
                    let from = first_parameter[index] + parameter;
                    flows[from].push(to);
                    if !std::ptr::eq(inner, argument) {
                        growing.push((index, from, to, call.place));
                    }
                });
            }
        });
    }

    let mut component_of = vec![0; flows.len()];
    for (component, members) in strongly_connected_components(&flows).iter().enumerate() {
        for &member in members {
            component_of[member] = component;
        }
    }
    for (index, from, to, place) in growing {
        let rule = &mut grammar.rules[index];
        if component_of[from] == component_of[to] && !rule.broken {
            diagnostics.push(say::endless_expansion(place, &rule.name));
            rule.broken = true;
        }
    }
}
