//! yacc, ANTLR 4, W3C EBNF, ISO EBNF and ABNF, and how a file's notation is told.

use crate::support::{Run, assert_has, call, ll1, productions};

const YACC: &str = include_str!("fixtures/yacc.y");
const ANTLR: &str = include_str!("fixtures/antlr.g4");
const W3C: &str = include_str!("fixtures/w3c.ebnf");
const ISO: &str = include_str!("fixtures/iso.ebnf");
const ABNF: &str = include_str!("fixtures/abnf.abnf");

/// Asserts the rules that `ll1 rust` writes, and words on standard error.
#[track_caller]
fn reads(grammar: &str, rules: &[&str], says: &[&str]) {
    let run = ll1(&["rust"], grammar);
    assert_has(&run.err, says);
    let text = run.ok().replace("\n        ", " ");
    let is_rule = |line: &&str| line.starts_with("rule ") || line.starts_with("pub rule ");
    assert_eq!(text.lines().map(str::trim).filter(is_rule).collect::<Vec<_>>(), rules);
}

/// Runs `ll1 check` on a file with this name.
fn check_file(name: &str, grammar: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, grammar).unwrap();
    call(&["check", path.to_str().unwrap()])
}

#[test]
fn yacc() {
    let (found, err) = productions(&[], YACC);
    let expected = [
        "entry → amount·WORD",
        "entry → entry·and·entry",
        "entry → entry·and·'·WORD·'",
        "lists →",
        "lists → lists·entry·\\n",
        "lists → lists·error·\\n",
        "amount → NUMBER",
        "amount → a",
        "amount → 'a'",
        "amount → DOZEN",
        "amount → a.few-more",
        "a.few-more →",
    ];
    assert_eq!(found, expected.join("\n"));
    assert_has(&err, &["precedence", "a predicate"]);
    assert!(!err.contains("warning"), "{err}");
    assert_has(&productions(&[], "%%\nsum : sum_tial ; sum_tail : ;").1, &["mean `sum_tail`?"]);
}

#[test]
fn antlr() {
    let rules = [
        r#"rule step = "WORD" thing ("," thing)* | "wait" step?;"#,
        r#"pub rule recipe = (step ".")+;"#,
        r#"rule thing = "NUMBER" ","? | "PINCH" | "'" "~('\\''|STOP)" ".";"#,
    ];
    reads(ANTLR, &rules, &["associativity", "a predicate", "non-greedy", "start at `recipe`"]);
    assert_has(&ll1(&["rust"], ANTLR).out, &["// fragment DIGIT : '0'..'9' ;"]);
    assert_eq!(
        productions(&[], "grammar G; s : COMMA ',' END ; COMMA : ',' ; END : '.' ;").0,
        "s → ,·,·END"
    );
    assert_has(
        &productions(&[], "parser grammar G; import H; s : t ;").1,
        &["imported", "`t` has no rule"],
    );
    ll1(&["check"], "lexer grammar G; A : 'a' ;").refused(&["only rules for a lexer"]);
}

#[test]
fn w3c_ebnf() {
    let rules = [
        r#"pub rule settings = setting (";" setting)*;"#,
        r#"rule setting = "KEY" "=" value?;"#,
        r##"rule value = bit+ | "'" "[^'\\]"* "'" | "\\" "#x20";"##,
        r#"rule bit = "[01]";"#,
    ];
    reads(W3C, &rules, &["read as W3C EBNF", "an exception", "a constraint", "one terminal"]);
}

#[test]
fn every_kind_of_blank_reads_as_a_space() {
    let others = [
        "%%\ne [ sum ] : t e' ; e' : e' '+' t | ;",
        "# Signs\nn ::= [+-]? [0-9]+",
        "n ::= '1' [ x ] [0-9]",
        "s = 'a', 'b' ; (* a | b *)",
    ];
    for blank in ["\t", "\u{a0}", "\u{2009}", "\u{3000}"] {
        for grammar in [YACC, ANTLR, W3C, ISO, ABNF].into_iter().chain(others) {
            let (found, _) = productions(&[], grammar.replace(' ', blank));
            // Within a terminal a blank is kept, and a tab is printed as its escape.
            let found = found.replace(blank, " ").replace("\\t", " ");
            assert_eq!(found, productions(&[], grammar).0, "{blank:?}");
        }
    }
    let prose = "  a = \"x\" / b\n  see below\n  b = \"y\"".replace(' ', "\u{a0}");
    ll1(&["check"], prose).refused(&[":2:3", "not indented"]);
}

