//! The macro finds just those conflicts that the stacks of a grammar with assertions, fallbacks and flags have.

use std::collections::VecDeque;

use ll1_reference::grow::Family;
use ll1_reference::model::{END, NAME, NUM};
use ll1_reference::parser::Reference;
use ll1_reference::stacks::{Gap, Thread, Way};

use super::verdicts::rng;
use crate::scale::scaled;

const GAPS: [Gap; 2] = [Gap::of(false, false), Gap::of(false, true)];

/// Whether one token can go both ways.
fn compete(one: &Way, other: &Way) -> bool {
    one.token == other.token && (one.token == END || one.cases & other.cases != 0)
}

fn has_rivals(ways: &[Way]) -> bool {
    (0..ways.len()).any(|index| ways[..index].iter().any(|other| compete(&ways[index], other)))
}

#[test]
fn an_accepted_grammar_has_one_way_for_each_token_on_each_line() {
    let (mut rng, mut fallbacks) = (rng(), 0);
    for family in [Family::Guarded, Family::GuardedWords].into_iter().cycle().take(400) {
        let grammar = family.replay(&family.grow(&mut rng, 60));
        let (reference, source) = (Reference::new(&grammar), grammar.source("g"));
        let mut pending = VecDeque::from([Thread::at_entry()]);
        for _ in 0..120 {
            let Some(thread) = pending.pop_front() else { break };
            for gap in GAPS {
                let ways = reference.ways(std::slice::from_ref(&thread), gap);
                assert!(!has_rivals(&ways), "a conflict after {:?} in\n{source}", thread.tokens);
                fallbacks += ways.iter().filter(|way| way.is_weak).count();
                pending
                    .extend(ways.into_iter().filter(|way| way.token != END).map(|way| way.thread));
            }
        }
        if fallbacks > scaled(2_000) {
            return;
        }
    }
    panic!("only {fallbacks} ways through a fallback");
}

#[test]
fn a_refused_grammar_has_two_ways_after_the_example_of_each_conflict() {
    let (mut rng, mut counts) = (rng(), [0; 3]);
    for family in [Family::Guarded, Family::GuardedWords].into_iter().cycle().take(2_000) {
        let grown = family.replay(&family.grow(&mut rng, 25));
        for _ in 0..12 {
            let grammar = family.change(&grown, rng.u64(..));
            let (reference, source) = (Reference::new(&grammar), grammar.source("g"));
            let mut errors = ll1_syntax::check(source.parse().unwrap()).diagnostics;
            errors.retain(ll1_syntax::Diagnostic::is_error);
            assert!(
                !errors.is_empty() || !reference.bnf.has_plain_conflict(),
                "accepted:\n{source}"
            );
            // The reference gives an operator to the innermost call, so it has one way there.
            let is_plain = |headline: &str| {
                headline.starts_with("LL(1) conflict")
                    && !["soft", "an operator of"].iter().any(|words| headline.contains(words))
            };
            // Examples are derivations, which a greedy item or `#[nonassoc]` may rule out.
            let is_derived = source.contains("greedy")
                || source.contains("nonassoc")
                || source.contains("no_skip");
            if is_derived || !errors.iter().all(|error| is_plain(&error.headline)) {
                continue;
            }
            for error in &errors {
                let example = error.notes.iter().find(|note| note.label == "example");
                let Some(example) = example.filter(|example| !example.text.contains('…')) else {
                    counts[2] += 1;
                    continue;
                };
                let ways = ways_at_dot(&reference, &example.text);
                // An item that ends at the dot may take the token first, and so keep it from a fallback.
                if matches!(&ways[..], [only] if !only.is_weak) && source.contains("#[fallback]") {
                    counts[2] += 1;
                    continue;
                }
                assert!(has_rivals(&ways), "{error}\n{source}");
                counts[usize::from(example.text.contains('⏎'))] += 1;
            }
        }
        if counts[1] >= scaled(24) {
            // There is none for a conflict behind an assertion that never holds.
            return assert!(counts[2] * 4 < counts[0], "too few examples: {counts:?}");
        }
    }
    panic!("too few examples with a line end: {counts:?}");
}

/// The ways to take the word after the dot of `example`.
fn ways_at_dot(reference: &Reference<'_>, example: &str) -> Vec<Way> {
    let (mut ways, mut threads, mut starts_line) = (Vec::new(), vec![Thread::at_entry()], false);
    for word in example.split_whitespace().filter(|&word| word != "•") {
        if word == "⏎" {
            starts_line = true;
            continue;
        }
        // With an `extern` lexer, an example has the names of the tokens.
        let tokens = match word {
            "<end>" => 1 << END,
            "NAME" => 1 << NAME,
            "NUM" => 1 << NUM,
            _ => reference.scanner.matching(word),
        };
        ways = reference.ways(&threads, GAPS[usize::from(std::mem::take(&mut starts_line))]);
        ways.retain(|way| tokens >> way.token & 1 == 1);
        threads = ways.iter().map(|way| way.thread.clone()).collect();
    }
    ways
}
