//! What the macro says of grammars that are not compiled is true of their stacks.

use std::collections::VecDeque;

use fastrand::Rng;
use ll1_reference::grow::{Family, diagnostics};
use ll1_reference::model::{END, Grammar, HEX, KEYWORDS, NAME, NUM, Token};
use ll1_reference::parser::Reference;
use ll1_reference::sets::Set;
use ll1_reference::stacks::{Gap, Thread, Way};

use crate::scale::scaled;

pub fn rng() -> Rng {
    Rng::with_seed(option_env!("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// Whether one text can be read as the tokens of both ways, with nothing to say which.
fn in_conflict(grammar: &Grammar, one: &Way, other: &Way) -> bool {
    let is_soft = |way: &Way| {
        KEYWORDS.contains(&way.token) && grammar.contextual.contains(&way.token) && !way.wins
    };
    one.token == other.token
        || is_soft(one) && other.token == NAME
        || is_soft(other) && one.token == NAME
}

#[test]
fn an_accepted_grammar_has_no_tie_and_no_choice_that_its_tokens_leave_open() {
    let (mut rng, mut forks) = (rng(), 0);
    for family in [Family::Words, Family::WordPairs].repeat(scaled(8)) {
        let grammar = family.replay(&family.grow(&mut rng, 60));
        let (reference, source) = (Reference::new(&grammar), grammar.source("g"));
        let after = |way: &Way| reference.ways(std::slice::from_ref(&way.thread), Gap::default());
        let mut pending = VecDeque::from([Thread::at_entry()]);
        for _ in 0..120 {
            let Some(thread) = pending.pop_front() else { break };
            let (place, ways) = (thread.tokens.clone(), reference.ways(&[thread], Gap::default()));
            let has = |token: Token| ways.iter().any(|way| way.token == token);
            assert!(!has(HEX) || !has(NAME) && !has(NUM), "a tie after {place:?} in\n{source}");
            for (index, one) in ways.iter().enumerate() {
                for other in ways[..index].iter().filter(|other| in_conflict(&grammar, one, other))
                {
                    let (ones, others) = (after(one), after(other));
                    let both = |token| ones.iter().chain(&others).any(|way| way.token == token);
                    let is_open = family == Family::Words
                        || both(HEX) && (both(NAME) || both(NUM))
                        || ones.iter().any(|one| {
                            others.iter().any(|other| in_conflict(&grammar, one, other))
                        });
                    // Where a greedy keyword can come, its text is never a name.
                    let is_settled = one.token != other.token
                        && ways.iter().any(|way| {
                            way.wins
                                && way.token != NAME
                                && [one.token, other.token].contains(&way.token)
                        });
                    assert!(
                        !is_open || is_settled,
                        "a conflict on {} after {place:?} in\n{source}",
                        one.token
                    );
                    forks += 1;
                }
            }
            pending.extend(ways.into_iter().filter(|way| way.token != END).map(|way| way.thread));
        }
    }
    assert!(forks > scaled(20), "{forks}");
}

#[test]
fn the_example_of_a_tie_or_of_a_soft_keyword_leads_to_a_place_where_both_tokens_can_come() {
    let (mut rng, mut counts) = (rng(), [0; 2]);
    for _ in 0..400 {
        let grown = Family::Words.replay(&Family::Words.grow(&mut rng, 15));
        for _ in 0..30 {
            let grammar = Family::Words.change(&grown, rng.u64(..));
            let errors = diagnostics(&grammar).unwrap_or_default();
            for error in &errors {
                let kinds = ["both match", "can be the soft keyword"];
                let Some(kind) = kinds.iter().position(|kind| error.headline.contains(kind)) else {
                    continue;
                };
                let (reference, source) = (Reference::new(&grammar), grammar.source("g"));
                // Examples are derivations, which a greedy item or `#[nonassoc]` may rule out.
                if source.contains("greedy") || source.contains("nonassoc") {
                    continue;
                }
                let Some(example) = error.notes.iter().find(|note| note.label == "example") else {
                    assert!(errors.len() > 1, "{} has no example in\n{source}", error.headline);
                    continue;
                };
                let can_come = readings(&reference, &example.text);
                assert!(
                    can_come.count_ones() > 1,
                    "{}: {} in\n{source}",
                    error.headline,
                    example.text
                );
                counts[kind] += 1;
            }
        }
        if counts.iter().all(|&count| count >= scaled(10)) {
            return;
        }
    }
    panic!("too few ties and soft keywords: {counts:?}");
}

/// The tokens that match the word after the dot of `example`, and can come after the words before it.
fn readings(reference: &Reference<'_>, example: &str) -> Set {
    let (before, next) = example.split_once("• ").unwrap();
    let threads = before.split_whitespace().fold(vec![Thread::at_entry()], |threads, word| {
        let (tokens, ways) =
            (reference.scanner.matching(word), reference.ways(&threads, Gap::default()));
        ways.into_iter().filter(|way| tokens >> way.token & 1 == 1).map(|way| way.thread).collect()
    });
    reference.can_come(&threads, Gap::default()) & reference.scanner.matching(next)
}
