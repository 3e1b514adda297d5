use std::collections::{BTreeSet, HashSet};

use ll1_core::transform::{Error, fix, left_factor, remove_left_recursion};
use ll1_core::{Analysis, Grammar, RuleId, Symbol};

use crate::support::{grammar, random_grammar};

const BUDGET: usize = 20_000;

fn written(grammar: &Grammar) -> String {
    let rules = grammar.rules().map(|rule| {
        let alternatives = grammar.alternatives(rule).iter().map(|&production| {
            let names: Vec<_> =
                grammar.symbols(production).iter().map(|&s| grammar.symbol_name(s)).collect();
            if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
        });
        format!("{} = {}", grammar.rule_name(rule), alternatives.collect::<Vec<_>>().join(" | "))
    });
    rules.collect::<Vec<_>>().join("; ")
}

fn fixed(text: &str) -> String {
    written(&fix(&grammar(text), BUDGET).unwrap())
}

#[test]
fn direct_left_recursion_gives_the_textbook_result() {
    assert_eq!(
        fixed("E = E + T | T; T = T * F | F; F = ( E ) | id"),
        "E = T E'; E' = + T E' | ε; T = F T'; T' = * F T' | ε; F = ( E ) | id"
    );
}

#[test]
fn indirect_left_recursion_gives_the_textbook_result() {
    let result = remove_left_recursion(&grammar("S = A a | b; A = A c | S d | "), BUDGET).unwrap();
    assert_eq!(written(&result), "S = A a | b; A = b d A' | A'; A' = c A' | a d A' | ε");
}

#[test]
fn hidden_left_recursion_leaves_other_rules_alone() {
    let result =
        remove_left_recursion(&grammar("S = P S ! | L; P = _ | ; L = L x | "), BUDGET).unwrap();
    assert!(Analysis::new(&result).left_recursion().is_empty());
    assert_eq!(fixed("S = P S ! | n; P = _ | "), "S = P' S ! S' | n S'; S' = ! S' | ε; P' = _");
}

#[test]
fn the_longest_prefix_is_factored() {
    assert_eq!(
        fixed("S = i E t S | i E t S e S | a; E = b"),
        "S = i E t S S' | a; S' = ε | e S; E = b"
    );
}

#[test]
fn a_prefix_inside_called_rules_is_factored() {
    assert_eq!(fixed("S = A | C; A = id := n; C = id ( )"), "S = id S'; S' = := n | ( )");
}

#[test]
fn substitution_that_cannot_help_is_not_kept() {
    let text = "S = A | B; A = a A b | c; B = a B b b | d";
    assert_eq!(fixed(text), text);
}

#[test]
fn new_names_avoid_those_in_use() {
    assert_eq!(fixed("E = E E' | E''; E' = x"), "E = E'' E'''; E''' = E' E''' | ε; E' = x");
}

#[test]
fn an_empty_language_and_a_blow_up_are_errors() {
    assert_eq!(
        fix(&grammar("a = a x"), BUDGET).unwrap_err(),
        Error::EmptyLanguage(RuleId::from_index(0))
    );
    let doubling: String = (1..60).map(|i| format!("; a{i} = a{0} x | a{0} y", i - 1)).collect();
    assert_eq!(
        fix(&grammar(&format!("a0 = a59 z | z {doubling}")), BUDGET).unwrap_err(),
        Error::TooLarge
    );
}

/// For each entry, its strings of up to `max` tokens. A string is a number whose base-4 digits are token ids plus 1.
fn languages(grammar: &Grammar, max: u32) -> Vec<BTreeSet<(u32, u32)>> {
    let mut known = vec![BTreeSet::new(); grammar.rule_count()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for production in grammar.productions().rev() {
            let strings = grammar.symbols(production).iter().fold(
                BTreeSet::from([(0, 0)]),
                |starts, &symbol| {
                    let ends = match symbol {
                        Symbol::Token(token) => &BTreeSet::from([(1, token.index() as u32 + 1)]),
                        Symbol::Rule(rule) => &known[rule.index()],
                    };
                    let extend = |&(len, start): &(u32, u32)| {
                        ends.range(..(max - len + 1, 0))
                            .map(move |&(more, end)| (len + more, start << (2 * more) | end))
                    };
                    starts.iter().flat_map(extend).collect()
                },
            );
            for string in strings {
                grew |= known[grammar.rule_of(production).index()].insert(string);
            }
        }
    }
    grammar.entries().iter().map(|entry| known[entry.index()].clone()).collect()
}

#[test]
fn rewrites_keep_the_language_of_random_grammars() {
    let (mut recursive, mut too_large) = (0, 0);
    for seed in 0..1500 {
        let before = random_grammar(seed);
        let analysis = Analysis::new(&before);
        let after = match fix(&before, 2000) {
            Ok(after) => after,
            Err(Error::EmptyLanguage(entry)) => {
                assert!(!analysis.terminates(entry), "seed {seed}");
                continue;
            }
            Err(_) => {
                too_large += 1;
                continue;
            }
        };
        recursive += usize::from(!analysis.left_recursion().is_empty());
        let language = languages(&before, 5);
        assert_eq!(languages(&after, 5), language, "seed {seed}");
        assert_eq!(languages(&left_factor(&before).unwrap(), 5), language, "seed {seed}");
        assert!(Analysis::new(&after).left_recursion().is_empty(), "seed {seed}");
        for rule in after.rules() {
            let mut starts = HashSet::new();
            assert!(
                after.alternatives(rule).iter().all(|&p| starts.insert(after.symbols(p).first())),
                "seed {seed}"
            );
        }
        let names: HashSet<_> = after.rules().map(|rule| after.rule_name(rule)).collect();
        assert_eq!(names.len(), after.rule_count(), "seed {seed}");
    }
    assert!(recursive > 400 && too_large < 30, "{recursive} left-recursive, {too_large} too large");
}
