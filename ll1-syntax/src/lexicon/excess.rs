//! Which pattern to blame for a lexer that is too large.

use regex_syntax::hir::Hir;

use super::automaton::{Automaton, MAX_STATES};

/// The index of the pattern that adds most to the automaton of `patterns`, which is past the limits, and whether
/// that pattern alone is past them.
pub(super) fn culprit(patterns: &[&Hir], bytes: bool) -> (usize, bool) {
    let size = |patterns: &[&Hir]| Some(Automaton::new(patterns, bytes)?.size);
    let mut largest = (0, 0);
    for (index, pattern) in patterns.iter().enumerate() {
        let Some(own) = size(&[pattern]) else { return (index, true) };
        largest = largest.max((own, index));
    }
    // Patterns that are small alone can multiply each other's states, so find the first that no longer fits.
    let indices = Vec::from_iter(0..patterns.len() - 1);
    let first_over = indices.partition_point(|&last| size(&patterns[..=last]).is_some());
    let room = MAX_STATES - size(&patterns[..first_over]).unwrap_or_default();
    (if largest.0 > room { largest.1 } else { first_over }, false)
}
