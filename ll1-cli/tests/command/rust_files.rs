//! Grammars in Rust files.

use serde_json::json;

use crate::support::{Run, assert_has, ll1};

const FILE: &str = include_str!("fixtures/statements.rs");

fn statements(arguments: &[&str]) -> Run {
    ll1(&[arguments, &["--grammar", "statements"]].concat(), FILE)
}

#[test]
fn one_grammar_of_several_is_chosen_by_name() {
    ll1(&["check"], FILE).refused(&["2 grammars", "`statements`, `conflicting`"]);
    ll1(&["check", "--grammar", "other"], FILE).refused(&["no grammar called `other`"]);
    assert_has(&statements(&["check"]).ok(), &["is LL(1): 2 rules"]);
}

#[test]
fn check_shows_the_macros_diagnostics_in_place() {
    let run = ll1(&["check", "--grammar", "conflicting"], FILE.replace('\n', "\r\n"));
    assert_eq!(run.status, 1);
    assert_has(
        &run.out,
        &[
            "conflict in `stmt`",
            "FIRST/FIRST",
            "<stdin>:27:",
            "rule stmt = ID \"=\" ID | ID \"(\" \")\";",
        ],
    );
}

#[test]
fn check_and_report_show_the_macros_example_and_help() {
    for command in ["check", "report"] {
        let out = ll1(&[command, "--grammar", "conflicting"], FILE).out;
        let help = "help: parse the common start once";
        assert_has(&out, &["example: ", "•", "could be: ID", help, "#[left_factor]"]);
    }
}

#[test]
fn a_broken_grammar_or_file_cannot_be_read() {
    ll1(&["sets"], "/* é */ grammar! { mod m; pub rule s = missing; }")
        .refused(&["`missing`", ":1:40"]);
    ll1(&["sets"], "grammar! {}").refused(&["cannot be read"]);
    ll1(&["sets"], "\ngrammar! { mod m; pub rule s = \"a; }").refused(&["not valid Rust", ":2:"]);
}

#[test]
fn helper_rules_are_named_for_their_source() {
    let json = statements(&["table", "--format", "json"]).json();
    assert_eq!((&json["ll1"], &json["conflicts"]), (&json!(true), &json!([])));
    let cell = &json["table"]["⟨(\"else\" stmt)?⟩"]["\"else\""];
    assert_eq!(cell.as_array().map(Vec::len), Some(1), "{json:#}");
    assert_eq!(statements(&["first", "expr"]).ok(), "FIRST(expr) = { NUM, LONG, \"-\" }\n");
}

#[test]
fn trace_lexes_with_the_patterns_and_keeps_precedence() {
    let tree = "
expr
├─ NUM 1
├─ \"*\"
├─ expr
│  └─ NUM 22
├─ \"+\"
└─ expr
   ├─ NUM 3
   ├─ \"*\"
   └─ expr
      └─ NUM 4
";
    let out = statements(&["trace", "1*22 /* c */ + 3*4", "--start", "expr"]).ok();
    assert!(out.ends_with(tree), "{out}");
    statements(&["trace", "if 1 if 2 print 3; else print 4, 5;"]).ok();

    let rejections = [
        ("print 1 < 2 < 3;", "1:13: expected `,`, `;`, `+` or `*`, found `<`"),
        ("print\n é", "2:2: expected a number, LONG or `-`, found `é`, which is no token"),
        ("print /* 1", "never closed"),
    ];
    for (input, message) in rejections {
        let run = statements(&["trace", input]);
        assert!(run.status == 1 && run.out.contains(message), "{}", run.out);
    }
}

#[test]
fn trace_says_where_it_cannot_lex() {
    statements(&["trace", "print [[a]];"]).refused(&["`then`", "--tokens"]);
    statements(&["trace", "--tokens", "print LONG ;"]).ok();
    let external = r#"grammar! { mod m; extern Tok { "+" = Tok::Plus; NUM = Tok::Num; } pub rule sum = NUM ++ "+"; }"#;
    let run = ll1(&["trace", "NUM + NUM"], external);
    assert!(run.status == 0 && run.err.contains("`extern`"), "{run:?}");
}

#[test]
fn generated_text_is_accepted() {
    let run = statements(&["generate", "--size", "25"]);
    assert_has(&run.err, &["left out: `LONG`", "first of several"]);
    let inputs = run.ok();
    assert_eq!(inputs.lines().count(), 10);
    inputs.lines().for_each(|input| _ = statements(&["trace", input]).ok());
}

#[test]
fn fix_gives_textbook_notation() {
    let fixed = ll1(&["fix", "--grammar", "conflicting"], FILE).ok();
    assert_has(&fixed, &["stmt' -> = ID | ( )", "is LL(1)"]);
    ll1(&["check"], fixed).ok();
}

#[test]
fn a_literal_is_spelled_by_its_text() {
    let file = r#"grammar! { mod m; pub rule s = "\"" "\\"; }"#;
    ll1(&["trace", "--tokens", r#"" \"#], file).ok();
    assert_eq!(ll1(&["generate", "-n", "1"], ll1(&["fix"], file).ok()).ok(), "\" \\\n");
}

include!("fixtures/operators.rs");

#[test]
fn trace_agrees_with_the_generated_parser() {
    let mut rng = fastrand::Rng::with_seed(3);
    let operands = ["1", "2", "~ 3", "4 !", "( 5 < 6 )", "( 7", ""];
    let mut accepted = 0;
    for _ in 0..100 {
        let mut words = vec![operands[rng.usize(..5)]];
        for _ in 0..rng.usize(1..4) {
            words.extend([
                ["<", "<", "+", "^"][rng.usize(..4)],
                operands[rng.usize(..operands.len())],
            ]);
        }
        let input = words.join(" ");
        let run = ll1(&["trace", &input], include_str!("fixtures/operators.rs"));
        match operators::expr(&input) {
            Ok(()) => accepted += usize::from(run.ok().contains("accept")),
            Err(error) => assert!(
                run.out.ends_with(&format!("rejected at {error}\n")),
                "{input}: {error}\n{}",
                run.out
            ),
        }
    }
    assert!((20..80).contains(&accepted), "{accepted} accepted");
}

#[test]
fn patterns_are_written_out_and_checked() {
    let file = r#"grammar! {
        mod m; token PAIR = "(?&BIT)(?&BIT)"; pattern BIT = "0|1"; pattern SPARE = "2"; pub rule s = PAIR;
    }"#;
    assert_has(&ll1(&["trace", "10"], file).ok(), &["PAIR 10"]);
    let run = ll1(&["check"], file);
    assert_has(&(run.out + &run.err), &["pattern `SPARE` is never used"]);
    ll1(&["sets"], file.replacen("&BIT", "&BITS", 1)).refused(&["did you mean `(?&BIT)`?"]);
}
