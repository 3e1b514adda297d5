//! Rules and tokens that no entry point reaches.

use crate::Diagnostic;
use crate::ast::{ExprKind, Grammar};
use crate::catalogue::names as say;
use crate::names::{Meaning, Names};

pub(crate) fn check(grammar: &Grammar, names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.module.as_ref().is_some_and(|module| module.attributes.allows_unused) {
        return;
    }
    // As in Rust, what an allowed rule uses counts as used.
    let is_root =
        |rule: &crate::ast::Rule| rule.visibility.is_some() || rule.attributes.allows_unused;
    let mut used_rules: Vec<bool> = grammar.rules.iter().map(is_root).collect();
    let mut used_tokens = vec![false; names.tokens.len()];
    let mut pending: Vec<usize> =
        (0..grammar.rules.len()).filter(|&rule| used_rules[rule]).collect();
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

    for (rule, _) in grammar.rules.iter().zip(used_rules).filter(|(_, used)| !used) {
        diagnostics.push(say::unused_rule(&rule.name, &rule.attributes));
    }
    for (token, _) in names.tokens.iter().zip(used_tokens).filter(|(_, used)| !used) {
        if let Some(attributes) = token.attributes(grammar).filter(|lints| !lints.allows_unused) {
            diagnostics.push(say::unused_token(token, attributes));
        }
    }
}
