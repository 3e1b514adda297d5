//! All functions of a compiled grammar agree with the reference.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use ll1::{Error, ErrorKind};
use ll1_reference::grow::Family;
use ll1_reference::inputs::{damaged, walk};
use ll1_reference::model::{END, Grammar, TERMINALS, Terminal};
use ll1_reference::parser::{Failure, Outcome, Reference, UNJUDGED};
use ll1_reference::scanner::MISALIGNED;

use super::cases::{CASES, Case, Input, Log};
use crate::machine::{Role, Snapshot};

/// The place of an error, what it expects, and whether it is about indentation.
type Fault = (usize, BTreeSet<String>, bool);

fn fault(error: &Error) -> Fault {
    let is_indentation = matches!(error.kind(), ErrorKind::Indentation);
    (error.span().start, names(if is_indentation { &[] } else { error.expected() }), is_indentation)
}

fn names(list: &[&str]) -> BTreeSet<String> {
    list.iter().map(|&name| name.to_owned()).collect()
}

fn fault_of(failure: &Failure) -> Fault {
    let is_indentation = failure.lexeme.token == MISALIGNED;
    let names = if is_indentation { BTreeSet::new() } else { failure.names(true) };
    (failure.lexeme.place, names, is_indentation)
}

/// What the actions report, if the parse can end where it has stopped.
fn log_of(Outcome { complete, spans, .. }: &Outcome) -> Log {
    assert_eq!(complete.len(), 1, "an accepted grammar is not ambiguous");
    let span = |tokens: &Range<usize>| match &spans[tokens.clone()] {
        [] => 0..0,
        spans => spans[0].start..spans[spans.len() - 1].end,
    };
    placeless(complete[0].matches.iter().map(|(label, tokens)| (*label, span(tokens))))
}

/// Where an empty match lies is not specified.
fn placeless<T>(log: impl IntoIterator<Item = (T, Range<usize>)>) -> Vec<(T, Range<usize>)> {
    log.into_iter()
        .map(|(label, span)| (label, if span.is_empty() { 0..0 } else { span }))
        .collect()
}

impl Case {
    fn check(&self, reference: &Reference<'_>, text: &str) -> Outcome {
        let grammar = reference.bnf.grammar;
        let (input, mut outcome) = (Input::new(reference, text), reference.parse(text, false));
        if outcome.events.contains(UNJUDGED) {
            return outcome;
        }
        let mut log = Log::new();
        let found = (self.parse)(&input, &mut log).as_ref().err().map(fault);
        assert_eq!(found.is_none(), outcome.is_valid, "verdict");
        // Where the reference has too many readings, the other functions must still agree with the typed parser.
        let failure = found.as_ref().and_then(|_| reference.failure(text, false, &outcome));
        let wanted = failure.as_ref().map(fault_of).or(found.clone());
        assert_eq!(found, wanted, "typed");
        if outcome.is_valid && grammar.has_actions {
            assert_eq!(placeless(log), log_of(&outcome), "actions");
        }

        let tree = (self.tree)(&input);
        assert_eq!(tree.errors.first().map(fault), wanted, "tree");
        assert!(tree.errors.is_sorted_by_key(|error| error.span().start), "order of errors");
        assert!(grammar.is_extern || tree.tiles(text.len()), "lossless");
        if outcome.is_valid {
            check_tree(&tree, &outcome);
        }

        // A token that starts a way is taken, so a prefix may fail where all its trials do.
        if !outcome.is_refused_by_trial || outcome.complete.is_empty() {
            let mut log = Log::new();
            let end = outcome.spans.last().map_or(0, |span| span.end);
            let wanted = wanted.filter(|_| outcome.complete.is_empty()).map_or(Ok(end), Err);
            assert_eq!(
                (self.prefix)(&input, &mut log).map_err(|error| fault(&error)),
                wanted,
                "prefix"
            );
            // Before a token that cannot follow, several alternatives may be empty.
            if wanted.is_ok() && grammar.has_actions && outcome.complete.len() == 1 {
                assert_eq!(placeless(log), log_of(&outcome), "actions of a prefix");
            }
        }

        if let Some(open) = reference.failure(text, true, &reference.parse(text, true)) {
            let mut next = open.names(false);
            next.remove("end of input");
            next.extend(outcome.is_valid.then(|| "end of input".to_owned()));
            let wanted = if open.lexeme.token == END { Ok(next) } else { Err(fault_of(&open)) };
            let found =
                (self.expected)(&input).map(|list| names(&list)).map_err(|error| fault(&error));
            assert_eq!(found, wanted, "expected");
            outcome.events.insert("exact");
        }
        outcome
    }
}

