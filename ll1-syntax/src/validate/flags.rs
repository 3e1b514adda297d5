//! The declarations of flags, and their uses.

use crate::ast::{ExprKind, FlagUse, Grammar, Rule};
use crate::diagnostic::Diagnostic;
use crate::messages::conditions as say;
use crate::messages::names::duplicate;
use crate::program::Program;
use crate::program::flags::Flags;
use crate::validate::names::{Meaning, Names};

/// How many flags a grammar may have.
const MAX_FLAGS: usize = Flags::BITS as usize;

/// Reports each mistake. A rule that has one counts as broken.
pub(crate) fn check(grammar: &mut Grammar, names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics
        .extend(grammar.flags.get(MAX_FLAGS).map(|name| say::too_many_flags(name, MAX_FLAGS)));
    let flags = &grammar.flags[..grammar.flags.len().min(MAX_FLAGS)];
    for (index, name) in flags.iter().enumerate() {
        let first = flags[..index].iter().find(|first| first.text == name.text);
        diagnostics.extend(first.map(|first| duplicate(name, first, false)));
    }
    let known: Vec<_> = grammar.flags.iter().map(|name| name.text.as_str()).collect();
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.broken) {
        let mut is_broken = false;
        for list in lists(rule) {
            for (index, FlagUse { name, .. }) in list.iter().enumerate() {
                let position = known.iter().position(|&each| each == name.text);
                is_broken |= position.is_none_or(|position| position >= MAX_FLAGS);
                if position.is_none() {
                    diagnostics.push(say::unknown_flag(name, &known));
                } else if list[..index].iter().any(|other| other.name.text == name.text) {
                    diagnostics.push(say::flag_listed_twice(name));
                }
            }
        }
        for expr in rule.exprs().filter(|expr| !expr.changes.is_empty()) {
            if let ExprKind::Name(name, _) = &expr.kind
                && let (None, Some(Meaning::Token(_))) = (rule.parameter(name), names.meaning(name))
            {
                diagnostics.push(say::flags_on_token(expr.place, name));
            }
        }
        rule.broken = is_broken;
    }
}

/// Warns of each flag that no rule mentions, and of each `#[if]` that never holds.
pub(crate) fn check_unused(
    grammar: &Grammar,
    program: &Program,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(outline) = program.outline.as_ref().filter(|_| !grammar.allows_unused()) else {
        return;
    };
    for flag in &grammar.flags {
        let mut uses = grammar.rules.iter().flat_map(lists).flatten();
        if !uses.any(|each| each.name.text == flag.text) {
            diagnostics.push(say::unused_flag(flag));
        }
    }
    let alternatives = grammar.rules.iter().flat_map(Rule::all_alternatives);
    for alternative in alternatives.filter(|each| outline.never_kept.contains(&each.place)) {
        if let conditions @ [first, ..] = &alternative.guard.conditions[..]
            && let Some(lints) = grammar.lints_unless_allowed(alternative.place)
        {
            diagnostics.push(say::condition_never_holds(first.name.place, conditions, lints));
        }
    }
}

/// The conditions of each alternative of `rule`, and the changes on each expression.
fn lists(rule: &Rule) -> impl Iterator<Item = &[FlagUse]> {
    let conditions = rule.all_alternatives().map(|each| &each.guard.conditions[..]);
    conditions.chain(rule.exprs().map(|expr| &expr.changes[..]))
}
