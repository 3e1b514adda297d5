use ll1_core::{Analysis, Grammar, GrammarBuilder, Rounds, Table};

use crate::support::{grammar, names, random_grammar, rule};

const EXPRESSION: &str = "E = T E'; E' = + T E' | ; T = F T'; T' = * F T' | ; F = ( E ) | id";

/// Asserts nullable, FIRST and FOLLOW of each rule, and SELECT of each production.
fn assert_sets(grammar: &Grammar, rules: &[(bool, &str, &str)], select: &[&str]) {
    let analysis = Analysis::new(grammar);
    assert_eq!(grammar.rule_count(), rules.len());
    for (rule, &(nullable, first, follow)) in grammar.rules().zip(rules) {
        let name = grammar.rule_name(rule);
        assert_eq!(analysis.nullable(rule), nullable, "nullable({name})");
        assert_eq!(names(grammar, analysis.first(rule)), first, "FIRST({name})");
        assert_eq!(names(grammar, analysis.follow(rule)), follow, "FOLLOW({name})");
    }
    let found: Vec<_> = grammar.productions().map(|p| names(grammar, analysis.select(p))).collect();
    assert_eq!(found, select);
}

#[test]
fn expression_grammar() {
    let grammar = grammar(EXPRESSION);
    let rules = [
        (false, "( id", "$ )"),
        (true, "+", "$ )"),
        (false, "( id", "$ ) +"),
        (true, "*", "$ ) +"),
        (false, "( id", "$ ) * +"),
    ];
    assert_sets(&grammar, &rules, &["( id", "+", "$ )", "( id", "*", "$ ) +", "(", "id"]);
    assert!(Analysis::new(&grammar).is_ll1());
}

#[test]
fn optional_tail_grammar() {
    let grammar = grammar("S = A C; A = a b C | b B; B = b; C = c | ");
    let rules =
        [(false, "a b", "$"), (false, "a b", "$ c"), (false, "b", "$ c"), (true, "c", "$ c")];
    assert_sets(&grammar, &rules, &["a b", "a", "b", "b", "c", "$ c"]);
    let analysis = Analysis::new(&grammar);
    let [a, c] = ["A", "C"].map(|name| rule(&grammar, name).into());
    assert_eq!(names(&grammar, &analysis.first_of(&[a, c])), "a b");
    assert_eq!(names(&grammar, &analysis.first_of(&[c, a])), "a b c");
    assert!(!analysis.is_ll1());
}

#[test]
fn follow_looks_past_a_nullable_rule() {
    let rules = [(false, "a", "$"), (false, "a", "b c"), (true, "b", "c")];
    assert_sets(&grammar("S = A B c; A = a; B = b | "), &rules, &["a", "a", "b", "c"]);
}

#[test]
fn a_nullable_production_is_selected_by_first_and_follow() {
    let rules = [(true, "pub", "$"), (true, "pub", "$")];
    assert_sets(&grammar("top = mods; mods = pub | "), &rules, &["$ pub", "pub", "$"]);
}

#[test]
fn a_nullable_start_does_not_make_a_rule_nullable() {
    let rules = [(false, "- NUM", "$"), (false, "- NUM", "semi"), (true, "-", "NUM")];
    let grammar = grammar("top = item semi; item = sign NUM; sign = - | ");
    assert_sets(&grammar, &rules, &["- NUM", "- NUM", "-", "NUM"]);
}

#[test]
fn a_nullable_left_recursive_rule_has_its_sets() {
    let rules = [(false, "end x", "$"), (true, "x", "end x")];
    assert_sets(&grammar("top = xs end; xs = xs x | "), &rules, &["end x", "x", "end x"]);
}

#[test]
fn an_unreachable_rule_adds_nothing_to_follow() {
    let grammar = grammar("top = opt end; opt = x | ; dead = opt x");
    let rules = [(false, "end x", "$"), (true, "x", "end"), (false, "x", "")];
    assert_sets(&grammar, &rules, &["end x", "x", "end", "x"]);
    let analysis = Analysis::new(&grammar);
    assert!(analysis.is_ll1());
    assert!(!analysis.is_reachable(rule(&grammar, "dead")));
}