/// The tree of a valid input has the reference's nodes and leaves.
fn check_tree(tree: &Snapshot, outcome: &Outcome) {
    let ends = tree.steps.iter().filter(|step| step.role == Role::Leave);
    let mut nodes = placeless(ends.map(|step| (step.name.clone(), step.span.clone())));
    let rules = log_of(outcome)
        .into_iter()
        .filter_map(|((rule, _), span)| Some((format!("r{}", rule?), span)));
    let mut wanted: Vec<_> = rules.collect();
    // The root spans the skipped text too.
    assert_eq!(nodes.pop().map(|root| root.0), wanted.pop().map(|root| root.0));
    assert_eq!(nodes, wanted, "nodes");

    let leaves: Vec<_> = tree.tokens().map(|leaf| leaf.span.clone()).collect();
    assert_eq!(leaves, outcome.spans, "leaves");
    for (leaf, &token) in tree.tokens().zip(&outcome.complete[0].tokens) {
        match TERMINALS[token] {
            Terminal::Regex(name, ..) | Terminal::Marker(name, _) => assert_eq!(leaf.name, name),
            Terminal::Literal(_) => assert!(leaf.name != "NAME", "a keyword is taken as a name"),
        }
    }
}

/// How many inputs must call on each feature.
const MIN_INPUTS: usize = 20;
/// How often the grammars may get new inputs to reach that.
const MAX_ROUNDS: usize = 20;

/// Checks each grammar of `families`. Their sources must have each of `features`, and their inputs
/// each of `events`.
fn check_all(families: &[Family], features: &[&str], events: &[&str]) {
    let (mut rng, mut sources, mut counts) = (Rng::with_seed(9), String::new(), BTreeMap::new());
    let mut failures = 0;
    let cases = || CASES.iter().filter(|case| families.contains(&case.family));
    for (index, case) in cases().cycle().take(MAX_ROUNDS * cases().count()).enumerate() {
        let has_enough = events.iter().all(|event| counts.get(event) >= Some(&MIN_INPUTS));
        if index >= cases().count() && (has_enough || failures > 0) {
            break;
        }
        let grammar = case.family.replay(case.seeds);
        let (reference, source) = (
            Reference::new(&grammar),
            Grammar { has_actions: false, ..grammar.clone() }.source("g"),
        );
        let mut texts: Vec<_> = (0..60).map(|_| walk(&reference, &mut rng)).collect();
        let outcomes = texts.iter().map(|text| reference.parse(text, false));
        let valid =
            outcomes.filter(|outcome| outcome.is_valid && !outcome.spans.is_empty()).count();
        // Tokens that must touch can fuse, so a grammar may have few valid inputs or none.
        let generate = case.generate.filter(|_| valid > 0);
        let generated =
            generate.iter().flat_map(|generate| (0..8).map(|seed| generate(seed, 2 << (seed % 4))));
        let generated: Vec<_> = generated.map(|bytes| String::from_utf8(bytes).ok()).collect();
        let is_fit = |text: &String| {
            let outcome = reference.parse(text, false);
            outcome.is_valid || outcome.events.contains(UNJUDGED) || valid < 6 && text.is_empty()
        };
        let is_all_empty = generated.iter().all(|text| text.as_deref() == Some(""));
        if !generated.iter().flatten().all(is_fit)
            || is_all_empty && valid >= 6 && !grammar.is_extern
        {
            failures += 1;
            println!("generated {generated:?} for\n{source}");
        }
        texts.extend(generated.into_iter().flatten());
        texts.extend(texts.clone().into_iter().map(|text| damaged(text, &mut rng)));
        texts.sort_by_key(String::len);
        for text in &texts {
            let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| case.check(&reference, text)))
            else {
                failures += 1;
                println!("on {text:?} in\n{source}");
                break;
            };
            let verdict = if outcome.is_valid { "valid" } else { "invalid" };
            outcome
                .events
                .into_iter()
                .chain([verdict])
                .for_each(|event| *counts.entry(event).or_insert(0) += 1);
        }
        sources += &source;
    }
    assert_eq!(failures, 0);
    for feature in features {
        assert!(sources.contains(feature), "no grammar has {feature}");
    }
    for event in events.iter().chain(&["valid", "invalid", "exact"]) {
        assert!(counts.get(event) >= Some(&MIN_INPUTS), "too few inputs with {event}: {counts:?}");
    }
}

#[test]
fn tokens_that_depend_on_their_place_are_read_as_the_reference_reads_them() {
    check_all(
        &[Family::Contextual, Family::Indented],
        ll1_reference::grow::CONTEXTUAL_FEATURES,
        &["a keyword wins"],
    );
}

#[test]
fn choices_that_look_ahead_are_made_as_the_reference_makes_them() {
    let events = ["two readings", "a trial matches", "a trial fails"];
    check_all(
        &[Family::Lookahead, Family::External, Family::Mixed],
        ll1_reference::grow::LOOKAHEAD_FEATURES,
        &events,
    );
}

#[test]
fn trials_inside_trials_run_as_the_reference_runs_them() {
    check_all(
        &[Family::Nested, Family::NestedMixed],
        &[],
        &["a trial matches", "three trials nest"],
    );
}

#[test]
fn assertions_fallbacks_and_flags_act_as_in_the_reference() {
    use Family::{Guarded, GuardedContextual, GuardedLookahead, GuardedMixed};
    let families = [Guarded, GuardedContextual, GuardedLookahead, GuardedMixed];
    check_all(&families, ll1_reference::grow::GUARDED_FEATURES, &["a fallback"]);
}
