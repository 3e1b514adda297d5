//! The words of every diagnostic, one function each, filed by the stage that finds the mistake.
//!
//! A headline says what is wrong in the user's own names. A `help` says what to write instead.

mod advice;
pub(crate) mod conditions;
pub(crate) mod conflicts;
pub(crate) mod context;
pub(crate) mod fixes;
pub(crate) mod lookahead;
pub(crate) mod names;
pub(crate) mod patterns;
pub(crate) mod reading;
pub(crate) mod rules;
pub(crate) mod structure;
pub(crate) mod verdict;
pub(crate) mod views;

use std::borrow::Borrow;
use std::fmt::Display;

/// The candidate that `word` is most likely a misspelling of. The order of `candidates` does not matter.
fn nearest<'text>(word: &str, candidates: &[&'text str]) -> Option<&'text str> {
    let folded = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let word = folded(word);
    let allowed = (word.len() + 1) / 3;
    let near = candidates.iter().filter_map(|&candidate| {
        let letters = folded(candidate);
        let may_be_near = letters.len().abs_diff(word.len()) <= allowed;
        may_be_near.then(|| (edit_distance(&word, &letters), candidate))
    });
    near.min().filter(|&(distance, _)| distance <= allowed).map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours count one each.
fn edit_distance(from: &[char], to: &[char]) -> usize {
    let mut rows = vec![Vec::from_iter(0..=to.len())];
    for i in 0..from.len() {
        let mut row = vec![i + 1];
        for j in 0..to.len() {
            let replaced = rows[i][j] + usize::from(from[i] != to[j]);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && from[i] == to[j - 1] && from[i - 1] == to[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[from.len()][to.len()]
}

/// `a b • c`: the words of an input, then the token that cannot be decided.
fn example(input: &[String], next: &str) -> String {
    let before: String = input.iter().map(|word| format!("{word} ")).collect();
    format!("{before}• {next}")
}

/// `a`, `a or b`, `a, b or c`; a long list is cut.
fn either(names: &[String]) -> String {
    const SHOWN: usize = 6;
    match names {
        [] => String::new(),
        [only] => only.clone(),
        _ if names.len() > SHOWN + 1 => {
            format!("{} or {} other tokens", names[..SHOWN].join(", "), names.len() - SHOWN)
        }
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

/// `a → b → c`; the middle of a chain of more than `limit` names is cut.
fn arrows(names: &[impl Borrow<str>], limit: usize) -> String {
    if names.len() <= limit {
        return names.join(" → ");
    }
    let (start, end) = (&names[..limit / 2], &names[names.len() - limit / 2..]);
    format!("{} → … → {}", start.join(" → "), end.join(" → "))
}

/// Names in backticks, as [`all_of`] lists them.
fn each_of(names: &[impl Display]) -> String {
    all_of(names.iter().map(|name| format!("`{name}`")).collect())
}

/// `a`, `a and b`, `a, b and c`; the middle of a long list is cut.
fn all_of(mut words: Vec<String>) -> String {
    const SHOWN: usize = 12;
    let last = words.pop().unwrap_or_default();
    if words.len() > SHOWN {
        words.truncate(SHOWN - 1);
        words.push("…".into());
    }
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}
