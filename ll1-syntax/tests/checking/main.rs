//! The checks, as the macro and the command see them. Their words are pinned in the workspace's `tests/ui`.

mod conditions;
mod examples;
mod fixes;
mod forks;
mod greedy;
mod helps;
mod language;
mod limits;
mod mistakes;
mod model;
mod order;
mod patterns;
mod robustness;

use ll1_syntax::{Checked, Diagnostic};

fn check(source: &str) -> Checked {
    ll1_syntax::check(source.parse().unwrap_or_else(|_| panic!("not tokens: {source}")))
}

/// Checks `rules` under a `mod` line.
fn check_rules(rules: &str) -> Checked {
    check(&format!("mod m; {rules}"))
}

fn note<'error>(diagnostic: &'error Diagnostic, label: &str) -> Option<&'error str> {
    diagnostic.notes.iter().find(|note| note.label == label).map(|note| note.text.as_str())
}

fn printed(checked: &Checked) -> String {
    checked.diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n")).collect()
}
