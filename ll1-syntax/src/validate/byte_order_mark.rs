//! Warns of literals that a skipped byte-order mark would keep from matching.

use crate::ast::{ExprKind, Grammar};
use crate::diagnostic::Diagnostic;
use crate::messages::rules as say;

pub(crate) fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.options.keep_bom.is_some() || grammar.external.is_some() {
        return;
    }
    for rule in &grammar.rules {
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Literal(literal) if literal.bytes.starts_with("\u{FEFF}".as_bytes()) => {
                diagnostics.push(say::skipped_byte_order_mark(literal.place, &rule.attributes));
            }
            _ => {}
        });
    }
}
