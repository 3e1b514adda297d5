//! Rules, tokens and patterns that no entry point reaches.

use ll1_core::{TokenId, TokenSet};

use super::names::{Meaning, Names};
use crate::ast::{ExprKind, Grammar, Rule};
use crate::diagnostic::Diagnostic;
use crate::messages::names as say;

pub(crate) fn check(grammar: &Grammar, names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.allows_unused() {
        return;
    }
    // As in Rust, what an allowed rule uses counts as used.
    let is_root = |rule: &Rule| rule.visibility.is_some() || rule.attributes.allows_unused;
    let mut used_rules: Vec<_> = grammar.rules.iter().map(is_root).collect();
    let mut used_tokens = TokenSet::new();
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
                Some(Meaning::Token(token)) => _ = used_tokens.insert(token),
                Some(Meaning::Rule(callee)) if !used_rules[callee] => {
                    used_rules[callee] = true;
                    pending.push(callee);
                }
                _ => {}
            }
        });
    }

    let unused = grammar.rules.iter().zip(used_rules).filter(|(_, is_used)| !is_used);
    diagnostics.extend(unused.map(|(rule, _)| say::unused_rule(rule)));
    for (index, token) in names.tokens.iter().enumerate() {
        if !used_tokens.contains(TokenId::from_index(index))
            && let Some(attributes) = token.attributes(grammar)
            && !attributes.allows_unused
        {
            diagnostics.push(say::unused_token(token, attributes));
        }
    }
}