#[test]
fn square_brackets_after_a_bnf_arrow_are_a_class_or_an_option() {
    for class in ["[eE]", "[+-]", "[^ab]", "[a-f0]"] {
        assert_eq!(productions(&[], format!("n ::= '1' {class}")).0, format!("n → 1·{class}"));
    }
    for option in ["[sign]", "[ x ]", "['-']", "[n]", "[\"-\" n] [0-9]"] {
        let (found, _) = productions(&[], format!("n ::= '1' {option}"));
        assert!(found.contains("⟩ →\n"), "{found}");
    }
}

#[test]
fn iso_ebnf() {
    let rules = [
        "pub rule time_table = train_run+;",
        r#"rule train_run = (digit digit) "h"? ("," stop)* | "cancelled";"#,
        r#"rule stop = "? any station ?" | "\\";"#,
        r#"rule digit = "0" | "1";"#,
    ];
    reads(ISO, &rules, &["read as ISO EBNF", "an exception"]);
    ll1(&["check", "--notation", "iso-ebnf"], "a = b b; b = 'x';").refused(&[":1:5", "need a `,`"]);
}

#[test]
fn abnf() {
    let rules = [
        r#"pub rule greeting = "Hi" "SP"+ name "!"? "\r\n" | "Yo" ("digit" "digit" "digit"?);"#,
        r#"rule name = "%x41-5A" ("ALPHA" | "-")* | "Hi" "<a title>";"#,
    ];
    reads(ABNF, &rules, &["read as ABNF"]);
    assert!(!ll1(&["check"], ABNF).err.contains("warning"));
    ll1(&["check"], "a = \"x\" / b\nsee below\nb = \"y\"").refused(&[":2:1", "not indented"]);
}

#[test]
fn counted_repetitions_match_their_counts_and_no_others() {
    for (count, counts) in
        [("3", 3..=3), ("2*4", 2..=4), ("*2", 0..=2), ("2*", 2..=6), ("1*99", 1..=6)]
    {
        let grammar = format!("s = {count}(\"a\" \"b\") \"c\"");
        for times in 0..=6 {
            let run =
                ll1(&["trace", "--notation", "abnf", &("a b ".repeat(times) + "c")], &grammar);
            assert_eq!(run.status, i32::from(!counts.contains(&times)), "{count} {times}");
        }
    }
    ll1(&["check", "--notation", "abnf"], "s = 3*2t").refused(&["above its maximum"]);
}

#[test]
fn a_first_rule_that_reaches_little_is_not_the_start() {
    let grammar = "bit = %x30-31\nbyte = 8bit\nlist = byte / byte list\nother = \"x\"";
    let run = ll1(&["sets", "--format", "json"], grammar);
    assert_has(&run.err, &["start at `list`, `other`"]);
    assert_eq!(run.json()["ll1"], false);
    ll1(&["check", "--start", "BYTE"], grammar).ok();
}

#[test]
fn the_extension_tells_the_notation_and_the_option_overrides_it() {
    for (name, grammar) in [
        ("a.abnf", "s = *ALPHA ALPHA"),
        ("a.g4", "s : A* A ;"),
        ("a.Y", "s : error { } | error"),
        ("a.ebnf", "s ::= a* a"),
    ] {
        assert_eq!(check_file(name, grammar).status, 1, "{name}");
    }
    check_file("a.txt", "s = *ALPHA ALPHA").ok();
    check_file("a.y", "S -> a + S | b").ok();
    assert_eq!(productions(&["--notation", "textbook"], "s = \"a\" / b").0, "s → a·/·b");
    ll1(&["check", "--notation", "rust"], "S -> a").refused(&["has no `grammar!`"]);
    assert_has(&ll1(&["check", "--bnf"], YACC).err, &["no effect on yacc"]);
}

