//! `ll1 fix` and `ll1 rust`.

use crate::names::AWKWARD;
use crate::support::{DANGLING_ELSE, EXPRESSION, assert_has, ll1, productions};

#[test]
fn fix_gives_the_textbook_result() {
    let fixed = ll1(&["fix"], "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id").ok();
    assert_eq!(productions(&[], &fixed), productions(&[], EXPRESSION));
    assert!(
        fixed.starts_with("E  -> T E'\nE' -> + T E' | ε\n")
            && fixed.ends_with("# This grammar is LL(1).\n")
    );
}

#[test]
fn fix_says_where_the_result_is_still_not_ll1() {
    let fixed = ll1(&["fix"], "S -> if c S | if c S else S | go").ok();
    assert_has(
        &fixed,
        &["S' -> ε | else S", "still not LL(1)", "in `S'`, on `else` (FIRST/FOLLOW)"],
    );
    assert_eq!(ll1(&["check"], fixed).status, 1);
    ll1(&["fix"], "S -> S a").refused(&["never ends"]);
    assert_has(&ll1(&["fix"], "S -> a | B\nB -> b B").err, &["left out", "`B`"]);
}

#[test]
fn the_output_of_fix_reads_back_with_no_guess() {
    let grammars = [
        AWKWARD,
        "S -> 'aS' | 'eps' | '#'",
        "<a b> ::= 'S' <S> ';'\n<S> ::= '(' ';'",
        "%start B\nA -> a\nB -> b A",
    ];
    for grammar in grammars {
        let fixed = ll1(&["fix"], grammar).ok();
        assert_eq!(
            productions(&[], &fixed),
            (productions(&[], grammar).0, String::new()),
            "{fixed}"
        );
    }
    let fixed = ll1(&["fix", "--ebnf"], "L -> x (, x)*").ok();
    assert!(fixed.starts_with("L   -> x L_1\nL_1 -> , x L_1 | ε\n"), "{fixed}");
}

#[test]
fn rust_warns_of_a_grammar_that_will_not_compile() {
    assert_has(&ll1(&["rust"], DANGLING_ELSE).err, &["will not compile"]);
    let deep = format!("S -> {}x{}", "[ a ".repeat(100), " b ]".repeat(100));
    assert_has(&ll1(&["rust", "--ebnf"], deep).err, &["may not compile"]);
    assert_eq!(ll1(&["rust"], EXPRESSION).err, "");
    ll1(&["rust", "--module", "a b"], EXPRESSION).refused(&["`a b`"]);
}

#[test]
fn rust_keeps_groups_and_the_rules_that_are_not_reached() {
    let run = ll1(&["rust", "--ebnf"], "S -> ( a b ) c\nSpare -> d*");
    assert_has(&run.err, &["are comments: `Spare`"]);
    assert_has(&run.ok(), &[r#"pub rule S = ("a" "b") "c";"#, r#"// rule Spare = "d"*;"#]);
}

/// The fixtures are what `ll1 rust` prints, so that compiling this file compiles its output.
mod compiled {
    use super::{AWKWARD, EXPRESSION, ll1};

    include!("fixtures/expression.rs");
    include!("fixtures/awkward.rs");
    include!("fixtures/ebnf.rs");

    #[test]
    fn the_fixtures_are_the_output() {
        let ebnf =
            "list = '[' [ item { ',' item } ] ']' .\nitem = ( 'a' | 'b' 'c' )+ '!'? | list .";
        assert_eq!(
            ll1(&["rust", "--module", "expression"], EXPRESSION).ok(),
            include_str!("fixtures/expression.rs")
        );
        assert_eq!(
            ll1(&["rust", "--module", "awkward"], AWKWARD).ok(),
            include_str!("fixtures/awkward.rs")
        );
        assert_eq!(ll1(&["rust", "--module", "ebnf"], ebnf).ok(), include_str!("fixtures/ebnf.rs"));
    }

    #[test]
    fn they_parse_their_languages() {
        assert!(expression::E("id + id * (id)").is_ok() && expression::E("id +").is_err());
        assert!(ebnf::list("[a b c a!, []]").is_ok() && ebnf::list("[a,]").is_err());
        for input in ll1(&["generate", "-n", "60"], AWKWARD).ok().lines() {
            assert!(awkward::S(input).is_ok(), "{input}");
        }
    }
}
