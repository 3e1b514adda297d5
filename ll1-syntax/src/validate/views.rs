//! The names that `#[ast]` would generate, and the bindings that only views use.

use std::collections::HashMap;

use crate::ast::views::Variant;
use crate::ast::{Alternative, Expr, ExprKind, Grammar, Name, Rule};
use crate::diagnostic::Diagnostic;
use crate::messages::views as say;
use crate::rust::variables::action_mentions;

/// The methods that every view has.
const METHODS: [&str; 2] = ["cast", "node"];

pub(crate) fn check(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for rule in grammar.rules.iter().filter(|rule| !rule.broken && rule.value_type.is_none()) {
        diagnostics.extend(
            rule.recover.as_ref().map(|(place, _)| say::recover_without_type(*place, &rule.name)),
        );
    }
    if grammar.options.ast.is_none() {
        return;
    }
    check_names(grammar, diagnostics);
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.broken) {
        mark_bindings(&mut rule.alternatives, diagnostics);
    }
}

fn check_names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut types = HashMap::new();
    for rule in &grammar.rules {
        // A rule that is declared twice has an error already.
        let duplicate = declare(&mut types, rule.name.in_camel_case(), &rule.name)
            .filter(|(_, first)| first.text != rule.name.text);
        diagnostics.extend(duplicate.map(|(view, first)| say::two_views(&view, &rule.name, first)));
    }
    for rule in &grammar.rules {
        let mut own = HashMap::new();
        for variant in rule.variants().unwrap_or_default() {
            let (Variant::Named(name) | Variant::Single(name, _)) = variant;
            if let Some((view, first)) = declare(&mut own, variant.name(), name) {
                diagnostics.push(say::two_variants(&view, name, first));
            } else if let Variant::Named(_) = variant
                && let Some((view, first)) = declare(&mut types, variant.name(), name)
            {
                diagnostics.push(say::two_views(&view, name, first));
            }
        }
    }
}

/// Warns of the first `#[variant]` in each rule whose view is not an enum.
pub(crate) fn check_unused(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let is_idle = |rule: &&Rule| grammar.options.ast.is_none() || rule.variants().is_none();
    for rule in grammar.rules.iter().filter(is_idle) {
        let mut names = rule.alternatives.iter().filter_map(|each| each.variant.as_ref());
        let Some(name) = names.next() else { continue };
        let plain =
            rule.alternatives.iter().position(|alternative| rule.variant(alternative).is_none());
        diagnostics.push(say::idle_variant(name, rule, grammar.options.ast.is_some(), plain));
    }
}

/// Enters `name` under `view`. If another name is there already, returns the view and that name.
fn declare<'ast>(
    names: &mut HashMap<String, &'ast Name>,
    view: String,
    name: &'ast Name,
) -> Option<(String, &'ast Name)> {
    let first = *names.entry(view.clone()).or_insert(name);
    (first.place != name.place).then_some((view, first))
}

fn mark_bindings(alternatives: &mut [Alternative], diagnostics: &mut Vec<Diagnostic>) {
    for Alternative { items, action, .. } in alternatives {
        for index in 0..items.len() {
            let (item, later) = items[index..].split_first_mut().expect("the index is in range");
            mark_inner_bindings(&mut item.expr, diagnostics);
            let Some(binding) = &mut item.binding else { continue };
            let name = binding.name.text.as_str();
            binding.is_for_view = !action_mentions(action, name)
                && !later.iter().any(|item| item.expr.mentions(name));
            diagnostics
                .extend(METHODS.contains(&name).then(|| say::binding_is_a_method(&binding.name)));
        }
    }
}

fn mark_inner_bindings(expr: &mut Expr, diagnostics: &mut Vec<Diagnostic>) {
    match &mut expr.kind {
        ExprKind::Literal(_) | ExprKind::Assertion(_) | ExprKind::Boundary(_) => {}
        ExprKind::Name(_, arguments) => {
            arguments.iter_mut().for_each(|each| mark_inner_bindings(each, diagnostics))
        }
        ExprKind::Group(alternatives) => mark_bindings(alternatives, diagnostics),
        ExprKind::Repeat(repeat) => {
            mark_inner_bindings(&mut repeat.item, diagnostics);
            if let Some(each) = &mut repeat.separator {
                mark_inner_bindings(each, diagnostics);
            }
        }
    }
}
