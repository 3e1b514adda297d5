//! Chooses the start symbols. Of the notations here, only yacc defines them.

use ll1_core::RuleId;

use super::resolve::Rules;
use super::written::{Kind, Written};
use crate::diagnostic::{Diagnostic, list};
use crate::read::lower::unknown_start;

/// The start symbols: those that the user `named`, or else the file's. A guess other than the first rule gets a note.
pub fn entries(
    written: &Written,
    rules: &Rules,
    named: &[String],
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<RuleId>, Diagnostic> {
    let starts = if named.is_empty() { &written.starts } else { named };
    let find = |start: &String| rules.get(start).ok_or_else(|| unknown_start(start, rules.names()));
    let mut entries = starts.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    let first = RuleId::from_index(0);
    if entries.is_empty() {
        entries = if written.starts_at_first_rule { vec![first] } else { guess(written, rules) };
    }
    if named.is_empty() && !written.starts_at_first_rule && entries != [first] {
        let names = list(entries.iter().map(|&entry| rules.name(entry)));
        let note = Diagnostic::note(format!("the grammar is taken to start at {names}"));
        notes.push(note.help("--start chooses the start symbol"));
    }
    Ok(entries)
}

/// Guesses the start symbols: the first rule, if it reaches at least half of the rules. Otherwise a verdict on it would
/// say little about the file, so the guess is the fewest rules that together reach all the others.
fn guess(written: &Written, rules: &Rules) -> Vec<RuleId> {
    let count = rules.names().len();
    let mut callees = vec![Vec::new(); count];
    for definition in &written.definitions {
        let Some(caller) = rules.get(&definition.name) else { continue };
        let names = definition.atoms().filter(|(atom, _)| atom.kind == Kind::Name);
        for callee in names.filter_map(|(atom, _)| rules.get(&atom.text)) {
            callees[caller.index()].push(callee.index());
        }
    }
    // Marks what a rule reaches, and counts the new marks.
    let reach = |start: usize, is_reached: &mut [bool]| {
        let (mut pending, mut marked) = (vec![start], 0);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_reached[rule], true) {
                marked += 1;
                pending.extend(&callees[rule]);
            }
        }
        marked
    };
    if 2 * reach(0, &mut vec![false; count]) >= count {
        return vec![RuleId::from_index(0)];
    }
    // The first pass drops each rule that an earlier one reaches, and the second each that a later one does.
    let mut roots: Vec<_> = (0..count).collect();
    for _ in 0..2 {
        let mut is_reached = vec![false; count];
        roots.retain(|&rule| reach(rule, &mut is_reached) > 0);
        roots.reverse();
    }
    roots.into_iter().map(RuleId::from_index).collect()
}
