//! The printed examples are real: a parser that tries every way is left with two at the `•`.

use std::collections::BTreeSet;

use crate::model::{Model, Symbol, TOKENS};
use crate::{check, check_rules, note, printed};

/// What is still to be matched, the next symbol last.
type Stack = Vec<Symbol>;

#[test]
fn every_example_is_a_viable_prefix_with_two_ways_on() {
    check_examples(1);
}

#[test]
#[ignore = "checks thousands of grammars"]
fn many_more_examples_are_viable_prefixes_with_two_ways_on() {
    check_examples(8);
}

/// Checks the conflicts of so many `thousands` of random grammars.
fn check_examples(thousands: u64) {
    let mut kinds = [("FIRST/FIRST", 0), ("FIRST/FOLLOW", 0), ("two empty alternatives", 0)];
    let (mut grammars, mut ambiguities) = (0, 0);
    for seed in 0..1_000 * thousands {
        let model = Model::random(seed, false);
        // Otherwise, trying every way need not end.
        if !model.is_sound() {
            continue;
        }
        let checked = check(&model.source);
        let errors: Vec<_> = checked.diagnostics.iter().filter(|each| each.is_error()).collect();

        if errors.is_empty()
            || errors.iter().any(|error| !error.headline.starts_with("LL(1) conflict"))
        {
            continue;
        }
        grammars += 1;
        for error in errors {
            let context = format!("seed {seed}\n{}{error}", model.source);
            let rule: usize = error.headline.split('`').nth(1).unwrap()[1..].parse().unwrap();
            let (input, next) = note(error, "example").expect(&context).split_once("• ").unwrap();
            let token =
                |word: &str| TOKENS.iter().position(|&(_, text)| text == word).expect(&context);
            let next = (next != "<end>").then(|| token(next));

            let mut stacks = BTreeSet::from([vec![Symbol::Choice(0)]]);
            for word in input.split_whitespace() {
                stacks = stacks
                    .iter()
                    .flat_map(|stack| after(&model, stack, Some(token(word))))
                    .collect();
            }
            let mut reached = stacks.iter().flat_map(|stack| expansions(&model, stack));
            assert!(reached.any(|stack| is_undecided(&model, &stack, rule, next)), "{context}");

            if let Some(text) = note(error, "ambiguous") {
                let input: Vec<_> =
                    text.split('`').nth(1).unwrap_or("").split_whitespace().map(token).collect();
                assert_eq!(parses(&model, vec![Symbol::Choice(0)], &input, 2), 2, "{context}");
                ambiguities += 1;
            }
            for (text, _) in error.notes.iter().filter_map(|note| note.text.split_once("   needs "))
            {
                let input: Vec<_> =
                    text.split_whitespace().filter(|&word| word != "•").map(token).collect();
                assert_eq!(parses(&model, vec![Symbol::Choice(0)], &input, 1), 1, "{context}");
            }

            let named = next.map_or("the end of input", |next| TOKENS[next].0);
            assert!(error.headline.contains(named), "{context}");
            assert!(!error.related.is_empty(), "{context}");
            assert!(
                error
                    .related
                    .iter()
                    .all(|(place, text)| *place != error.place && !text.contains("conflict")),
                "{context}"
            );
            assert!(note(error, "help").is_some(), "{context}");
            let (kind, count) =
                kinds.iter_mut().find(|(kind, _)| error.headline.contains(kind)).expect(&context);
            assert!(*kind != "FIRST/FOLLOW" || note(error, "because").is_some(), "{context}");
            *count += 1;
        }
    }
    println!("{grammars} grammars: {kinds:?}");
    let is_common = |count| count >= 100 * thousands / 8;
    assert!(
        grammars >= 125 * thousands
            && kinds.iter().all(|&(_, count)| is_common(count))
            && is_common(ambiguities),
        "{grammars} {kinds:?} {ambiguities}"
    );
}

