//! `generate::`, on grammars where lexing or the parser's restrictions rule out some derivations.

use std::collections::BTreeSet;

use crate::languages::json;
use crate::machine::Machine;

/// Some inputs, each of which has been parsed.
fn samples(machine: &Machine, size: usize) -> BTreeSet<String> {
    let sample =
        |seed| String::from_utf8(machine.checked_sample(seed, size, "this test").0).unwrap();
    (0..100).map(sample).collect()
}

#[test]
fn a_seed_gives_one_input_and_texts_vary() {
    assert_eq!(json::generate::value(7, 50), json::generate::value(7, 50));
    assert_eq!(samples(&machine!(json::value), 50).len(), 100);
    let input = json::generate::value(1, 20_000);
    let tree = json::tree::value(&input);
    let tokens: Vec<_> = tree.tokens().filter(|leaf| !leaf.is_skipped()).collect();
    assert!((19_900..=20_000).contains(&tokens.len()) && tree.errors().is_empty());
    for kind in [json::Token::STRING, json::Token::NUMBER] {
        let texts = tokens.iter().filter(|leaf| leaf.kind() == kind).map(|leaf| leaf.text());
        assert!(texts.collect::<BTreeSet<_>>().len() >= 10);
    }
}

ll1::grammar! {
    mod fused;
    token ID = "[a-z]+";
    pub rule dots = "." "." "." "!" | "..." | ";" ("." | ",")*;
    pub rule words = ID ID | "(" ID "," ID ")";
    pub rule never = ID ID;
}

ll1::grammar! {
    mod commented;
    skip r"#[^\n]*\n";
    token ID = "[a-z]+";
    pub rule words = ID ID "if";
}

#[test]
fn tokens_never_fuse() {
    let dots = samples(&machine!(fused::dots), 20);
    assert!(dots.iter().all(|text| text == "..." || !text.contains("...")), "{dots:?}");
    assert!(samples(&machine!(fused::words), 0).iter().all(|text| text.starts_with('(')));
    assert!(samples(&machine!(commented::words), 3).iter().all(|text| text.lines().count() >= 3));
    assert_eq!(fused::generate::never(1, 10), "");
}

fn close_hashes(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &opener[1..opener.len() - 1]);
    Some(rest.find(&closer)? + closer.len())
}

fn close_document(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\n{}\n", &opener[2..]);
    Some(rest.find(&closer)? + closer.len())
}

fn counted(opener: &str, rest: &str) -> Option<usize> {
    opener[..opener.len() - 1].parse().ok().filter(|&length| length <= rest.len())
}

ll1::grammar! {
    mod closed;
    skip " +";
    token RAW = r##"r#*""## then close_hashes;
    token DOCUMENT = "<<[A-Z]+" then close_document;
    token COUNTED = "[0-9]+:" then counted;
    token CODE = "```" until "```";
    pub rule all = RAW DOCUMENT COUNTED CODE;
}

#[test]
fn tokens_with_until_and_then_are_closed() {
    assert!(samples(&machine!(closed::all), 4).len() > 50);
}

ll1::grammar! {
    #[max_depth(8)]
    #[max_chain(30)]
    mod limited;
    pub rule e = #[nonassoc(1)] e "<" e | #[left(2)] e "+" e | #[prefix(3)] "-" e | "(" e ")" | "x";
    pub rule nest = "(" nest ")" | "x";
    pub rule list = "x" list | ();
}

ll1::grammar! {
    mod plain;
    pub rule list = "x" list | ();
    pub rule nest = #[prefix] "-" nest | "(" nest ")" | "x";
    pub rule command = "version" | "[" "x"* "]";
}

#[test]
fn inputs_stay_within_the_limits() {
    for machine in [
        machine!(limited::e),
        machine!(limited::nest),
        machine!(limited::list),
        machine!(plain::nest),
    ] {
        assert!(samples(&machine, 2000).iter().any(|text| text.len() > 6));
    }
    assert!((4980..=5000).contains(&plain::generate::list(1, 5000).len()));
}

#[test]
fn an_alternative_that_cannot_grow_is_reached_at_any_size() {
    assert!(samples(&machine!(plain::command), 100).contains("version"));
}

ll1::grammar! {
    mod sinks;
    // Each list takes all that is left of the size, so only an input that avoids them ends in `!`.
    pub rule first = "a" second | "b"+ | "c"+ | "d"+;
    rule second = "a" third | "b"+ | "c"+ | "d"+;
    rule third = "a" first | "b"+ | "c"+ | "d"+ | "e" ("f" | "g" ("h" | "!"));
    // Here the size must go to what comes before the choice, and not to the list in it.
    pub rule after_list = "a"+ ("b"+ | "!");
    pub rule after_cycle = "a" after_cycle | "c" ("b"+ | "!");
}

#[test]
fn an_alternative_that_can_only_come_last_ends_long_inputs() {
    use sinks::generate::{after_cycle, after_list, first};
    for generate in [first, after_list, after_cycle] {
        let inputs = (0..1000).map(|seed| generate(seed, 100));
        let count = inputs.filter(|text| text.len() > 80 && text.ends_with('!')).count();
        assert!(count >= 3, "{count}");
    }
}

ll1::grammar! {
    mod starved;
    // The shortest `part` never ends, and the second cannot start with "a".
    pub rule top = part #[greedy] ("a" "b")? part;
    #[allow(deprecated)]
    rule part = ("a" | "c" "c") #[greedy] ("b" | "a" "c")? #[greedy] ("a" "b")+ | #[greedy] "b"+ "b";
}

#[test]
fn greedy_items_that_starve_what_follows_are_avoided() {
    for size in [0, 20] {
        assert!(samples(&machine!(starved::top), size).iter().all(|text| text.contains("cc")));
    }
}

ll1::grammar! {
    mod powers;
    pub rule e = #[right] e "^" e | "1";
}

#[test]
fn a_chain_of_right_operators_keeps_to_the_limit_on_nesting() {
    for seed in 0..4 {
        let text = powers::generate::e(seed, 10_000);
        assert!(powers::e(&text).is_ok() && (64..200).contains(&text.len()), "{}", text.len());
    }
}

ll1::grammar! {
    mod misled;
    skip " ";
    // The trial refuses the shortest `head`, which shows only once the whole text is checked.
    pub rule top = head "as" "x"+;
    rule head = #[lookahead("(" "!")] "(" "!"? "[" "]" | "(" "[" "]" "as";
}

#[test]
fn a_choice_that_a_trial_refuses_is_taken_back_from_the_end_of_the_text() {
    for seed in 0..200 {
        let text = misled::generate::top(seed, 40);
        assert!(
            misled::top(&text).is_ok() && text.split_whitespace().count() >= 20,
            "{seed}: {text:?}"
        );
    }
}