#[test]
fn a_file_that_only_resembles_a_notation_is_a_textbook_grammar() {
    let cases = [
        ("E ::= E + d | E - d | 'x'\nd ::= [0-9]", "E → E·+·d\nE → E·-·d"),
        ("s ::= 'if' ( s ) | [a-z] = s", "s → if·(·s·)"),
        ("s = 'f' ( s , s ) | s = s ;", "s → f·(·s·,·s·)"),
        ("Lists\n\nlist = 'a', { 'b' } ;", "\nlist → a·"),
        ("s ::= 'a'* 'b'\n\nThat is all", "s → ⟨'a'*⟩·b\n"),
        ("Task: one\nstmt -> skip | x", "stmt → skip"),
    ];
    for (grammar, expected) in cases {
        assert_has(&(productions(&[], grammar).0 + "\n"), &[expected]);
    }
}

#[test]
fn a_mistake_is_an_error_in_the_notation_of_the_file() {
    let cases: [(&str, &[&str]); 6] = [
        ("%%\ns : a { b ;", &[":2:7", "yacc"]),
        ("%token a\n%%\n", &["no grammar rule"]),
        ("grammar G;\ns : ( A ;", &[":2:9", "`)`", "ANTLR 4"]),
        ("s ::= 'a'* [^a] < )", &[":1:17", "W3C EBNF", "--notation"]),
        ("s = 'a', { b - 'c' ;", &[":1:20", "ISO EBNF"]),
        ("s = %x41 / ( b", &["ABNF"]),
    ];
    for (text, words) in cases {
        ll1(&["check"], text).refused(words);
    }
}

#[test]
fn the_notations_of_other_tools_are_refused_by_name() {
    let cases = [
        ("pest", "pest", "list = { \"[\" ~ item* }"),
        ("lark", "lark", "start: atom\n?atom: \"x\""),
        ("LALRPOP", "lalrpop", "use std::str;\ngrammar;\nItem: u8 = \"x\" => 0;"),
        ("lelwel", "llw", "token X='x';\nstart list;\nlist: X*;"),
        ("Coco/R", "ATG", "COMPILER List\nPRODUCTIONS\nList = { \"x\" } .\nEND List."),
    ];
    for (tool, extension, grammar) in cases {
        ll1(&["check"], grammar).refused(&[tool]);
        check_file(&format!("a.{extension}"), "s : x").refused(&[&format!("for {tool}")]);
    }
}

/// Each notation, with the text before a rule's symbols, between two of them, and after them.
const RULE_FORMS: [(&str, &str, &str, &str); 5] = [
    ("yacc", "%%\ns : ", " ", ";"),
    ("antlr", "s : ", " ", ";"),
    ("w3c", "s ::= ", " ", ""),
    ("iso", "s = ", ",", ";"),
    ("abnf", "s = ", " ", ""),
];

#[track_caller]
fn assert_over_limit(notation: &str, text: String, limit: &str) {
    ll1(&["check", "--notation", notation], text).refused(&[limit]);
}

#[test]
fn every_reader_keeps_the_limits() {
    for (notation, head, gap, end) in RULE_FORMS {
        let run = |action, body: String| {
            ll1(&[action, "--notation", notation], format!("{head}{body}{end}"))
        };
        run("check", "X".repeat(10_001)).refused(&["10000 bytes in a word"]);
        if notation != "yacc" {
            let nested =
                |depth| format!("{}X{}", format!("(X{gap}").repeat(depth), ")".repeat(depth));
            for action in ["check", "rust", "report"] {
                run(action, nested(256)).ok();
            }
            for depth in [257, 100_000] {
                run("check", nested(depth)).refused(&["limit of 256 levels"]);
            }
        }
    }
    assert_over_limit("w3c", format!("s ::= x{}", "?".repeat(100_000)), "limit of 256 levels");
    assert_over_limit("abnf", "s = 999(999(999x))".into(), "limit of 2000000 symbols");
    assert_over_limit("iso", "s = 99999999999999999999999 * x;".into(), "limit of 2000000 symbols");
}

#[test]
#[ignore = "reads millions of symbols"]
fn every_reader_refuses_too_many_symbols_rules_or_terminals() {
    for (notation, head, gap, end) in RULE_FORMS {
        let body = format!("X{gap}").repeat(2_000_001);
        assert_over_limit(notation, format!("{head}{body}{end}"), "limit of 2000000 symbols");
    }
    let rules = (0..=200_000).map(|i| format!("a{i}:\n")).collect();
    assert_over_limit("yacc", rules, "limit of 200000 rules");
    let terminals: String = (0..=500_000).map(|i| format!(" T{i}")).collect();
    assert_over_limit("antlr", format!("s :{terminals};"), "limit of 500000 terminals");
}
