//! Rules, tokens and patterns that no entry point reaches.

use super::names::{Meaning, Names};
use crate::ast::{ExprKind, Grammar};
use crate::diagnostic::Diagnostic;
use crate::messages::names as say;

pub(crate) fn check(grammar: &Grammar, names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.allows_unused() {
        return;
    }
    // As in Rust, what an allowed rule uses counts as used.
    let is_root =
        |rule: &crate::ast::Rule| rule.visibility.is_some() || rule.attributes.allows_unused;
    let mut used_rules: Vec<_> = grammar.rules.iter().map(is_root).collect();
    let mut used_tokens = vec![false; names.tokens.len()];
    let mut pending: Vec<_> = (0..grammar.rules.len()).filter(|&rule| used_rules[rule]).collect();
    while let Some(index) = pending.pop() {
        let rule = &grammar.rules[index];
        rule.walk(&mut |expr| {
            let meaning = match &expr.kind {
                ExprKind::Literal(literal) => names.literal(literal).map(Meaning::Token),
                ExprKind::Name(name, _) if rule.parameter(name).is_none() => names.meaning(name),
                _ => None,
            };
            match meaning {
                Some(Meaning::Token(token)) => used_tokens[token.index()] = true,
                Some(Meaning::Rule(callee)) if !used_rules[callee] => {
                    used_rules[callee] = true;
                    pending.push(callee);
                }
                _ => {}
            }
        });
    }

    for (index, rule) in grammar.rules.iter().enumerate() {
        if !used_rules[index] {
            diagnostics.push(say::unused_rule(rule));
        }
    }
    for (index, token) in names.tokens.iter().enumerate() {
        if !used_tokens[index]
            && let Some(attributes) = token.attributes(grammar)
            && !attributes.allows_unused
        {
            diagnostics.push(say::unused_token(token, attributes));
        }
    }
}
