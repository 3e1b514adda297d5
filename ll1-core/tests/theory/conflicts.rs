use ll1_core::{Analysis, RuleId};

use crate::support::{grammar, names};

fn conflicts(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let analysis = Analysis::new(&grammar);
    let described = analysis.conflicts().iter().map(|conflict| {
        let (rule, tokens) = (grammar.rule_name(conflict.rule), names(&grammar, &conflict.tokens));
        format!("{rule} {:?} {:?} {tokens}", conflict.kind, conflict.productions.map(|p| p.index()))
    });
    described.collect()
}

/// Each cycle, as production numbers and positions.
fn cycles(text: &str) -> Vec<Vec<(usize, usize)>> {
    let analysis = Analysis::new(&grammar(text));
    let groups = analysis.left_recursion().iter();
    groups.map(|group| group.cycle.iter().map(|&(p, at)| (p.index(), at)).collect()).collect()
}

#[test]
fn a_nullable_alternative_has_first_cells_too() {
    assert_eq!(conflicts("s = a | x; a = x | "), ["s FirstFirst [0, 1] x"]);
}

#[test]
fn first_follow_names_the_nullable_alternative_second() {
    assert_eq!(conflicts("s = a x; a = | x"), ["a FirstFollow [2, 1] x"]);
}

#[test]
fn two_empty_alternatives() {
    assert_eq!(
        conflicts("top = pick end; pick = l | r; l = L | ; r = R | "),
        ["pick BothEmpty [1, 2] end"]
    );
}

#[test]
fn tokens_with_one_cause_make_one_conflict() {
    assert_eq!(conflicts("s = a p | a q; a = x | y"), ["s FirstFirst [0, 1] x y"]);
}

#[test]
fn k_alternatives_make_fewer_than_k_conflicts() {
    assert_eq!(conflicts("s = x a | x b | x c | x d").len(), 3);
    assert_eq!(
        conflicts("s = x | y | a; a = x | y"),
        ["s FirstFirst [0, 2] x", "s FirstFirst [1, 2] y"]
    );
}

#[test]
fn a_conflict_on_the_last_token_is_found_at_word_boundaries() {
    for count in [63, 64, 65, 127, 128, 129, 255, 256, 257] {
        let alternatives: Vec<_> = (1..=count).map(|i| format!("t{i}")).collect();
        let text = format!("s = {}", alternatives.join(" | "));
        assert!(conflicts(&text).is_empty());
        let expected = format!("s FirstFirst [{}, {count}] t{count}", count - 1);
        assert_eq!(conflicts(&format!("{text} | t{count}")), [expected]);
    }
}

#[test]
fn left_recursion_of_every_form_has_its_shortest_cycle() {
    assert_eq!(cycles("e = e + n | n"), [[(0, 0)]]);
    assert_eq!(cycles("s = g !; g = s | "), [[(0, 0), (1, 0)]]);
    assert_eq!(cycles("s = t; t = pad s ! | NUM; pad = _ pad | "), [[(0, 0), (1, 1)]]);
    assert_eq!(cycles("a = b | c; b = c; c = a | x"), [[(1, 0), (3, 0)]]);
    assert_eq!(cycles("a = x; dead = dead x"), [[(1, 0)]]);
    assert!(cycles("a = x a | ").is_empty());
}

#[test]
fn a_rule_that_never_ends_is_not_ll1_though_no_cell_conflicts() {
    for text in ["a = b; b = a", "nest = ( nest )"] {
        let analysis = Analysis::new(&grammar(text));
        assert!(analysis.conflicts().is_empty());
        assert!(!analysis.terminates(RuleId::from_index(0)));
        assert!(!analysis.is_ll1());
    }
}

#[test]
fn a_rule_that_only_needs_an_endless_one_is_in_no_endless_group() {
    let grammar = grammar("top = a | c; a = ( b; b = [ a; c = < c; fine = x | ( fine");
    let [a, b, c] = [1, 2, 3].map(RuleId::from_index);
    assert_eq!(Analysis::new(&grammar).endless_groups(&grammar), [vec![a, b], vec![c]]);
}