#[test]
fn rounds_say_which_production_added_each_token() {
    let grammar = grammar(EXPRESSION);
    let rounds = Rounds::new(&grammar);
    let describe = |round: &Vec<ll1_core::Addition>| {
        let additions = round.iter().map(|added| {
            let (rule, tokens) = (grammar.rule_name(added.rule), names(&grammar, &added.tokens));
            format!("{rule} {tokens} by {}", added.production.index())
        });
        additions.collect::<Vec<_>>().join(", ")
    };
    let first: Vec<_> = rounds.first_rounds().iter().map(describe).collect();
    assert_eq!(first, ["E' + by 1, T' * by 4, F ( by 6, F id by 7", "T ( id by 3", "E ( id by 0"]);
    assert!(Rounds::within(&grammar, 3).is_some());
    assert!(Rounds::within(&grammar, 2).is_none());
}

#[test]
fn both_solvers_agree_on_random_grammars() {
    for seed in 0..5000 {
        let grammar = random_grammar(seed);
        let (fast, slow) = (Analysis::new(&grammar), Rounds::new(&grammar));
        for rule in grammar.rules() {
            assert_eq!(fast.nullable(rule), slow.nullable(rule), "seed {seed}");
            assert_eq!(fast.first(rule), slow.first(rule), "seed {seed}");
            assert_eq!(fast.follow(rule), slow.follow(rule), "seed {seed}");
        }
    }
}

#[test]
fn a_rule_has_a_conflict_exactly_where_its_row_has_a_double_cell() {
    for seed in 0..5000 {
        let grammar = random_grammar(seed);
        let analysis = Analysis::new(&grammar);
        let table = Table::new(&grammar, &analysis);
        for rule in grammar.rules().filter(|&rule| analysis.is_reachable(rule)) {
            let has_conflict = table.row(rule).any(|(_, cell)| cell.len() > 1);
            assert_eq!(
                analysis.conflicts().iter().any(|c| c.rule == rule),
                has_conflict,
                "seed {seed}"
            );
        }
        for conflict in analysis.conflicts() {
            for token in conflict.tokens.iter() {
                let cell = table.cell(conflict.rule, token);
                assert!(conflict.productions.iter().all(|p| cell.contains(p)), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_tokens_and_the_default_of_a_row_pick_what_its_cells_hold() {
    for grammar in (0..5000).map(random_grammar) {
        let table = Table::new(&grammar, &Analysis::new(&grammar));
        for rule in grammar.rules() {
            for (token, cell) in table.row(rule) {
                let mut productions = grammar.alternatives(rule).iter().copied();
                let picked = productions.find(|&each| table.tokens(each).contains(token));
                assert_eq!(picked.is_some(), table.row_tokens(rule).contains(token));
                assert!(cell.contains(&picked.or(table.default_production(rule)).unwrap()));
            }
        }
    }
}

#[test]
fn a_long_chain_of_growing_sets_needs_no_deep_stack() {
    const LEN: usize = 30_000;
    let mut builder = GrammarBuilder::new();
    let rules: Vec<_> = (0..LEN).map(|_| builder.rule("A")).collect();
    for (index, &rule) in rules.iter().enumerate() {
        let token = builder.token("t");
        builder.production(rule, [token.into()]);
        builder.production(rule, rules.get(index + 1).map(|&next| next.into()));
    }
    builder.entry(rules[0]);
    let grammar = builder.build();
    let analysis = Analysis::new(&grammar);
    assert!(analysis.is_ll1() && analysis.nullable(rules[0]));
    assert_eq!(analysis.first(rules[0]).len(), LEN);
    assert_eq!(Table::new(&grammar, &analysis).row(rules[0]).count(), LEN + 1);
}