/// In how many ways `stack` matches `input`, counted up to `enough`.
fn parses(model: &Model, mut stack: Stack, input: &[usize], enough: usize) -> usize {
    let tokens = stack.iter().filter(|symbol| matches!(symbol, Symbol::Token(_))).count();
    match stack.last() {
        _ if tokens > input.len() => 0,
        None => usize::from(input.is_empty()),
        Some(&Symbol::Token(token)) if token != input[0] => 0,
        Some(Symbol::Token(_)) => {
            stack.pop();
            parses(model, stack, &input[1..], enough)
        }
        Some(Symbol::Choice(_)) => ways(model, &stack).into_iter().fold(0, |found, way| {
            if found < enough { found + parses(model, way, input, enough - found) } else { found }
        }),
    }
}

/// Whether `stack` starts with a choice of `rule` of which two ways can go on with `next`.
fn is_undecided(model: &Model, stack: &Stack, rule: usize, next: Option<usize>) -> bool {
    let Some(&Symbol::Choice(choice)) = stack.last() else { return false };
    let viable = ways(model, stack).into_iter().filter(|way| !after(model, way, next).is_empty());
    model.choices[choice].rule == rule && viable.count() >= 2
}

/// The stacks that are left once `next` has been matched. `None` is the end of input.
fn after(model: &Model, stack: &Stack, next: Option<usize>) -> Vec<Stack> {
    let all = expansions(model, stack).into_iter();
    all.filter_map(|mut stack| (stack.pop() == next.map(Symbol::Token)).then_some(stack)).collect()
}

/// Every stack that `stack` can become without matching a token.
fn expansions(model: &Model, stack: &Stack) -> BTreeSet<Stack> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![stack.clone()]);
    while let Some(stack) = pending.pop() {
        if found.insert(stack.clone()) {
            pending.extend(ways(model, &stack));
        }
    }
    found
}

fn ways(model: &Model, stack: &Stack) -> Vec<Stack> {
    let Some((&Symbol::Choice(choice), rest)) = stack.split_last() else { return Vec::new() };
    let ways = model.choices[choice].ways.iter();
    ways.map(|way| rest.iter().chain(way.iter().rev()).copied().collect()).collect()
}

fn examples(rules: &str) -> Vec<String> {
    let diagnostics = check_rules(rules).diagnostics;
    diagnostics.iter().filter_map(|error| Some(note(error, "example")?.to_owned())).collect()
}

#[test]
fn other_mistakes_leave_no_trace_in_an_example() {
    // The only way to the conflict leads through a left-recursive alternative.
    assert_eq!(examples(r#"pub rule e = e "[" ("a" "b" | "a") "]" | "n";"#), ["n [ • a"]);
    assert_eq!(examples(r#"pub rule e = e "[" "a"? "a" "]" | "n";"#), ["n [ • a"]);
    assert_eq!(examples(r#"pub rule s = n "a"? "a"; rule n = "(" n ")";"#), ["<n> • a"]);
    assert_eq!(examples(r#"pub rule s = unknown "a"? "a";"#), ["<unknown> • a"]);
}

#[test]
fn tokens_that_cannot_be_seen_are_spelled_out() {
    assert_eq!(examples(r#"pub rule s = "\n" " " "\t"? "\t";"#), [r"\n ␣ • \t"]);
}

#[test]
fn no_message_shows_a_generated_name() {
    check_names_in_messages(0..100);
}

#[test]
#[ignore = "checks hundreds of grammars"]
fn no_message_of_further_grammars_shows_a_generated_name() {
    check_names_in_messages(100..500);
}

fn check_names_in_messages(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let model = Model::random(seed, true);
        let text = printed(&check(&model.source));
        let has_number = (2..10).any(|number| text.contains(&format!("#{number}")));
        let has_helper =
            [" operators`", " operand`", "`after ", "``"].iter().any(|name| text.contains(name));
        assert!(!has_number && !has_helper, "{}{text}", model.source);
    }
}
